import balanceShader from '../../../../shaders/ops/solve/multigrid/block-balance.wgsl';
import coarsenShader from '../../../../shaders/ops/solve/multigrid/block-coarsen.wgsl';
import scalesShader from '../../../../shaders/ops/solve/multigrid/block-scales.wgsl';
import stencilShader from '../../../../shaders/ops/solve/multigrid/block-stencil.wgsl';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { inSpace, onGrid, product } from '../../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { rowsOf } from '../rows.ts';
import { denseSolve, ROUNDING } from './dense.ts';
import { chebyshev, coarserAlong, type GridOperator, type Multigrid, twoGrids } from './multigrid.ts';

/**
 * The most unknowns of the last grid. It must be solved and not smoothed, and the larger it is the better it sees thin
 * bars: with 40 unknowns there, a slender design takes twice the iterations.
 */
const COARSEST = 400;

/**
 * Multigrid for an operator with a vector at each node, as elasticity has. Its `entry` is a `Block`, and it need not
 * define `smoothingScale`.
 */
export function blockMultigrid(scope: Scope, fine: GridOperator): Multigrid {
  const dimensions = fine.nodes.length;
  const rows = rowsOf(dimensions);
  const constants = { STORED: (3 ** dimensions + 1) / 2 };
  const tools = ({ snippet }: GridOperator, bind: Pass['bind'], AXIS = 0): Snippet =>
    combine(snippet, { shaders: [coarsenShader], constants: { ...constants, AXIS }, bind });

  const scales = scope.buffer('smoothing scales', 4 * rows.words * product(fine.nodes));
  const passes: Pass[] = [
    {
      ...tools(fine, { foundScales: scales }),
      label: 'coarsen',
      kernel: 'findScale',
      over: product(fine.nodes),
      heavy: true,
    },
  ];
  let coarse = fine;
  const stages = fine.nodes.map((_, axis): DeviceBuffer => {
    const nodes = coarserAlong(coarse.nodes, axis);
    const bytes = 4 * rows.words * dimensions * constants.STORED * product(nodes);
    const entries =
      axis === dimensions - 1 ? scope.buffer('coarse operator', bytes) : scope.scratch(axis % 2 ? 1 : 0, bytes);
    const bind = { coarsened: entries, coarseGrid: { nodes: inSpace(nodes, 1) } };
    passes.push({
      ...tools(coarse, bind, axis),
      label: 'coarsen',
      kernel: 'coarsenNode',
      over: product(nodes),
      heavy: true,
    });
    const grid = onGrid({ cells: nodes, min: [], spacing: [], periodic: false });
    coarse = { nodes, snippet: combine(grid, rows, { shaders: [stencilShader], constants, bind: { entries } }) };
    const balancing = combine(grid, rows, {
      shaders: [balanceShader],
      constants: { ...constants, ROUNDING },
      bind: { entries },
    });
    if (axis === dimensions - 1)
      passes.push({ ...balancing, label: 'coarsen', kernel: 'balanceNode', over: product(nodes) });
    return entries;
  });

  const below =
    dimensions * product(coarse.nodes) > COARSEST
      ? blockMultigrid(scope, coarse)
      : denseSolve(scope, coarse.nodes, rows, stages[dimensions - 1]);
  const smoothable = { ...fine, snippet: combine(fine.snippet, { shaders: [scalesShader], bind: { scales } }) };
  return {
    update: [...passes, ...below.update],
    cycle: twoGrids(scope, smoothable, rows, chebyshev(0.1), coarse, below),
  };
}
