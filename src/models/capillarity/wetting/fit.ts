import type { Grid } from '../../../../gpu/core/grid.ts';
import { distance, dot, minus, plus, scaled, solve, type Vector } from '../../../geometry/vectors.ts';

/** A circle or a sphere. */
export interface Round {
  readonly center: number[];
  readonly radius: number;
  /** The root-mean-square distance of the points from it. */
  readonly scatter: number;
}

/** A small piece of a surface. */
export interface Facet {
  readonly at: Vector;
  /** Outward, and as long as the piece is large. */
  readonly normal: Vector;
}

/** The plane that facets lie about. */
export interface Wall {
  readonly up: number[];
  readonly height: number;
  /** Whether they lie in it. */
  readonly isFlat: boolean;
}

/** In cells. A wall that strays less than this from a plane or a sphere is taken to be one. */
const SMOOTH = 0.15;
/** The mean normal of a rough wall is turned on to an axis if it is within this angle of one. */
const SQUARE = Math.cos((20 * Math.PI) / 180);
/** The openness at 2 sqrt(dt) from a flat wall. Nearer than that the surface bends, and is left out of the fit. */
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

/** The cell that holds a point, or the nearest. */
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

/** The algebraic fit of Kasa (1976), unless the points are too few or lie flat. */
export function fitRound(points: readonly Vector[]): Round | undefined {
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
  return { center, radius, scatter: Math.sqrt(sum(distances, (each) => (each - radius) ** 2) / points.length) };
}

/** There is none for facets that face all ways, as those round a fibre do. */
export function meanWall(wetted: readonly Facet[], h: number): Wall | undefined {
  const total = wetted[0]?.normal.map((_, axis) => sum(wetted, ({ normal }) => normal[axis])) ?? [];
  if (!(Math.hypot(...total) > 0.2 * sum(wetted, ({ normal }) => Math.hypot(...normal)))) return undefined;
  const along = (up: number[]): Wall => {
    const height = sum(wetted, ({ at, normal }) => dot(at, up) * dot(normal, up)) / dot(total, up);
    return { up, height, isFlat: wetted.every(({ at }) => Math.abs(dot(at, up) - height) < SMOOTH * h) };
  };
  const tilted = along(scaled(total, 1 / Math.hypot(...total)));
  const square = tilted.up.map((part) => (Math.abs(part) > SQUARE ? Math.sign(part) : 0));
  return tilted.isFlat || dot(square, square) === 0 ? tilted : along(square);
}

/**
 * The angle, inside the liquid, at which the circle or sphere through its free facets meets the wall that it wets: a
 * round wall as it is, and any other at its mean height.
 */
export function apparentAngle(free: readonly Facet[], wetted: readonly Facet[], h: number): number | undefined {
  const surface = fitRound(free.map(({ at }) => at));
  if (!surface) return undefined;
  const bulge = bulgeOf(surface, free);
  const wall = meanWall(wetted, h);
  const round = wall?.isFlat ? undefined : fitRound(wetted.map(({ at }) => at));
  if (round && round.scatter < SMOOTH * h) {
    const overlap = surface.radius ** 2 + round.radius ** 2 - distance(surface.center, round.center) ** 2;
    return degreesOf((bulge * bulgeOf(round, wetted) * overlap) / (2 * surface.radius * round.radius));
  }
  return wall && degreesOf((bulge * (wall.height - dot(surface.center, wall.up))) / surface.radius);
}

/** 1 for a surface that is convex, and -1 for one that is concave. */
function bulgeOf({ center }: Round, facets: readonly Facet[]): number {
  return Math.sign(sum(facets, ({ at, normal }) => dot(minus(at, center), normal)));
}
