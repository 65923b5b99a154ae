import type { Polygons } from './polygons.ts';
import type { Bounds, Mesh } from './types.ts';
import type { Vector } from './vectors.ts';

/** Finds the nearest point of a boundary, unless that is further away than `reach`. */
export type Nearest = (point: Vector, reach?: number) => { foot: number[]; distance: number } | undefined;

/** A node of the bounding volume hierarchy is a box with either two smaller boxes or a few triangles in it. */
interface BvhNode {
  readonly box: Float64Array;
  readonly children?: readonly [BvhNode, BvhNode];
  readonly triangles?: number[];
}

const MAX_LEAF_TRIANGLES = 6;

/**
 * Makes a search on the outline of polygons. Edges that lie on the sides of `walls` only close them, and are left out.
 */
export function nearestOnOutline(polygons: Polygons, walls?: Bounds): Nearest {
  const slack = walls ? 1e-7 * Math.max(walls.max[0] - walls.min[0], walls.max[1] - walls.min[1]) : 0;
  const liesOn = (a: Vector, b: Vector, side: Vector = []): boolean =>
    side.some((at, axis) => Math.abs(a[axis] - at) <= slack && Math.abs(b[axis] - at) <= slack);
  const corners = polygons.flatMap((loop) =>
    loop.flatMap((a, index) => {
      const b = loop[(index + 1) % loop.length];
      return liesOn(a, b, walls?.min) || liesOn(a, b, walls?.max) ? [] : [...a, 0, ...b, 0, ...b, 0];
    }),
  );
  return nearestAmong(Float64Array.from(corners));
}

export function nearestOnSurface({ vertices, triangles }: Mesh): Nearest {
  return nearestAmong(
    Float64Array.from(
      { length: 3 * triangles.length },
      (_, at) => vertices[3 * triangles[Math.floor(at / 3)] + (at % 3)],
    ),
  );
}

/** Tells whether a point is inside polygons. Their sides are sorted into strips, so a test looks at few of them. */
export function insideOf(polygons: Polygons): (point: Vector) => boolean {
  const sides = polygons.flatMap((loop) => loop.map((a, index) => [a, loop[(index + 1) % loop.length]]));
  const low = sides.reduce((min, [[, y]]) => Math.min(min, y), 1e300);
  const high = sides.reduce((max, [[, y]]) => Math.max(max, y), -1e300);
  const strips = Array.from({ length: Math.ceil(4 * Math.sqrt(sides.length)) + 1 }, (): (typeof sides)[number][] => []);
  const stripOf = (y: number): number => Math.floor(((strips.length - 1) * (y - low)) / (high - low || 1));
  for (const side of sides) {
    const [first, last] = side.map(([, y]) => stripOf(y)).sort((a, b) => a - b);
    for (let strip = first; strip <= last; strip++) strips[strip].push(side);
  }
  const crosses = ([[ax, ay], [bx, by]]: Vector[], [x, y]: Vector): boolean =>
    ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  return (point) =>
    strips[stripOf(point[1])]?.reduce((isInside, side) => isInside !== crosses(side, point), false) ?? false;
}

/** `corners` has nine numbers for each triangle. A segment is a triangle with two corners alike. */
function nearestAmong(corners: Float64Array): Nearest {
  const root = buildBvh(corners, [...Array(corners.length / 9).keys()]);
  const point = new Float64Array(3);
  const trial = new Float64Array(3);
  const foot = new Float64Array(3);
  let minSquared = 0;
  const search = ({ children, triangles = [] }: BvhNode): void => {
    for (const triangle of triangles) {
      const squared = footOnTriangle(corners, 9 * triangle, point, trial);
      if (squared >= minSquared) continue;
      minSquared = squared;
      foot.set(trial);
    }
    if (!children) return;
    const first = squaredToBox(children[0].box, point);
    const second = squaredToBox(children[1].box, point);
    if (Math.min(first, second) < minSquared) search(children[Number(second < first)]);
    if (Math.max(first, second) < minSquared) search(children[Number(second >= first)]);
  };
  return (given, reach = 1e150) => {
    point.set(given);
    minSquared = reach ** 2;
    search(root);
    return minSquared < reach ** 2
      ? { foot: [...foot.subarray(0, given.length)], distance: Math.sqrt(minSquared) }
      : undefined;
  };
}

function buildBvh(corners: Float64Array, triangles: number[]): BvhNode {
  const box = Float64Array.of(1e150, 1e150, 1e150, -1e150, -1e150, -1e150);
  for (const triangle of triangles) {
    for (let at = 0; at < 9; at++) {
      box[at % 3] = Math.min(box[at % 3], corners[9 * triangle + at]);
      box[3 + (at % 3)] = Math.max(box[3 + (at % 3)], corners[9 * triangle + at]);
    }
  }
  if (triangles.length <= MAX_LEAF_TRIANGLES) return { box, triangles };
  const sides = [0, 1, 2].map((each) => box[3 + each] - box[each]);
  const axis = sides.indexOf(Math.max(...sides));
  triangles.sort((a, b) => corners[9 * a + axis] - corners[9 * b + axis]);
  const half = triangles.length >> 1;
  return { box, children: [buildBvh(corners, triangles.slice(0, half)), buildBvh(corners, triangles.slice(half))] };
}

function squaredToBox(box: Float64Array, point: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += Math.max(0, box[axis] - point[axis], point[axis] - box[3 + axis]) ** 2;
  return sum;
}

/** Writes the nearest point a + s (b - a) + t (c - a) to `foot`, and returns its squared distance. */
function footOnTriangle(corners: Float64Array, first: number, point: Float64Array, foot: Float64Array): number {
  let bb = 0;
  let bc = 0;
  let cc = 0;
  let bp = 0;
  let cp = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = corners[first + axis];
    const b = corners[first + 3 + axis] - a;
    const c = corners[first + 6 + axis] - a;
    bb += b * b;
    bc += b * c;
    cc += c * c;
    bp += b * (point[axis] - a);
    cp += c * (point[axis] - a);
  }
  const determinant = bb * cc - bc * bc;
  let s = (cc * bp - bc * cp) / determinant;
  let t = (bb * cp - bc * bp) / determinant;
  if (!(determinant > 1e-12 * bb * cc && s >= 0 && t >= 0 && s + t <= 1)) {
    // The projection on the plane lies outside the triangle, so the nearest point is on one of the three edges.
    const onB = clampToUnit(bp / bb);
    const onC = clampToUnit(cp / cc);
    const across = clampToUnit((bb - bc + cp - bp) / (bb - 2 * bc + cc));
    const byB = onB * (onB * bb - 2 * bp);
    const byC = onC * (onC * cc - 2 * cp);
    const byFar = (1 - across) * ((1 - across) * bb + 2 * across * bc - 2 * bp) + across * (across * cc - 2 * cp);
    if (byFar < Math.min(byB, byC)) {
      s = 1 - across;
      t = across;
    } else if (byB <= byC) {
      s = onB;
      t = 0;
    } else {
      s = 0;
      t = onC;
    }
  }
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    foot[axis] = (1 - s - t) * corners[first + axis] + s * corners[first + 3 + axis] + t * corners[first + 6 + axis];
    squared += (foot[axis] - point[axis]) ** 2;
  }
  return squared;
}

function clampToUnit(fraction: number): number {
  return fraction > 0 ? Math.min(1, fraction) : 0;
}
