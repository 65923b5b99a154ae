import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import type { ProblemFunction } from './problem.ts';

/** The problem on an interval. The line changes side at each of its fronts, which are in rising order. */
export interface LineProblem {
  readonly start: number;
  readonly end: number;
  readonly fronts: readonly number[];
  readonly startsInside: boolean;
  readonly functions: Record<ProblemFunction, (x: number) => number>;
}

export interface LineMethod {
  readonly elementCount: number;
  readonly degree: 1 | 2;
  /** Whether the lifting carries the jump in slope, as well as that in value. */
  readonly liftsSlope: boolean;
}

export type Side = 'inside' | 'outside';

export interface LineSolution {
  /** Gives u on the side that is asked for, which by default is the point's own. */
  valueAt(x: number, side?: Side): number;
  /** Gives H α, the lifting of the whole outer side. */
  globalLiftingAt(x: number): number;
  /** Gives the discrete lifting T, which is zero at all nodes and in every element that is not cut. */
  localLiftingAt(x: number): number;
}

/** A basis function at a point. */
interface BasisValue {
  readonly node: number;
  readonly value: number;
  readonly derivative: number;
}

interface Mesh {
  readonly degree: number;
  readonly elementCount: number;
  readonly elementSize: number;
  readonly nodes: readonly number[];
  /** Gives the basis functions of an element, which by default is the one that holds x. */
  basisAt(x: number, element?: number): BasisValue[];
}

/** A linear system. Each row has its entries from `halfBandwidth` before the diagonal to as many after it. */
interface BandedSystem {
  readonly rows: Float64Array[];
  readonly loads: number[];
  readonly halfBandwidth: number;
}

/** Gives α_i (H - H_i), the coefficient of a node's basis function in the lifting on one side. */
type NodalLifting = (node: number, side: Side) => number;

/** The Lagrange basis functions of each degree, and their derivatives, on an element from s = 0 to s = 1. */
const BASES = {
  1: (s: number) => ({ values: [1 - s, s], derivatives: [-1, 1] }),
  2: (s: number) => ({
    values: [(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)],
    derivatives: [4 * s - 3, 4 - 8 * s, 4 * s - 1],
  }),
};
const QUADRATURE = gaussRule(4);
const ERROR_SAMPLES = 4999;

/** The method of solve.ts in one dimension, in f64, with linear or quadratic elements. */
export function solveLine(problem: LineProblem, method: LineMethod): LineSolution {
  const mesh = meshOf(problem, method);
  const jumpAt = (x: number): number => extendedJumpAt(problem, x, mesh.elementSize, method);
  const lifting: NodalLifting = (node, side) => {
    if (side === sideAt(problem, mesh.nodes[node])) return 0;
    return (side === 'inside' ? -1 : 1) * jumpAt(mesh.nodes[node]);
  };
  const continuousPart = solveBanded(assemble(problem, mesh, lifting));

  const interpolate = (x: number, coefficientOf: (node: number) => number): number =>
    mesh.basisAt(x).reduce((sum, { node, value }) => sum + value * coefficientOf(node), 0);
  return {
    valueAt: (x, side = sideAt(problem, x)) => interpolate(x, (node) => continuousPart[node] + lifting(node, side)),
    globalLiftingAt: (x) => (sideAt(problem, x) === 'inside' ? 0 : jumpAt(x)),
    localLiftingAt: (x) => interpolate(x, (node) => lifting(node, sideAt(problem, x))),
  };
}

export function exactOnLine(problem: LineProblem, x: number, side = sideAt(problem, x)): number {
  return side === 'inside' ? problem.functions.exactInside(x) : problem.functions.exactOutside(x);
}

/** Gives the largest error of either side at a front, and the L2 error further than a twentieth of the line from any. */
export function errorsOnLine(problem: LineProblem, solution: LineSolution): { atFront: number; farAway: number } {
  const { start, end, fronts } = problem;
  const length = end - start;
  const errorAt = (x: number, side?: Side): number =>
    Math.abs(solution.valueAt(x, side) - exactOnLine(problem, x, side));
  const squares = Array.from({ length: ERROR_SAMPLES }, (_, index) => start + ((index + 0.5) * length) / ERROR_SAMPLES)
    .filter((x) => fronts.every((front) => Math.abs(x - front) > length / 20))
    .reduce((sum, x) => sum + errorAt(x) ** 2, 0);
  return {
    atFront: Math.max(0, ...fronts.flatMap((front) => [errorAt(front, 'inside'), errorAt(front, 'outside')])),
    farAway: Math.sqrt((squares * length) / ERROR_SAMPLES),
  };
}

