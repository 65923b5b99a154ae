/**
 * Geometric multigrid for an operator A with one unknown at each node. The coarse operators are the Galerkin products
 * PᵀAP, with the linear interpolation P, so they see a boundary however thin or ragged it is.
 */
import coarsenShader from '../../../../shaders/ops/solve/multigrid/coarsen.wgsl';
import coarsestShader from '../../../../shaders/ops/solve/multigrid/coarsest.wgsl';
import stencilShader from '../../../../shaders/ops/solve/multigrid/stencil.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../../core/bind.ts';
import { inSpace, product } from '../../../core/grid.ts';
import type { Pass } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { rowsOf } from '../rows.ts';
import type { Extent } from './extent.ts';
import { coarserAlong, entriesBuffer, type GridOperator, type Multigrid, onNodes, vCycle } from './v-cycle.ts';

/** A grid with no more nodes than this along any side is the last. */
const MAX_COARSEST_SIDE = 3;
const MIN_SMOOTHED_EIGENVALUE = 0.25;
const SCALARS = rowsOf(1);

/** A coarse operator, whose stencil is stored. */
interface CoarseOperator extends GridOperator {
  readonly snippet: SnippetOf<typeof stencilShader, 'operand'>;
  /** These passes compute the stencil from the multigrid level above. */
  readonly update: Pass[];
}

/** With an `extent`, the coarse grids are visited only within it. `depth` counts the levels down to the next grid. */
export function multigrid(scope: Scope, fine: GridOperator, extent?: Extent, depth = 1): Multigrid {
  const coarse = coarsen(scope, fine, extent, depth);
  const isCoarsest = Math.max(...coarse.nodes) <= MAX_COARSEST_SIDE;
  const coarseSolver = isCoarsest ? gaussSeidel(coarse) : multigrid(scope, coarse, extent, depth + 1);
  return {
    update: [...coarse.update, ...coarseSolver.update],
    cycle: vCycle(scope, { fine, coarse, coarseSolver, rows: SCALARS, minSmoothedEigenvalue: MIN_SMOOTHED_EIGENVALUE }),
  };
}

/** P is a product over the axes, so the operator is coarsened along one axis at a time. */
function coarsen(scope: Scope, fine: GridOperator, extent: Extent | undefined, depth: number): CoarseOperator {
  const dimensions = fine.nodes.length;
  const stencilSize = 3 ** dimensions;
  const alongAxis = (operator: GridOperator, axis: number): CoarseOperator => {
    const nodes = coarserAlong(operator.nodes, axis);
    const over = extent?.windowOn(nodes, { depth, isHalfway: axis < dimensions - 1 }) ?? product(nodes);
    // The array holds the entries, and then the smoothing scales.
    const entries = entriesBuffer(scope, 4 * (stencilSize + 1) * product(nodes), axis, dimensions);
    const galerkin = kernelsOf(coarsenShader, {
      label: 'coarsen',
      uses: [operator.snippet],
      constants: { AXIS: axis, LINES: stencilSize / 3 },
      bind: { coarsened: entries, coarseGrid: { nodes: inSpace(nodes, 1) } },
    });
    const snippet = snippetOf(stencilShader, {
      uses: [onNodes(nodes), SCALARS],
      constants: { ENTRIES: stencilSize },
      bind: { entries },
      deferred: ['operand'],
    });
    return { nodes, over, snippet, update: [galerkin.coarsenNode(over)] };
  };

  let coarse = alongAxis(fine, 0);
  for (let axis = 1; axis < dimensions; axis++) {
    const coarser = alongAxis(coarse, axis);
    coarse = { ...coarser, update: [...coarse.update, ...coarser.update] };
  }
  return coarse;
}

function gaussSeidel({ snippet }: CoarseOperator): Multigrid {
  const kernels = kernelsOf(coarsestShader, { label: 'multigrid', uses: [snippet] });
  return { update: [], cycle: (rightSide, solved) => [kernels.solveCoarsest(1, { bind: { rightSide, solved } })] };
}
