import { roundInterval } from '../../gpu/ops/picture/picture.ts';
import type { Lens } from '../../gpu/ops/space/orbit.ts';
import { between, dot, minus, plus, scaled } from '../../src/geometry/vectors.ts';
import type { Domain } from '../../src/index.ts';
import { AXES } from '../../src/scene/scene.ts';
import { formatShort, withMinus } from '../format.ts';
import type { FlatLens } from './flat-lens.ts';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** The least distance between two ticks, in pixels. */
const TICK_ROOM = 70;

/** Ticks along the left and lower sides of the box. They stay on screen when those sides leave it. */
export function flatAxes(context: Context, lens: FlatLens, domain: Domain): void {
  const [left, bottom] = lens.project(domain.min);
  const x0 = Math.max(left, 44);
  const y0 = Math.min(bottom, lens.height - 24);
  const lowest = lens.meet([x0, y0]);
  const highest = lens.meet([lens.width, 0]);
  for (const axis of [0, 1]) {
    context.textAlign = axis === 0 ? 'center' : 'right';
    context.textBaseline = axis === 0 ? 'top' : 'middle';
    for (const [at, label] of ticks(lowest[axis], Math.min(domain.max[axis], highest[axis]), lens.pixelSizeAt())) {
      const [x, y] = lens.project([at, at]);
      if (axis === 0) context.fillRect(x - 0.5, y0, 1, 4);
      else context.fillRect(x0 - 4, y - 0.5, 4, 1);
      context.fillText(label, axis === 0 ? x : x0 - 8, axis === 0 ? y0 + 8 : y);
    }
  }
}

/** Numbers and a name along one outer edge of the box for each axis: the lowest on screen, or the leftmost. */
export function spaceAxes(context: Context, lens: Lens, { min, max }: Domain): void {
  const centre = between(min, max);
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const axis of [0, 1, 2]) {
    const middles = [0, 1, 2, 3].map((edge) =>
      centre
        .with((axis + 1) % 3, (edge & 1 ? max : min)[(axis + 1) % 3])
        .with((axis + 2) % 3, (edge & 2 ? max : min)[(axis + 2) % 3]),
    );
    const along = minus(lens.project(centre.with(axis, max[axis])), lens.project(centre.with(axis, min[axis])));
    const length = Math.hypot(...along);
    if (length < TICK_ROOM || middles.some((middle) => lens.pixelSizeAt(middle) <= 0)) continue;
    const normal = scaled([-along[1], along[0]], 1 / length);
    const outward = scaled(normal, Math.sign(axis === 2 ? -normal[0] : normal[1] - 0.01 * normal[0]));
    const middle = middles.reduce((best, each) =>
      dot(minus(lens.project(each), lens.project(best)), outward) > 0 ? each : best,
    );
    const write = (text: string, at: number, pixels: number): void => {
      const [x, y] = plus(lens.project(middle.with(axis, at)), outward, pixels);
      context.fillText(text, x, y);
    };
    for (const [at, label] of ticks(min[axis], max[axis], (0.7 * (max[axis] - min[axis])) / length)) {
      // Where two axes meet, only x puts a number.
      if (axis === 0 || Math.min(at - min[axis], max[axis] - at) > 0.04 * (max[axis] - min[axis])) write(label, at, 16);
    }
    write(AXES[axis], centre[axis], 40);
  }
}

function ticks(from: number, to: number, pixelSize: number): [number, string][] {
  const interval = roundInterval(TICK_ROOM * pixelSize);
  const first = Math.ceil(from / interval - 1e-6);
  const count = Math.min(200, Math.floor(to / interval + 1e-6) - first + 1);
  return Array.from({ length: Math.max(0, count) }, (_, index) => {
    const at = (first + index) * interval;
    return [at, withMinus(formatShort(at, 10))];
  });
}
