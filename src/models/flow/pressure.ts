import { kernelsOf } from '../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../gpu/core/grid.ts';
import type { Pass } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import type { Solver } from '../../../gpu/ops/solve/krylov.ts';
import { cutCells, type PoissonProblem, solvePoisson } from '../../../gpu/ops/solve/poisson/poisson.ts';
import pressureShader from '../../../shaders/models/flow/pressure.wgsl';
import type { BuildContext } from '../core/run.ts';
import { iterationCount } from '../core/state/operators.ts';

/** The solver's tolerance suits a pressure of order 1, in cell units. The last iteration leaves about a tenth of it. */
const TOLERANCE = 1e-3;

/** Plans the solve for the pressure, by multigrid-preconditioned conjugate gradients from the pressure before. */
export function pressureSolver(
  { scope, params, state, progress }: BuildContext<{ solverLimit: number }>,
  problem: PoissonProblem,
): Solver {
  const solver = solvePoisson(scope, problem, { tolerance: TOLERANCE, limit: params.solverLimit, progress });
  state.declare({ solverSteps: iterationCount(solver) });
  return solver;
}

/**
 * Gives a problem's solution as a field, times `scale` and with the Dirichlet values filled in. `prepare` runs before
 * those values are read.
 */
export function pressureField(
  scope: Scope,
  problem: PoissonProblem,
  { scale = 1, prepare = [] }: { scale?: number; prepare?: readonly Pass[] } = {},
): Field {
  const { grid, buffer: pressures } = problem.solution;
  const shown = createField(scope, 'pressure', grid);
  const kernels = kernelsOf(pressureShader, {
    label: 'pressure',
    uses: [cutCells(problem)],
    bind: { pressures, shown: shown.buffer, units: { scale } },
  });
  return { ...shown, refresh: [...prepare, kernels.showPressure(product(grid.cells))] };
}
