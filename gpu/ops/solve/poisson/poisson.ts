/**
 * Solves (a - Δ) u = f on a grid of any size, with Dirichlet conditions on curved boundaries. The discretisation is the
 * symmetric cut-cell scheme of Gibou, Fedkiw, Cheng and Kang (2002), and the solver is conjugate gradients,
 * preconditioned by one multigrid V-cycle.
 */
import assembleShader from '../../../../shaders/ops/solve/poisson/assemble.wgsl';
import cutShader from '../../../../shaders/ops/solve/poisson/cut-cells.wgsl';
import laplacianShader from '../../../../shaders/ops/solve/poisson/laplacian.wgsl';
import { kernelsOf, snippetOf } from '../../../core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../../core/grid.ts';
import { combine, type Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { conjugateGradients, type Solver, type StopRule } from '../krylov.ts';
import { Extent } from '../multigrid/extent.ts';
import { multigrid } from '../multigrid/multigrid.ts';
import { rowsOf } from '../rows.ts';

/** The equation (a - Δ) u = f, in cell units, outside two Dirichlet sets on which u is given. */
export interface PoissonProblem<Supplied extends string = never> {
  /** This is the first guess, and then the answer. It is 0 on the Dirichlet sets. */
  readonly solution: Field;
  /** If the box is open, u = 0 on its outermost nodes. Otherwise its sides have the Neumann condition of no flux. */
  readonly open: boolean;
  /** This says that the unknowns may fill only a small part of the grid. The solver then keeps to their bounding box. */
  readonly isCompact?: boolean;
  /**
   * This defines four functions of a node's index:
   * - `fn dirichletLevelSets(index: u32) -> vec2f`: for each set, a signed distance that is not negative inside it;
   * - `fn dirichletValues(index: u32) -> vec2f`: u on each set, near its boundary;
   * - `fn poissonAbsorption(index: u32) -> f32`: a;
   * - `fn poissonSource(index: u32) -> f32`: f.
   */
  readonly snippet: Snippet<Supplied>;
}

/** Binds shaders/ops/solve/poisson/cut-cells.wgsl, for kernels that need the gradient of the solution. */
export function cutCells<Supplied extends string>({
  solution,
  open,
  snippet,
}: PoissonProblem<Supplied>): Snippet<Supplied | 'grid' | 'DIMENSIONS' | 'PERIODIC' | 'OPEN'> {
  const cut = snippetOf(cutShader, { uses: [onGrid(inCellUnits(solution.grid))], constants: { OPEN: open } });
  return combine(snippet, cut);
}

export function solvePoisson(scope: Scope, problem: PoissonProblem, rule: StopRule): Solver {
  const { grid, buffer: solution } = problem.solution;
  const size = product(grid.cells);
  const diagonal = scope.buffer('diagonal', 4 * size);
  const rightSide = scope.buffer('right side', 4 * size);
  const assembly = kernelsOf(assembleShader, {
    label: 'assemble',
    uses: [cutCells(problem)],
    bind: { diagonal, rightSide, solution },
  });
  const operator = snippetOf(laplacianShader, {
    uses: [onGrid(inCellUnits(grid)), rowsOf(1)],
    constants: { OPEN: problem.open },
    bind: { diagonal },
    deferred: ['operand'],
  });
  const extent = problem.isCompact ? new Extent(scope, grid.cells, operator) : undefined;
  const within = extent?.windowOn(grid.cells, { depth: 0 });
  const { update, cycle } = multigrid(scope, { nodes: grid.cells, snippet: operator, over: within }, extent);
  const solver = conjugateGradients(scope, { size, within, operator, precondition: cycle }, rule)(rightSide, solution);
  const fitWindows = extent?.update ?? [];
  return { ...solver, tasks: [assembly.assembleRow(size), ...fitWindows, ...update, ...solver.tasks] };
}
