import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import type { Datum } from './solve.ts';

/** The problem on an interval, with the fronts at which it changes side. */
export interface Line {
  readonly ends: readonly number[];
  readonly fronts: readonly number[];
  readonly startsInside: boolean;
  readonly data: Record<Datum, (x: number) => number>;
}

export interface LineSolution {
  isInside(x: number): boolean;
  /** On the side that is asked for, which by default is its own. */
  valueAt(x: number, isInside?: boolean): number;
  /** The lifting of the whole side, and what is left of it once its interpolant is taken off. */
  liftingsAt(x: number): [global: number, local: number];
}

/** The values and the slopes of an element's basis functions, for each degree, at a share of its length. */
const BASES: Record<number, (s: number) => number[][]> = {
  1: (s) => [
    [1 - s, s],
    [-1, 1],
  ],
  2: (s) => [
    [(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)],
    [4 * s - 3, 4 - 8 * s, 4 * s - 1],
  ],
};

/** The same method in one dimension, in f64, with elements of degree 1 or 2. */
export function solveLine(line: Line, elements: number, degree: number, kink: boolean): LineSolution {
  const { ends, fronts, startsInside, data } = line;
  const h = (ends[1] - ends[0]) / elements;
  const isInside = (x: number): boolean => (fronts.filter((front) => front < x).length % 2 === 1) !== startsInside;
  const liftAt = (x: number): number => {
    const offset = fronts.map((front) => x - front).reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a), h);
    const slope = (data.valueJump(x + 1e-4 * h) - data.valueJump(x - 1e-4 * h)) / (2e-4 * h);
    const distance = Math.abs(offset) * (isInside(x) ? -1 : 1);
    return data.valueJump(x) - offset * slope + (kink ? distance * data.slopeJump(x) : 0);
  };
  const nodes = Array.from({ length: degree * elements + 1 }, (_, node) => ends[0] + (node * h) / degree);
  const basisAt = (x: number, element = Math.min(elements - 1, Math.max(0, Math.floor((x - ends[0]) / h)))) => {
    const [values, slopes] = BASES[degree]((x - ends[0]) / h - element);
    return values.map((value, k) => ({ node: degree * element + k, value, slope: slopes[k] / h }));
  };
  const localLift = (node: number, side: boolean): number =>
    side === isInside(nodes[node]) ? 0 : (side ? -1 : 1) * liftAt(nodes[node]);

  // A row has the entries from `degree` before its diagonal to as many after.
  const rows = nodes.map(() => new Float64Array(2 * degree + 1));
  const loads = nodes.map(() => 0);
  const { places, weights } = gaussRule(4);
  for (let element = 0; element < elements; element++) {
    const low = nodes[degree * element];
    const high = nodes[degree * (element + 1)];
    const cuts = [low, ...fronts.filter((front) => front > low && front < high), high];
    for (let piece = 1; piece < cuts.length; piece++) {
      for (const [k, place] of places.entries()) {
        const length = cuts[piece] - cuts[piece - 1];
        const x = cuts[piece - 1] + place * length;
        const weight = weights[k] * length;
        const basis = basisAt(x, element);
        const side = isInside(x);
        for (const row of basis) {
          loads[row.node] += weight * row.value * (side ? data.sourceInside : data.sourceOutside)(x);
          for (const { node, slope } of basis) {
            rows[row.node][degree + node - row.node] += weight * row.slope * slope;
            loads[row.node] -= weight * row.slope * slope * localLift(node, side);
          }
        }
      }
    }
  }
  for (const front of fronts)
    for (const { node, value } of basisAt(front)) loads[node] -= value * data.slopeJump(front);
  for (const node of [0, nodes.length - 1]) {
    rows[node].fill(0)[degree] = 1;
    loads[node] = data.wallValue(nodes[node]);
  }
  const solution = solveBanded(rows, loads, degree);
  const sumAt = (x: number, of: (node: number) => number): number =>
    basisAt(x).reduce((sum, { node, value }) => sum + value * of(node), 0);
  return {
    isInside,
    valueAt: (x, side = isInside(x)) => sumAt(x, (node) => solution[node] + localLift(node, side)),
    liftingsAt: (x) => [isInside(x) ? 0 : liftAt(x), sumAt(x, (node) => localLift(node, isInside(x)))],
  };
}

/** The worst error of either side at a front, and the L2 error further than a twentieth of the line from any. */
export function errorsOnLine({ ends, fronts, data }: Line, { valueAt, isInside }: LineSolution): [number, number] {
  const errorAt = (x: number, side: boolean): number =>
    Math.abs(valueAt(x, side) - (side ? data.exactInside : data.exactOutside)(x));
  const length = ends[1] - ends[0];
  const count = 4999;
  const squares = Array.from({ length: count }, (_, k) => ends[0] + ((k + 0.5) * length) / count)
    .filter((x) => fronts.every((front) => Math.abs(x - front) > length / 20))
    .reduce((sum, x) => sum + errorAt(x, isInside(x)) ** 2, 0);
  return [
    Math.max(0, ...fronts.flatMap((front) => [errorAt(front, true), errorAt(front, false)])),
    Math.sqrt((squares * length) / count),
  ];
}

/** Gaussian elimination in place, without pivoting. */
function solveBanded(rows: Float64Array[], loads: number[], band: number): number[] {
  for (const [pivot, above] of rows.entries()) {
    for (let down = 1; down <= band && pivot + down < rows.length; down++) {
      const factor = rows[pivot + down][band - down] / above[band];
      for (let k = 0; k <= band; k++) rows[pivot + down][band - down + k] -= factor * above[band + k];
      loads[pivot + down] -= factor * loads[pivot];
    }
  }
  for (let row = rows.length - 1; row >= 0; row--) {
    for (let k = 1; k <= band; k++) loads[row] -= rows[row][band + k] * (loads[row + k] ?? 0);
    loads[row] /= rows[row][band];
  }
  return loads;
}
