import type { Point } from '../../../../gpu/ops/panels.ts';

export interface Circle {
  readonly center: Point;
  readonly radius: number;
  /** The root-mean-square distance of the points from it. */
  readonly scatter: number;
}

/** A short piece of the solid's surface. */
export interface Facet {
  readonly at: Point;
  /** Out of the solid, and as long as the piece. */
  readonly normal: Point;
  readonly cosine: number;
}

/** In cells. A wall that strays less than this from a line or a circle is taken to be one. */
const SMOOTH = 0.15;
/** The mean normal of a rough wall is turned on to an axis if it is within this angle of one. */
const SQUARE = Math.cos((20 * Math.PI) / 180);

const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1];
const sum = <Item>(items: readonly Item[], term: (item: Item) => number): number =>
  items.reduce((total, item) => total + term(item), 0);

function degreesOf(cosine: number): number {
  return (Math.acos(Math.min(1, Math.max(-1, cosine))) * 180) / Math.PI;
}

/** The algebraic fit of Kasa (1976), unless the points are too few or in a line. */
export function fitCircle(points: readonly Point[]): Circle | undefined {
  const mean = [0, 1].map((axis) => sum(points, (point) => point[axis]) / points.length);
  const centred = points.map(([x, y]) => [x - mean[0], y - mean[1]]);
  const [xx, xy, yy] = [
    [0, 0],
    [0, 1],
    [1, 1],
  ].map(([a, b]) => sum(centred, (point) => point[a] * point[b]));
  const [xr, yr] = [0, 1].map((axis) => sum(centred, (point) => (point[axis] * dot(point, point)) / 2));
  const determinant = xx * yy - xy * xy;
  if (points.length < 5 || !(determinant > 1e-10 * (xx + yy) ** 2)) return undefined;
  const center: Point = [mean[0] + (xr * yy - yr * xy) / determinant, mean[1] + (yr * xx - xr * xy) / determinant];
  const distances = points.map(([x, y]) => Math.hypot(x - center[0], y - center[1]));
  const radius = sum(distances, (distance) => distance) / points.length;
  return { center, radius, scatter: Math.sqrt(sum(distances, (distance) => (distance - radius) ** 2) / points.length) };
}

/** The plane that wetted facets lie about: its normal, its height along that, and whether they lie in it. */
function meanWall(wetted: readonly Facet[], h: number): { up: Point; height: number; isFlat: boolean } | undefined {
  const total = [0, 1].map((axis) => sum(wetted, ({ normal }) => normal[axis]));
  if (!(Math.hypot(...total) > h)) return undefined;
  const along = (up: Point) => {
    const height = sum(wetted, ({ at, normal }) => dot(at, up) * dot(normal, up)) / dot(total, up);
    return { up, height, isFlat: wetted.every(({ at }) => Math.abs(dot(at, up) - height) < SMOOTH * h) };
  };
  const tilted = along(total.map((part) => part / Math.hypot(...total)) as Point);
  const square = tilted.up.map((part) => (Math.abs(part) > SQUARE ? Math.sign(part) : 0)) as Point;
  return tilted.isFlat || dot(square, square) === 0 ? tilted : along(square);
}

/**
 * The angle, inside the liquid, at which a fitted surface meets the wall that it wets: a round wall as it is, and any
 * other at its mean height. `bulge` is 1 for a drop, and -1 for a meniscus that is concave.
 */
export function apparentAngle(surface: Circle, bulge: number, wetted: readonly Facet[], h: number): number | undefined {
  const wall = meanWall(wetted, h);
  const round = wall?.isFlat ? undefined : fitCircle(wetted.map(({ at }) => at));
  if (round && round.scatter < SMOOTH * h) {
    const apart = Math.hypot(surface.center[0] - round.center[0], surface.center[1] - round.center[1]);
    const convex = Math.sign(
      sum(wetted, ({ at, normal }) => dot([at[0] - round.center[0], at[1] - round.center[1]], normal)),
    );
    return degreesOf(
      (bulge * convex * (surface.radius ** 2 + round.radius ** 2 - apart ** 2)) / (2 * surface.radius * round.radius),
    );
  }
  return wall && degreesOf((bulge * (wall.height - dot(surface.center, wall.up))) / surface.radius);
}

/**
 * What the three laws give for the wetted facets. Young's takes the material at the two ends. Wenzel's multiplies the
 * mean cosine by the roughness. Cassie's averages over the base, and counts what spans air as -1.
 */
export function laws(wetted: readonly Facet[], h: number): Record<string, number> {
  const wall = meanWall(wetted, h);
  if (!wall) return {};
  const across = ({ at }: Facet): number => dot(at, [wall.up[1], -wall.up[0]]);
  const ordered = wetted.toSorted((a, b) => across(a) - across(b));
  const [first, last] = [ordered[0], ordered[ordered.length - 1]];
  const projected = sum(wetted, ({ normal }) => dot(normal, wall.up));
  const base = Math.max(projected, across(last) - across(first));
  return {
    youngAngle: degreesOf((first.cosine + last.cosine) / 2),
    cassieAngle: degreesOf(
      (sum(wetted, ({ normal, cosine }) => cosine * dot(normal, wall.up)) - (base - projected)) / base,
    ),
    wenzelAngle: degreesOf(sum(wetted, ({ normal, cosine }) => cosine * Math.hypot(...normal)) / projected),
  };
}