function sideAt({ fronts, startsInside }: LineProblem, x: number): Side {
  const hasChangedSide = fronts.filter((front) => front < x).length % 2 === 1;
  return hasChangedSide === startsInside ? 'outside' : 'inside';
}

/** Gives α = g + φ (j - ∇g·n). The signed distance φ is cut off at the size h of an element. */
function extendedJumpAt(problem: LineProblem, x: number, h: number, { liftsSlope }: LineMethod): number {
  const { valueJump, slopeJump } = problem.functions;
  const offsetFromFront = problem.fronts
    .map((front) => x - front)
    .reduce((nearest, offset) => (Math.abs(offset) < Math.abs(nearest) ? offset : nearest), h);
  const derivative = (valueJump(x + 1e-4 * h) - valueJump(x - 1e-4 * h)) / (2e-4 * h);
  const distance = Math.abs(offsetFromFront) * (sideAt(problem, x) === 'inside' ? -1 : 1);
  return valueJump(x) - offsetFromFront * derivative + (liftsSlope ? distance * slopeJump(x) : 0);
}

function meshOf({ start, end }: LineProblem, { elementCount, degree }: LineMethod): Mesh {
  const elementSize = (end - start) / elementCount;
  const elementAt = (x: number): number =>
    Math.min(elementCount - 1, Math.max(0, Math.floor((x - start) / elementSize)));
  return {
    degree,
    elementCount,
    elementSize,
    nodes: Array.from({ length: degree * elementCount + 1 }, (_, node) => start + (node * elementSize) / degree),
    basisAt(x, element = elementAt(x)) {
      const { values, derivatives } = BASES[degree]((x - start) / elementSize - element);
      return values.map((value, local) => ({
        node: degree * element + local,
        value,
        derivative: derivatives[local] / elementSize,
      }));
    },
  };
}

/** Assembles ∫ U' v' = ∫ f v - Σ j v - ∫ T' v', where the sum is over the fronts, with Dirichlet values at both ends. */
function assemble(problem: LineProblem, mesh: Mesh, lifting: NodalLifting): BandedSystem {
  const { fronts, functions } = problem;
  const { degree, nodes } = mesh;
  const rows = nodes.map(() => new Float64Array(2 * degree + 1));
  const loads = nodes.map(() => 0);
  for (let element = 0; element < mesh.elementCount; element++) {
    for (const { x, weight } of cutQuadrature(nodes[degree * element], nodes[degree * (element + 1)], fronts)) {
      const basis = mesh.basisAt(x, element);
      const side = sideAt(problem, x);
      const source = side === 'inside' ? functions.sourceInside(x) : functions.sourceOutside(x);
      for (const test of basis) {
        loads[test.node] += weight * test.value * source;
        for (const trial of basis) {
          const stiffness = weight * test.derivative * trial.derivative;
          rows[test.node][degree + trial.node - test.node] += stiffness;
          loads[test.node] -= stiffness * lifting(trial.node, side);
        }
      }
    }
  }
  for (const front of fronts) {
    for (const { node, value } of mesh.basisAt(front)) loads[node] -= value * functions.slopeJump(front);
  }
  for (const node of [0, nodes.length - 1]) {
    rows[node].fill(0);
    rows[node][degree] = 1;
    loads[node] = functions.wallValue(nodes[node]);
  }
  return { rows, loads, halfBandwidth: degree };
}

/** Cuts an element at the fronts in it, and gives the Gauss points of all the pieces. */
function cutQuadrature(low: number, high: number, fronts: readonly number[]): { x: number; weight: number }[] {
  const cuts = [low, ...fronts.filter((front) => front > low && front < high), high];
  return cuts.slice(0, -1).flatMap((pieceStart, piece) => {
    const length = cuts[piece + 1] - pieceStart;
    return QUADRATURE.places.map((place, index) => ({
      x: pieceStart + place * length,
      weight: QUADRATURE.weights[index] * length,
    }));
  });
}

/** Solves by Gaussian elimination in place, without pivoting. */
function solveBanded({ rows, loads, halfBandwidth: diagonal }: BandedSystem): number[] {
  for (const [pivot, pivotRow] of rows.entries()) {
    for (let down = 1; down <= diagonal && pivot + down < rows.length; down++) {
      const row = rows[pivot + down];
      const factor = row[diagonal - down] / pivotRow[diagonal];
      for (let right = 0; right <= diagonal; right++)
        row[diagonal - down + right] -= factor * pivotRow[diagonal + right];
      loads[pivot + down] -= factor * loads[pivot];
    }
  }
  for (let row = rows.length - 1; row >= 0; row--) {
    for (let right = 1; right <= diagonal; right++)
      loads[row] -= rows[row][diagonal + right] * (loads[row + right] ?? 0);
    loads[row] /= rows[row][diagonal];
  }
  return loads;
}
