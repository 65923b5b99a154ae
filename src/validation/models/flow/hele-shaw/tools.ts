/** The measures of Alam and Pozar (2025), in f64, on the N + 1 nodes a side of the unit square. */
import type { Point } from '../../../../geometry/types.ts';

function nodeAt(index: number, cells: number): Point {
  return [(index % (cells + 1)) / cells, Math.floor(index / (cells + 1)) / cells];
}

export function radiusOfNode(index: number, cells: number): number {
  const [x, y] = nodeAt(index, cells);
  return Math.hypot(x - 0.5, y - 0.5);
}

/** First-order fast sweeping from the nodes whose distance is finite already. */
function sweep(seeds: Float64Array, cells: number): Float64Array {
  const side = cells + 1;
  const h = 1 / cells;
  const distances = seeds.slice();
  const at = (i: number, j: number): number =>
    i < 0 || j < 0 || i > cells || j > cells ? Number.POSITIVE_INFINITY : distances[j * side + i];
  for (let order = 0; order < 4; order++) {
    for (let step = 0; step < side * side; step++) {
      const i = order & 1 ? cells - (step % side) : step % side;
      const j = order & 2 ? cells - Math.floor(step / side) : Math.floor(step / side);
      const a = Math.min(at(i - 1, j), at(i + 1, j));
      const b = Math.min(at(i, j - 1), at(i, j + 1));
      const next = Math.abs(a - b) < h ? (a + b + Math.sqrt(2 * h * h - (a - b) ** 2)) / 2 : Math.min(a, b) + h;
      if (!Number.isFinite(seeds[j * side + i])) distances[j * side + i] = Math.min(at(i, j), next);
    }
  }
  return distances;
}

/** The swept distance to the wet nodes, less that to the dry ones. */
export function distanceOfNodes(wet: readonly boolean[], cells: number): Float64Array {
  const to = (wanted: boolean) =>
    sweep(
      Float64Array.from(wet, (each) => (each === wanted ? 0 : Number.POSITIVE_INFINITY)),
      cells,
    );
  const toDry = to(false);
  return to(true).map((toWet, index) => toWet - toDry[index]);
}

/** The exact distance to an outline, for the nodes within four cells of it, and the swept one beyond. */
export function distanceOfOutline(
  curves: readonly { points: Point[] }[],
  wet: readonly boolean[],
  cells: number,
): Float64Array {
  const seeds = new Float64Array(wet.length).fill(Number.POSITIVE_INFINITY);
  for (const { points } of curves) {
    for (const [index, [bx, by]] of points.entries()) {
      const [ax, ay] = points[index - 1] ?? [bx, by];
      for (let near = 0; near < 81; near++) {
        const i = Math.round(bx * cells) + (near % 9) - 4;
        const j = Math.round(by * cells) + Math.floor(near / 9) - 4;
        if (Math.min(i, j) < 0 || Math.max(i, j) > cells) continue;
        const x = i / cells - ax;
        const y = j / cells - ay;
        const t = Math.min(1, Math.max(0, (x * (bx - ax) + y * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1)));
        seeds[j * (cells + 1) + i] = Math.min(
          seeds[j * (cells + 1) + i],
          Math.hypot(x - t * (bx - ax), y - t * (by - ay)),
        );
      }
    }
  }
  return sweep(seeds, cells).map((distance, index) => (wet[index] ? -distance : distance));
}

/** The largest difference of two signed distances, over the nodes at which either is within two cells of zero. */
export function frontError(a: Float64Array, b: Float64Array, cells: number): number {
  return a.reduce(
    (most, one, index) =>
      Math.min(Math.abs(one), Math.abs(b[index])) <= 2 / cells ? Math.max(most, Math.abs(one - b[index])) : most,
    0,
  );
}

/** The pockets of dry nodes that do not reach the corner of the box. */
export function dryBubbles(wet: readonly boolean[], cells: number): number {
  const seen = [...wet];
  let pieces = 0;
  for (let seed = 0; seed < seen.length; seed++) {
    pieces += Number(!seen[seed]);
    for (const stack = [seed]; stack.length > 0; ) {
      const node = stack.pop() as number;
      if (seen[node] !== false) continue;
      seen[node] = true;
      stack.push(node - 1, node + 1, node - cells - 1, node + cells + 1);
    }
  }
  return pieces - 1;
}

/** The discrete flux out of the source disc of radius 0.05: the sum of (1 - v) / s over the edges that it cuts. */
export function fluxFromSource(pressure: Float32Array, cells: number): number {
  const level = (index: number): number => radiusOfNode(index, cells) - 0.05;
  let flux = 0;
  for (let index = 0; index < pressure.length; index++) {
    if (level(index) <= 0 || level(index) > 2 / cells) continue;
    for (const beside of [index - 1, index + 1, index - cells - 1, index + cells + 1]) {
      if (level(beside) <= 0)
        flux += (1 - pressure[index]) / Math.max(1e-3, level(index) / (level(index) - level(beside)));
    }
  }
  return flux;
}
