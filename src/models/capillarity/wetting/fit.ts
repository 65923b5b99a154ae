import type { Grid } from '../../../../gpu/core/grid.ts';
import { distance, dot, minus, plus, scaled, solve, type Vector } from '../../../geometry/vectors.ts';

/** A circle or a sphere. */
export interface Sphere {
  readonly center: number[];
  readonly radius: number;
  /** The root-mean-square distance of the points from it. */
  readonly residual: number;
}

/** A small piece of a surface. */
export interface Facet {
  readonly at: Vector;
  /** The outward normal. Its length is the piece's area, or in 2D its length. */
  readonly normal: Vector;
}

/** The mean plane of a set of facets: the points whose product with the unit normal `up` is `height`. */
export interface Wall {
  readonly up: number[];
  readonly height: number;
  /** Whether all the facets lie in the plane. */
  readonly isFlat: boolean;
}

/** A wall that strays less than this many cells from a plane or a sphere is taken to be one. */
const SMOOTHNESS_TOLERANCE = 0.15;
/** The mean normal of a rough wall is snapped to an axis if the cosine between them is above this. */
const AXIS_ALIGNMENT = Math.cos((20 * Math.PI) / 180);
/** This is the openness at 2 sqrt(dt) from a flat wall. Nearer than that the surface bends, and is left out of the fit. */
const CLEAR_OF_THE_WALL = 0.921;

export function sum<Item>(items: readonly Item[], term: (item: Item) => number): number {
  return items.reduce((total, item) => total + term(item), 0);
}

export function cosineOf(degrees: number): number {
  return Math.cos((degrees * Math.PI) / 180);
}

export function degreesOf(cosine: number): number {
  return (Math.acos(Math.min(1, Math.max(-1, cosine))) * 180) / Math.PI;
}

/** Gives the index of the cell that holds a point, or of the nearest cell. */
export function cellAt({ cells, min, spacing }: Grid, point: Vector): number {
  return cells.reduceRight(
    (index, count, axis) =>
      index * count + Math.min(count - 1, Math.max(0, Math.floor((point[axis] - min[axis]) / spacing[axis]))),
    0,
  );
}

export function isClearOfTheWall(grid: Grid, openness: Float32Array, point: Vector): boolean {
  return openness[cellAt(grid, point)] > CLEAR_OF_THE_WALL;
}

/** Fits a circle or a sphere by the least squares of Kåsa (1976), unless the points are too few or lie flat. */
export function fitSphere(points: readonly Vector[]): Sphere | undefined {
  if (points.length < 5) return undefined;
  const axes = [...points[0].keys()];
  const mean = axes.map((axis) => sum(points, (point) => point[axis]) / points.length);
  const centred = points.map((point) => minus(point, mean));
  const offset = solve(
    axes.map((a) => axes.map((b) => sum(centred, (point) => point[a] * point[b]))),
    axes.map((axis) => sum(centred, (point) => (point[axis] * dot(point, point)) / 2)),
  );
  if (!offset) return undefined;
  const center = plus(mean, offset);
  const distances = points.map((point) => distance(point, center));
  const radius = sum(distances, (each) => each) / points.length;
  return { center, radius, residual: Math.sqrt(sum(distances, (each) => (each - radius) ** 2) / points.length) };
}

/** Finds the mean plane of the wetted facets. There is none if they face all ways, as those round a fibre do. */
export function meanWall(wetted: readonly Facet[], h: number): Wall | undefined {
  const total = wetted[0]?.normal.map((_, axis) => sum(wetted, ({ normal }) => normal[axis])) ?? [];
  if (!(Math.hypot(...total) > 0.2 * sum(wetted, ({ normal }) => Math.hypot(...normal)))) return undefined;
  const along = (up: number[]): Wall => {
    const height = sum(wetted, ({ at, normal }) => dot(at, up) * dot(normal, up)) / dot(total, up);
    return { up, height, isFlat: wetted.every(({ at }) => Math.abs(dot(at, up) - height) < SMOOTHNESS_TOLERANCE * h) };
  };
  const tilted = along(scaled(total, 1 / Math.hypot(...total)));
  const snapped = tilted.up.map((part) => (Math.abs(part) > AXIS_ALIGNMENT ? Math.sign(part) : 0));
  return tilted.isFlat || dot(snapped, snapped) === 0 ? tilted : along(snapped);
}

/**
 * Gives the angle, inside the liquid, at which the circle or sphere through its free facets meets the wall that it
 * wets. A round wall is taken as it is, and any other as its mean plane. The cell size is h.
 */
export function apparentAngle(free: readonly Facet[], wetted: readonly Facet[], h: number): number | undefined {
  const surface = fitSphere(free.map(({ at }) => at));
  if (!surface) return undefined;
  const convexity = convexityOf(surface, free);
  const wall = meanWall(wetted, h);
  const curvedWall = wall?.isFlat ? undefined : fitSphere(wetted.map(({ at }) => at));
  if (curvedWall && curvedWall.residual < SMOOTHNESS_TOLERANCE * h) {
    // This is the law of cosines, in the triangle of the two centres and a point where the spheres meet.
    const overlap = surface.radius ** 2 + curvedWall.radius ** 2 - distance(surface.center, curvedWall.center) ** 2;
    return degreesOf(
      (convexity * convexityOf(curvedWall, wetted) * overlap) / (2 * surface.radius * curvedWall.radius),
    );
  }
  return wall && degreesOf((convexity * (wall.height - dot(surface.center, wall.up))) / surface.radius);
}

/** Gives 1 for a surface that is convex, and -1 for one that is concave. */
function convexityOf({ center }: Sphere, facets: readonly Facet[]): number {
  return Math.sign(sum(facets, ({ at, normal }) => dot(minus(at, center), normal)));
}
