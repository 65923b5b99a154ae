import { between, dot, minus, plus, scaled } from '../../src/geometry/vectors.ts';
import type { Domain } from '../../src/index.ts';
import { AXES } from '../../src/scene/scene.ts';
import { ticksBetween } from '../../src/view/ticks.ts';
import type { PlaneViewport, SpaceViewport } from '../../src/view/viewport.ts';
import { formatShort, withMinus } from '../state/format.ts';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** This is the least distance between two ticks, in pixels. */
const MIN_TICK_PIXELS = 70;

/** Draws ticks along the left and lower sides of the box. They stay on screen when those sides leave it. */
export function drawPlaneAxes(context: Context, viewport: PlaneViewport, domain: Domain): void {
  const [left, bottom] = viewport.project(domain.min);
  const x0 = Math.max(left, 44);
  const y0 = Math.min(bottom, viewport.height - 24);
  const lowest = viewport.pointAt([x0, y0]);
  const highest = viewport.pointAt([viewport.width, 0]);
  for (const axis of [0, 1]) {
    context.textAlign = axis === 0 ? 'center' : 'right';
    context.textBaseline = axis === 0 ? 'top' : 'middle';
    for (const [at, label] of ticks(lowest[axis], Math.min(domain.max[axis], highest[axis]), viewport.pixelSizeAt())) {
      const [x, y] = viewport.project([at, at]);
      if (axis === 0) context.fillRect(x - 0.5, y0, 1, 4);
      else context.fillRect(x0 - 4, y - 0.5, 4, 1);
      context.fillText(label, axis === 0 ? x : x0 - 8, axis === 0 ? y0 + 8 : y);
    }
  }
}

/** Draws numbers and a name along one outer edge of the box for each axis: the lowest on screen, or the leftmost. */
export function drawSpaceAxes(context: Context, viewport: SpaceViewport, { min, max }: Domain): void {
  const centre = between(min, max);
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const axis of [0, 1, 2]) {
    const middles = [0, 1, 2, 3].map((edge) =>
      centre
        .with((axis + 1) % 3, (edge & 1 ? max : min)[(axis + 1) % 3])
        .with((axis + 2) % 3, (edge & 2 ? max : min)[(axis + 2) % 3]),
    );
    const along = minus(viewport.project(centre.with(axis, max[axis])), viewport.project(centre.with(axis, min[axis])));
    const length = Math.hypot(...along);
    if (length < MIN_TICK_PIXELS || middles.some((middle) => viewport.pixelSizeAt(middle) <= 0)) continue;
    const normal = scaled([-along[1], along[0]], 1 / length);
    const outward = scaled(normal, Math.sign(axis === 2 ? -normal[0] : normal[1] - 0.01 * normal[0]));
    const middle = middles.reduce((best, each) =>
      dot(minus(viewport.project(each), viewport.project(best)), outward) > 0 ? each : best,
    );
    const write = (text: string, at: number, pixels: number): void => {
      const [x, y] = plus(viewport.project(middle.with(axis, at)), outward, pixels);
      context.fillText(text, x, y);
    };
    for (const [at, label] of ticks(min[axis], max[axis], (0.7 * (max[axis] - min[axis])) / length)) {
      // Where two axes pointAt, only x puts a number.
      if (axis === 0 || Math.min(at - min[axis], max[axis] - at) > 0.04 * (max[axis] - min[axis])) write(label, at, 16);
    }
    write(AXES[axis], centre[axis], 40);
  }
}

function ticks(from: number, to: number, pixelSize: number): [number, string][] {
  return ticksBetween(from, to, MIN_TICK_PIXELS * pixelSize).map((at) => [at, withMinus(formatShort(at, 10))]);
}
