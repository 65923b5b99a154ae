import coarsenShader from '../../../../shaders/ops/solve/multigrid/coarsen.wgsl';
import coarsestShader from '../../../../shaders/ops/solve/multigrid/coarsest.wgsl';
import smoothShader from '../../../../shaders/ops/solve/multigrid/smooth.wgsl';
import stencilShader from '../../../../shaders/ops/solve/multigrid/stencil.wgsl';
import transferShader from '../../../../shaders/ops/solve/multigrid/transfer.wgsl';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { inSpace, onGrid, product } from '../../../core/grid.ts';
import { combine, type List, type Pass, type Snippet, type Task } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { type Rows, rowsOf } from '../rows.ts';
import type { Extent } from './extent.ts';

/**
 * A symmetric operator that couples each node of a box to its nearest neighbours. Besides `rowTimesOperand`, its
 * snippet binds `grid` and defines:
 * - `fn entry(node: vec3i, offset: vec3i) -> f32`, for a node in the grid. It is 0 if either end is no unknown.
 * - `fn smoothingScale(row: u32) -> f32`: at most 1 over the sum of the row's magnitudes, and 0 if it is no unknown.
 */
export interface GridOperator {
  readonly nodes: readonly number[];
  readonly snippet: Snippet;
  /** The nodes to visit, if not all. */
  readonly over?: number | List;
}

export interface Multigrid {
  /** Makes the coarse operators. Run it whenever the fine one has changed. */
  readonly update: Task[];
  /** One V-cycle from a zero guess. */
  cycle(rightSide: DeviceBuffer, result: DeviceBuffer): Pass[];
}

const COARSEST_SIDE = 3;
const SCALARS = rowsOf(1);

/**
 * Multigrid with linear interpolation P and the Galerkin operators P^T A P, which see a boundary however thin or
 * ragged. Coarse node i is fine node 2i. On a side of even length the last one lies outside, which does no harm.
 * With an `extent`, the coarse grids are visited only within it.
 */
export function multigrid(scope: Scope, fine: GridOperator, extent?: Extent, depth = 1): Multigrid {
  const { operator: coarse, passes } = coarsen(scope, fine, (nodes, halfway) =>
    extent?.windowOn(nodes, depth, halfway),
  );
  const below =
    Math.max(...coarse.nodes) > COARSEST_SIDE ? multigrid(scope, coarse, extent, depth + 1) : coarsest(coarse);
  return {
    update: [...passes, ...below.update],
    cycle: twoGrids(scope, fine, SCALARS, chebyshev(0.25), coarse, below),
  };
}

/** Two Jacobi sweeps with these weights are the Chebyshev polynomial for the eigenvalues from `least` to 1. */
export function chebyshev(least: number): number[] {
  return [1, -1].map((side) => 2 / (1 + least + (side * (1 - least)) / Math.SQRT2));
}

export function coarserAlong(nodes: readonly number[], axis: number): number[] {
  return nodes.with(axis, Math.floor(nodes[axis] / 2) + 1);
}

/** A V-cycle that smooths on a grid, before and after the cycle of the grid below. */
export function twoGrids(
  scope: Scope,
  fine: GridOperator,
  rows: Rows,
  weights: number[],
  coarse: Pick<GridOperator, 'nodes' | 'over'>,
  below: Multigrid,
): Multigrid['cycle'] {
  const size = product(fine.nodes);
  const coarseSide = scope.buffer('coarse residual', 4 * rows.words * product(coarse.nodes));
  const correction = scope.buffer('correction', 4 * rows.words * product(coarse.nodes));
  const work = scope.buffer('smoothed', 4 * rows.words * size);
  const pass = (kernel: string, shader: Snippet['shaders'][0], bind: Pass['bind'], over = fine.over ?? size): Pass => ({
    ...combine(fine.snippet, {
      shaders: [shader],
      bind,
      constants: { NEIGHBOURS: 3 ** fine.nodes.length, CORNERS: 2 ** fine.nodes.length },
    }),
    label: 'multigrid',
    kernel,
    over,
  });
  const coarseGrid = { nodes: inSpace(coarse.nodes, 1) };

  return (rightSide, result) => {
    const sweep = (weight: number, operand: DeviceBuffer, smoothed: DeviceBuffer): Pass =>
      pass('sweep', smoothShader, { smoothing: { weight }, rightSide, operand, smoothed });
    return [
      pass('sweepFromZero', smoothShader, { smoothing: { weight: weights[0] }, rightSide, smoothed: work }),
      sweep(weights[1], work, result),
      pass('findResidual', smoothShader, { rightSide, operand: result, smoothed: work }),
      pass(
        'restrictNode',
        transferShader,
        { coarseGrid, source: work, destination: coarseSide },
        coarse.over ?? product(coarse.nodes),
      ),
      ...below.cycle(coarseSide, correction),
      pass('addCorrection', transferShader, { coarseGrid, source: correction, destination: result }),
      sweep(weights[1], result, work),
      sweep(weights[0], work, result),
    ];
  };
}

/** P is a product over the axes, so the operator is coarsened along one at a time. */
function coarsen(
  scope: Scope,
  fine: GridOperator,
  windowOn: (nodes: number[], halfway: boolean) => GridOperator['over'],
): { operator: GridOperator; passes: Pass[] } {
  const dimensions = fine.nodes.length;
  const passes: Pass[] = [];
  let operator = fine;
  for (let axis = 0; axis < dimensions; axis++) {
    const nodes = coarserAlong(operator.nodes, axis);
    const count = product(nodes);
    const over = windowOn(nodes, axis < dimensions - 1) ?? count;
    // The entries, and then the smoothing scales.
    const bytes = 4 * (3 ** dimensions + 1) * count;
    const entries =
      axis === dimensions - 1 ? scope.buffer('coarse operator', bytes) : scope.scratch(axis % 2 ? 1 : 0, bytes);
    const constants = { AXIS: axis, LINES: 3 ** (dimensions - 1) };
    const own = {
      shaders: [coarsenShader],
      constants,
      bind: { coarsened: entries, coarseGrid: { nodes: inSpace(nodes, 1) } },
    };
    passes.push({ ...combine(operator.snippet, own), label: 'coarsen', kernel: 'coarsenNode', over });
    const grid = onGrid({ cells: nodes, min: [], spacing: [], periodic: false });
    operator = {
      nodes,
      over,
      snippet: combine(grid, SCALARS, {
        shaders: [stencilShader],
        constants: { ENTRIES: 3 ** dimensions },
        bind: { entries },
      }),
    };
  }
  return { operator, passes };
}

function coarsest({ snippet }: GridOperator): Multigrid {
  return {
    update: [],
    cycle: (rightSide, solved) => [
      {
        ...combine(snippet, { shaders: [coarsestShader], bind: { rightSide, solved } }),
        label: 'multigrid',
        kernel: 'solveCoarsest',
        over: 1,
        heavy: true,
      },
    ],
  };
}
