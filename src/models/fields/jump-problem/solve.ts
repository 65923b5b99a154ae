import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { solvePoisson } from '../../../../gpu/ops/solve/poisson/poisson.ts';
import liftingShader from '../../../../shaders/models/fields/jump-problem/lifting.wgsl';
import loadsShader from '../../../../shaders/models/fields/jump-problem/loads.wgsl';
import problemShader from '../../../../shaders/models/fields/jump-problem/problem.wgsl';
import sidesShader from '../../../../shaders/models/fields/jump-problem/sides.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { placesOn } from '../../../scene/coefficient.ts';
import { PROBLEM_FUNCTIONS, type ProblemFunction } from './problem.ts';

export interface Method {
  /** The half-width of the smooth delta function, in cells. Without it, the elements are cut at the front. */
  readonly deltaWidth?: number;
  /** Whether the lifting carries the jump in slope, as well as that in value. */
  readonly liftsSlope: boolean;
  /** Whether the level set is a distance in cells. If it is not, it must lie between -1 and 1 near the front. */
  readonly isDistance: boolean;
}

export interface JumpSolution {
  /** Each node has the value of its own side. */
  readonly solution: Field;
  /** Each side's solution is continued to all the corners of the elements that the front cuts. */
  readonly inside: Field;
  readonly outside: Field;
  readonly solverSteps: number;
  /** This binds the level set, the lifting and the problem's functions. */
  readonly lifting: SnippetOf<typeof liftingShader>;
}

/** Gives the snippet that defines one of the problem's functions in WGSL. */
type FunctionSnippets = (name: ProblemFunction) => Snippet;

/** No element is longer than this many cells, which is more than the diagonal of a cube. */
const MAX_ELEMENT_SIZE = 1.8;

const NOT_FINITE =
  'params: a jump near the front, a source or the value on a wall is not a finite number. Mend its formula there, as with max or if.';

/**
 * The method of Discacciati, Quarteroni and Quinodoz (2010). φ is the signed distance to the front Γ, H is 1 outside
 * and 0 inside, and B_i is the linear basis function of node i. The source f, the jumps g and j, and the normal n are
 * those of build.ts, and a subscript i gives a value at node i.
 *
 *     lift        α_i = g_i + φ_i (j_i - ∇g_i·n_i), which defines the lifting T = Σ α_i (H - H_i) B_i
 *     assemble    b_m = ∫ f B_m - ∫_Γ j B_m - ∫ ∇T·∇B_m, with the last integral taken over each side apart
 *     solve       -ΔU = b for the continuous part U, with the usual matrix, since only b knows of the front
 *     split       u = U + T, which is U_i - H_i α_i inside and α_i more outside
 *
 * The nodes are the centres of the level set's grid, and the outermost are on the walls.
 */
export async function solveJumpProblem(
  scope: Scope,
  levelSet: Field,
  functions: FunctionSnippets,
  method: Method,
): Promise<JumpSolution> {
  const { grid } = levelSet;
  const nodeCount = product(grid.cells);
  const solution = createField(scope, 'solution', grid);
  const inside = createField(scope, 'inside', grid);
  const outside = createField(scope, 'outside', grid);
  const loads = scope.buffer('loads', 4 * nodeCount);
  const lifting = bindLifting(scope, levelSet, functions, method);
  const assembly = kernelsOf(loadsShader, {
    label: 'lifting',
    uses: [lifting],
    constants: { IS_SMOOTH: method.deltaWidth !== undefined },
    bind: { loads },
  });
  const sides = kernelsOf(sidesShader, {
    label: 'lifting',
    uses: [lifting],
    bind: { solution: solution.buffer, inside: inside.buffer, outside: outside.buffer },
  });
  const progress = createProgress(scope);
  const problem = { solution, open: true, snippet: snippetOf(problemShader, { bind: { loads } }) };
  const solver = solvePoisson(scope, problem, { on: 'relativeEnergy', tolerance: 2e-7, limit: 100, progress });

  await scope.run([
    assembly.findLifting(nodeCount),
    assembly.assembleLoad(nodeCount),
    ...solver.tasks,
    sides.splitSides(nodeCount),
  ]);
  if (!(await hasSolved(progress))) throw new InputError(NOT_FINITE);
  return { solution, inside, outside, lifting, solverSteps: await solver.iterations() };
}

function bindLifting(
  scope: Scope,
  { grid, buffer: levelSet }: Field,
  functions: FunctionSnippets,
  { deltaWidth = 0, liftsSlope, isDistance }: Method,
): SnippetOf<typeof liftingShader> {
  return snippetOf(liftingShader, {
    uses: [onGrid(inCellUnits(grid)), placesOn(grid), combine(...PROBLEM_FUNCTIONS.map(functions))],
    constants: { IS_DISTANCE: isDistance },
    bind: {
      levelSet,
      nodalJumps: scope.buffer('lifting', 4 * product(grid.cells)),
      method: {
        cellSize: Math.max(...grid.spacing),
        bandWidth: Math.min(deltaWidth + MAX_ELEMENT_SIZE, BAND_WIDTH),
        deltaWidth,
        slopeWeight: Number(liftsSlope),
      },
    },
  });
}
