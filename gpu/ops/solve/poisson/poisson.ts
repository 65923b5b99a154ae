import assembleShader from '../../../../shaders/ops/solve/poisson/assemble.wgsl';
import cutShader from '../../../../shaders/ops/solve/poisson/cut-cells.wgsl';
import laplacianShader from '../../../../shaders/ops/solve/poisson/laplacian.wgsl';
import { snippetOf } from '../../../core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../../core/grid.ts';
import { combine, type Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { conjugateGradients, type Solver, type StopRule } from '../krylov.ts';
import { Extent } from '../multigrid/extent.ts';
import { multigrid } from '../multigrid/multigrid.ts';
import { rowsOf } from '../rows.ts';

/** (a - Laplacian) u = f, in cell units, outside two sets on which u is given. */
export interface PoissonProblem<Supplied extends string = never> {
  /** The first guess, and then the answer. It is 0 where u is given. */
  readonly solution: Field;
  /** Whether u is 0 on the outermost nodes. If not, nothing flows through the sides. */
  readonly open: boolean;
  /** Set if the unknowns may fill only a small part of the grid. The solver then keeps to the box round them. */
  readonly isCompact?: boolean;
  /**
   * Defines, for a node's index:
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

/**
 * Cut cells after Gibou, Fedkiw, Cheng and Kang (2002), solved by conjugate gradients with a V-cycle. Any size works.
 */
export function solvePoisson(scope: Scope, problem: PoissonProblem, rule: StopRule): Solver {
  const { grid, buffer: solution } = problem.solution;
  const size = product(grid.cells);
  const diagonal = scope.buffer('diagonal', 4 * size);
  const rightSide = scope.buffer('right side', 4 * size);
  const operator = combine(onGrid(inCellUnits(grid)), rowsOf(1), {
    shaders: [laplacianShader],
    constants: { OPEN: problem.open },
    bind: { diagonal },
  });
  const assembly = combine(cutCells(problem), { shaders: [assembleShader], bind: { diagonal, rightSide, solution } });
  const extent = problem.isCompact ? new Extent(scope, grid.cells, operator) : undefined;
  const within = extent?.windowOn(grid.cells, 0);
  const { update, cycle } = multigrid(scope, { nodes: grid.cells, snippet: operator, over: within }, extent);
  const solver = conjugateGradients(scope, { size, within, operator, precondition: cycle }, rule)(rightSide, solution);
  const assembling = { ...assembly, label: 'assemble', kernel: 'assembleRow', over: size };
  return { ...solver, tasks: [assembling, ...(extent?.update ?? []), ...update, ...solver.tasks] };
}
