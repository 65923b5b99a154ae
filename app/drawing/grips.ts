import { boundsOf } from '../../src/geometry/polygons.ts';
import type { Bounds, Point } from '../../src/geometry/types.ts';
import { between, distance, minus } from '../../src/geometry/vectors.ts';
import type { Domain, Shape } from '../../src/index.ts';
import { keepsProportions, stretched } from '../../src/scene/shapes/transform.ts';
import { sketchOf } from '../../src/view/sketch.ts';
import type { Viewport } from '../../src/view/viewport.ts';
import { PICKING_REACH, type Stroke, shortened, travelAlong } from './strokes.ts';

/**
 * A grip is a point on a shape's bounds by which it is resized. For each axis, `sides` is -1, 1, or 0 for the middle.
 */
interface Grip {
  readonly point: number[];
  readonly sides: readonly number[];
}

/** One drag can shrink a side to no less than this fraction. */
const MIN_FACTOR = 0.02;
const CORNERS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** Returns the bounding box of a shape, if the shape has a size that can be changed. */
export function boundsOfShape(shape: Shape, domain: Domain): Bounds | undefined {
  const bounds = boundsOf(sketchOf(shape, domain).flatMap(({ points }) => points));
  return shape.type !== 'point' && shape.type !== 'samples' && bounds.max.some((high, axis) => high > bounds.min[axis])
    ? bounds
    : undefined;
}

/** Returns the middles of the sides, and in the plane the corners too. A flat shape has none across itself. */
export function gripsOf({ min, max }: Bounds): Grip[] {
  const middles = min.flatMap((_, axis) => [-1, 1].map((side) => min.map((_, each) => (each === axis ? side : 0))));
  const candidates = min.length === 2 ? [...CORNERS, ...middles] : middles;
  return candidates
    .filter((sides) => sides.every((side, axis) => side === 0 || max[axis] > min[axis]))
    .map((sides) => ({ sides, point: sides.map((side, axis) => between(min, max, (1 + side) / 2)[axis]) }));
}

function gripAt(viewport: Viewport, bounds: Bounds | undefined, at: Point): Grip | undefined {
  if (!bounds) return undefined;
  const away = (point: number[]): number => distance(viewport.project(point), at);
  // On a small shape the middle, which moves it, must stay within reach.
  const reach = Math.min(PICKING_REACH, away(between(bounds.min, bounds.max)));
  return gripsOf(bounds)
    .filter(({ point }) => away(point) < reach)
    .sort((a, b) => away(a.point) - away(b.point))[0];
}

/** Returns the CSS cursor for a grip under the pointer. */
export function cursorAt(viewport: Viewport, domain: Domain, shape: Shape, at: Point): string | undefined {
  const [x, y, z] = gripAt(viewport, boundsOfShape(shape, domain), at)?.sides ?? [];
  if (x === undefined) return undefined;
  if (z !== undefined) return z ? 'ns-resize' : 'ew-resize';
  if (x && y) return x === y ? 'nesw-resize' : 'nwse-resize';
  return x ? 'ew-resize' : 'ns-resize';
}

/** Returns the drag that resizes a shape, if it starts on a grip. The far side stays. Shift keeps the proportions. */
export function resizingStroke(viewport: Viewport, domain: Domain, shape: Shape, from: Point): Stroke | undefined {
  const bounds = boundsOfShape(shape, domain);
  const grip = gripAt(viewport, bounds, from);
  if (!bounds || !grip) return undefined;
  const { point, sides } = grip;
  const anchor = between(point, between(bounds.min, bounds.max), 2);
  return (places, { shiftKey }) => {
    const drag = minus(places[places.length - 1], from);
    if (Math.hypot(...drag) === 0) return undefined;
    const landed = shortened(
      point.map((at, axis) => at + travelAlong(viewport, point, axis, drag)),
      viewport.pixelSizeAt(point),
    );
    const factors = sides.map((side, axis) =>
      side ? Math.max(MIN_FACTOR, (landed[axis] - anchor[axis]) / (point[axis] - anchor[axis])) : 1,
    );
    const even = Math.max(...factors.filter((_, axis) => sides[axis]));
    return stretched(shape, anchor, shiftKey || keepsProportions(shape) ? factors.map(() => even) : factors);
  };
}
