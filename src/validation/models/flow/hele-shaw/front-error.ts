/**
 * This is the error of a front as Alam and Požár (2025) define it in their appendix A.2, in f64. Fields are given on the
 * N + 1 nodes a side of the unit square, where N is `cells`.
 */

import type { Curve, Point } from '../../../../geometry/types.ts';
import { indices, maxAbs } from '../../../support/statistics.ts';

const UNKNOWN = Number.POSITIVE_INFINITY;

/** Gives a node's distance from the centre of the square. */
export function radiusOfNode(node: number, cells: number): number {
  const x = (node % (cells + 1)) / cells;
  const y = Math.floor(node / (cells + 1)) / cells;
  return Math.hypot(x - 0.5, y - 0.5);
}

/** Solves |∇d| = 1 by first-order fast sweeping, from the nodes whose distance is known. */
function fastSweep(seeds: Float64Array, cells: number): Float64Array {
  const side = cells + 1;
  const h = 1 / cells;
  const distances = seeds.slice();
  const distanceAt = (i: number, j: number): number =>
    i < 0 || j < 0 || i > cells || j > cells ? UNKNOWN : distances[j * side + i];
  const update = (i: number, j: number): void => {
    if (seeds[j * side + i] !== UNKNOWN) return;
    const a = Math.min(distanceAt(i - 1, j), distanceAt(i + 1, j));
    const b = Math.min(distanceAt(i, j - 1), distanceAt(i, j + 1));
    const upwind = Math.abs(a - b) < h ? (a + b + Math.sqrt(2 * h * h - (a - b) ** 2)) / 2 : Math.min(a, b) + h;
    distances[j * side + i] = Math.min(distanceAt(i, j), upwind);
  };
  const orders = [indices(side), indices(side).reverse()];
  for (const rows of orders) {
    for (const columns of orders) {
      for (const j of rows) {
        for (const i of columns) update(i, j);
      }
    }
  }
  return distances;
}

/** Gives the distance to the wet nodes minus the distance to the dry ones. */
export function signedDistanceOfNodes(wet: readonly boolean[], cells: number): Float64Array {
  const toWet = fastSweep(
    Float64Array.from(wet, (isWet) => (isWet ? 0 : UNKNOWN)),
    cells,
  );
  const toDry = fastSweep(
    Float64Array.from(wet, (isWet) => (isWet ? UNKNOWN : 0)),
    cells,
  );
  return toWet.map((distance, node) => distance - toDry[node]);
}

function distanceToSegment([x, y]: Point, from: Point, to: Point): number {
  const alongX = to[0] - from[0];
  const alongY = to[1] - from[1];
  const projection = ((x - from[0]) * alongX + (y - from[1]) * alongY) / (alongX ** 2 + alongY ** 2 || 1);
  const fraction = Math.min(1, Math.max(0, projection));
  return Math.hypot(x - from[0] - fraction * alongX, y - from[1] - fraction * alongY);
}

/** Gives the signed distance to an outline. It is exact within four cells of the outline, and swept beyond. */
export function signedDistanceOfOutline(
  curves: readonly Curve[],
  wet: readonly boolean[],
  cells: number,
): Float64Array {
  const seeds = new Float64Array(wet.length).fill(UNKNOWN);
  const nodesNear = (coordinate: number): number[] =>
    indices(9)
      .map((offset) => Math.round(coordinate * cells) + offset - 4)
      .filter((index) => index >= 0 && index <= cells);
  for (const { points } of curves) {
    for (const [index, to] of points.entries()) {
      const from = points[index - 1] ?? to;
      for (const j of nodesNear(to[1])) {
        for (const i of nodesNear(to[0])) {
          const node = j * (cells + 1) + i;
          seeds[node] = Math.min(seeds[node], distanceToSegment([i / cells, j / cells], from, to));
        }
      }
    }
  }
  return fastSweep(seeds, cells).map((distance, node) => (wet[node] ? -distance : distance));
}

/** Gives the largest difference of two signed distances, over the nodes at which either is within two cells of zero. */
export function frontError(a: Float64Array, b: Float64Array, cells: number): number {
  const nearFronts = indices(a.length).filter((node) => Math.min(Math.abs(a[node]), Math.abs(b[node])) <= 2 / cells);
  return maxAbs(nearFronts.map((node) => a[node] - b[node]));
}
