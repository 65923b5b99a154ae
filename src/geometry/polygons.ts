import type { Bounds, Point } from './types.ts';
import { minus, plus } from './vectors.ts';

/** These loops are closed and do not cross. Outer ones run anticlockwise, and holes clockwise. */
export type Polygons = Point[][];

/** Returns the area by the shoelace formula. It is positive for an anticlockwise loop. */
export function signedArea(loop: readonly Point[]): number {
  const [x0, y0] = loop[0] ?? [0, 0];
  let twice = 0;
  for (let index = 2; index < loop.length; index++) {
    const [ax, ay] = loop[index - 1];
    const [bx, by] = loop[index];
    twice += (ax - x0) * (by - y0) - (ay - y0) * (bx - x0);
  }
  return twice / 2;
}

export function areaOf(polygons: Polygons): number {
  return polygons.reduce((area, loop) => area + signedArea(loop), 0);
}

export function lengthOf(loop: readonly Point[]): number {
  return loop.reduce((length, [x, y], index) => {
    const [nextX, nextY] = loop[(index + 1) % loop.length];
    return length + Math.hypot(nextX - x, nextY - y);
  }, 0);
}

/** Returns the bounding box of points in the plane or in space. */
export function boundsOf(points: Iterable<readonly number[]>): Bounds {
  const min = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  const max = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const point of points) {
    for (let axis = 0; axis < point.length; axis++) {
      min[axis] = Math.min(min[axis] ?? point[axis], point[axis]);
      max[axis] = Math.max(max[axis] ?? point[axis], point[axis]);
    }
  }
  return { min, max };
}

/** Returns the stretch along the axes that takes one box to another. */
export function mapping(from: Bounds, to: Bounds): (point: readonly number[]) => number[] {
  const scales = to.max.map((high, axis) => (high - to.min[axis]) / (from.max[axis] - from.min[axis] || 1));
  return (point) => point.map((at, axis) => to.min[axis] + (at - from.min[axis]) * scales[axis]);
}

/**
 * Returns the box with the given proportions that is centred in another, and fills `fraction` of it on the tightest axis.
 */
export function fitted(sides: readonly number[], { min, max }: Bounds, fraction = 1): Bounds {
  const scale = fraction * Math.min(...sides.map((side, axis) => (max[axis] - min[axis]) / side));
  const margins = sides.map((side, axis) => (max[axis] - min[axis] - scale * side) / 2);
  const short = (at: number, axis: number): number => (margins[axis] < 1e-12 * scale * sides[axis] ? 0 : at);
  return { min: plus(min, margins.map(short)), max: minus(max, margins.map(short)) };
}

export function boxLoop({ min, max }: Bounds): Point[] {
  return [
    [min[0], min[1]],
    [max[0], min[1]],
    [max[0], max[1]],
    [min[0], max[1]],
  ];
}

/** Returns a polygon of `count` corners with the area of the ellipse. `rotation` is anticlockwise, in degrees. */
export function ellipseLoop(
  center: readonly number[],
  radii: readonly number[],
  rotation: number,
  count: number,
): Point[] {
  const step = (2 * Math.PI) / count;
  const swell = Math.sqrt(step / Math.sin(step));
  const cos = Math.cos((rotation * Math.PI) / 180);
  const sin = Math.sin((rotation * Math.PI) / 180);
  return Array.from({ length: count }, (_, corner) => {
    const x = swell * radii[0] * Math.cos(corner * step);
    const y = swell * radii[1] * Math.sin(corner * step);
    return [center[0] + cos * x - sin * y, center[1] + sin * x + cos * y];
  });
}

/** Returns `count` points at equal distances round a loop. */
export function resample(loop: readonly Point[], count: number): Point[] {
  const spacing = lengthOf(loop) / count;
  const points: Point[] = [];
  let travelled = 0;
  for (const [index, [x, y]] of loop.entries()) {
    const [nextX, nextY] = loop[(index + 1) % loop.length];
    const side = Math.hypot(nextX - x, nextY - y);
    while (points.length < count && points.length * spacing < travelled + side) {
      const fraction = (points.length * spacing - travelled) / side;
      points.push([x + fraction * (nextX - x), y + fraction * (nextY - y)]);
    }
    travelled += side;
  }
  return points;
}
