/**
 * The V-cycle that scalar and block multigrid share. It smooths by weighted Jacobi sweeps, and moves between grids by
 * linear interpolation P and its transpose. Coarse node i is fine node 2i. On a side of even length the last coarse
 * node lies outside the fine grid, which does no harm.
 */
import smoothShader from '../../../../shaders/ops/solve/multigrid/smooth.wgsl';
import transferShader from '../../../../shaders/ops/solve/multigrid/transfer.wgsl';
import { kernelsOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { type GridSnippet, inSpace, onGrid, product } from '../../../core/grid.ts';
import type { List, Pass, Task } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import type { Rows } from '../rows.ts';

/** A symmetric operator that couples each node of a box to its nearest neighbours. */
export interface GridOperator {
  readonly nodes: readonly number[];
  /**
   * Besides `rowTimesOperand`, this defines:
   * - `fn entry(node: vec3i, offset: vec3i) -> f32`, for a node in the grid. It is 0 if either end is no unknown.
   * - `fn smoothingScale(row: u32) -> f32`, which is at most 1 over the row's l1 norm, and 0 if it is no unknown.
   */
  readonly snippet: GridSnippet;
  /** Passes visit these nodes. By default they visit all. */
  readonly over?: number | List;
}

export interface Multigrid {
  /** These tasks make the coarse operators. Run them whenever the fine one has changed. */
  readonly update: Task[];
  /** Makes the passes of one V-cycle from a zero guess. */
  cycle(rightSide: DeviceBuffer, result: DeviceBuffer): Pass[];
}

/** One multigrid level, with the level below it. */
export interface TwoGrids {
  readonly fine: GridOperator;
  readonly coarse: GridOperator;
  readonly coarseSolver: Multigrid;
  readonly rows: Rows;
  /** The smoother damps the eigenvalues of the scaled operator from this one up to 1. */
  readonly minSmoothedEigenvalue: number;
}

/** Makes a V-cycle that smooths twice on the fine grid, both before and after the coarse-grid correction. */
export function vCycle(scope: Scope, grids: TwoGrids): Multigrid['cycle'] {
  const { fine, coarse, coarseSolver, rows } = grids;
  const label = 'multigrid';
  const fineNodes = fine.over ?? product(fine.nodes);
  const coarseNodes = coarse.over ?? product(coarse.nodes);
  const coarseResidual = scope.buffer('coarse residual', 4 * rows.words * product(coarse.nodes));
  const correction = scope.buffer('correction', 4 * rows.words * product(coarse.nodes));
  const work = scope.buffer('smoothed', 4 * rows.words * product(fine.nodes));
  const [firstWeight, secondWeight] = chebyshevWeights(grids.minSmoothedEigenvalue);
  const transfer = kernelsOf(transferShader, {
    label,
    uses: [fine.snippet],
    constants: { NEIGHBOURS: 3 ** fine.nodes.length, CORNERS: 2 ** fine.nodes.length },
    bind: { coarseGrid: { nodes: inSpace(coarse.nodes, 1) } },
  });

  return (rightSide, result) => {
    const jacobi = kernelsOf(smoothShader, { label, uses: [fine.snippet], bind: { rightSide } });
    const sweep = (weight: number, operand: DeviceBuffer, smoothed: DeviceBuffer): Pass =>
      jacobi.sweep(fineNodes, { bind: { smoothing: { weight }, operand, smoothed } });
    // The sweeps after the correction mirror those before it, which keeps the preconditioner symmetric.
    return [
      jacobi.sweepFromZero(fineNodes, { bind: { smoothing: { weight: firstWeight }, smoothed: work } }),
      sweep(secondWeight, work, result),
      jacobi.findResidual(fineNodes, { bind: { operand: result, smoothed: work } }),
      transfer.restrictNode(coarseNodes, { bind: { source: work, destination: coarseResidual } }),
      ...coarseSolver.cycle(coarseResidual, correction),
      transfer.addCorrection(fineNodes, { bind: { source: correction, destination: result } }),
      sweep(secondWeight, result, work),
      sweep(firstWeight, work, result),
    ];
  };
}

/** Two Jacobi sweeps with these weights apply the Chebyshev polynomial for the eigenvalues from `min` to 1. */
function chebyshevWeights(min: number): [number, number] {
  const spread = (1 - min) / Math.SQRT2;
  return [2 / (1 + min + spread), 2 / (1 + min - spread)];
}

export function coarserAlong(nodes: readonly number[], axis: number): number[] {
  return nodes.with(axis, Math.floor(nodes[axis] / 2) + 1);
}

/** Binds a grid of nodes that is used for its indices alone. */
export function onNodes(nodes: readonly number[]): GridSnippet {
  return onGrid({ cells: nodes, min: [], spacing: [], periodic: false });
}

/** Gives the buffer for an operator that has been coarsened up to `axis`. Only that of the last axis is kept. */
export function entriesBuffer(scope: Scope, bytes: number, axis: number, dimensions: number): DeviceBuffer {
  if (axis === dimensions - 1) return scope.buffer('coarse operator', bytes);
  return scope.scratch(axis % 2 === 0 ? 0 : 1, bytes);
}
