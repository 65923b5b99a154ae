/**
 * Geometric multigrid for an operator A with a vector of unknowns at each node, as in elasticity. The coarse operators
 * are the Galerkin products PᵀAP, with the linear interpolation P, and the coarsest is solved directly.
 */
import balanceShader from '../../../../shaders/ops/solve/multigrid/block-balance.wgsl';
import coarsenShader from '../../../../shaders/ops/solve/multigrid/block-coarsen.wgsl';
import findScalesShader from '../../../../shaders/ops/solve/multigrid/block-find-scales.wgsl';
import scalesShader from '../../../../shaders/ops/solve/multigrid/block-scales.wgsl';
import stencilShader from '../../../../shaders/ops/solve/multigrid/block-stencil.wgsl';
import { kernelsOf, snippetOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { inSpace, product } from '../../../core/grid.ts';
import type { Pass } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { rowsOf } from '../rows.ts';
import { denseSolve, NEGLIGIBLE_ROW_SUM } from './dense.ts';
import { coarserAlong, entriesBuffer, type GridOperator, type Multigrid, onNodes, vCycle } from './v-cycle.ts';

/**
 * A grid with no more unknowns than this is the last. It must be solved and not smoothed, and the larger it is the
 * better it sees thin bars: with 40 unknowns there, a slender design takes twice the iterations.
 */
const MAX_COARSEST_UNKNOWNS = 400;
const MIN_SMOOTHED_EIGENVALUE = 0.1;

/** A coarse operator, whose stencil is stored. */
interface CoarseOperator extends GridOperator {
  readonly entries: DeviceBuffer;
  /** These passes compute the entries from the multigrid level above. */
  readonly update: Pass[];
}

/** The operator's `entry` is a `Block`, and it need not define `smoothingScale`. */
export function blockMultigrid(scope: Scope, operator: GridOperator): Multigrid {
  const dimensions = operator.nodes.length;
  const rows = rowsOf(dimensions);
  const scales = scope.buffer('smoothing scales', 4 * rows.words * product(operator.nodes));
  const findScales = kernelsOf(findScalesShader, {
    label: 'coarsen',
    uses: [operator.snippet],
    constants: { NEIGHBOURS: 3 ** dimensions },
    bind: { foundScales: scales },
  }).findScale(product(operator.nodes), { heavy: true });
  const fine = { ...operator, snippet: snippetOf(scalesShader, { uses: [operator.snippet], bind: { scales } }) };

  const coarse = coarsen(scope, operator);
  const isCoarsest = dimensions * product(coarse.nodes) <= MAX_COARSEST_UNKNOWNS;
  const coarseSolver = isCoarsest
    ? denseSolve(scope, coarse.nodes, rows, coarse.entries)
    : blockMultigrid(scope, coarse);
  return {
    update: [findScales, ...coarse.update, ...coarseSolver.update],
    cycle: vCycle(scope, { fine, coarse, coarseSolver, rows, minSmoothedEigenvalue: MIN_SMOOTHED_EIGENVALUE }),
  };
}

/** P is a product over the axes, so the operator is coarsened along one axis at a time. */
function coarsen(scope: Scope, fine: GridOperator): CoarseOperator {
  const label = 'coarsen';
  const dimensions = fine.nodes.length;
  const rows = rowsOf(dimensions);
  const STORED_ENTRIES = (3 ** dimensions + 1) / 2;
  const blockBytes = 4 * rows.words * dimensions;
  const alongAxis = (operator: GridOperator, axis: number): CoarseOperator => {
    const nodes = coarserAlong(operator.nodes, axis);
    const entries = entriesBuffer(scope, blockBytes * STORED_ENTRIES * product(nodes), axis, dimensions);
    const galerkin = kernelsOf(coarsenShader, {
      label,
      uses: [operator.snippet],
      constants: { STORED_ENTRIES, AXIS: axis },
      bind: { coarsened: entries, coarseGrid: { nodes: inSpace(nodes, 1) } },
    });
    const snippet = snippetOf(stencilShader, {
      uses: [onNodes(nodes), rows],
      constants: { STORED_ENTRIES },
      bind: { entries },
      deferred: ['operand'],
    });
    return { nodes, snippet, entries, update: [galerkin.coarsenNode(product(nodes), { heavy: true })] };
  };

  let coarse = alongAxis(fine, 0);
  const update = [...coarse.update];
  for (let axis = 1; axis < dimensions; axis++) {
    coarse = alongAxis(coarse, axis);
    update.push(...coarse.update);
  }
  const balance = kernelsOf(balanceShader, {
    label,
    uses: [onNodes(coarse.nodes), rows],
    constants: { STORED_ENTRIES, NEGLIGIBLE_ROW_SUM },
    bind: { entries: coarse.entries },
  });
  return { ...coarse, update: [...update, balance.balanceNode(product(coarse.nodes))] };
}
