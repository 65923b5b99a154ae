/**
 * Solves A x = b, for a symmetric positive definite A, by preconditioned conjugate gradients. With the residual
 * r = b - A x, the preconditioner M and the search direction p, each iteration is
 *
 *     z = M r,   ρ = r·z,   p = z + (ρ / ρ_previous) p,   α = ρ / p·Ap,   x += α p,   r -= α A p.
 *
 * The scalars and the stop flag stay on the GPU.
 */
import controlShader from '../../../shaders/ops/solve/cg-control.wgsl';
import descentShader from '../../../shaders/ops/solve/cg-descent.wgsl';
import vectorsShader from '../../../shaders/ops/solve/cg-vectors.wgsl';
import dotShader from '../../../shaders/ops/solve/dot.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { capacityOf, type List, loopWhile, type Pass, type Snippet, type Task } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import { reduce } from '../basic/reduce.ts';
import { type Rows, rowsOf } from './rows.ts';

/** A symmetric positive definite matrix A. */
export interface LinearOperator {
  readonly size: number | List;
  /** All vectors are zero outside these rows. Sums still take every row, so that they round alike. */
  readonly within?: number | List;
  /** By default each row is one number. */
  readonly rows?: Rows;
  /** This defines `fn rowTimesOperand(row: u32) -> Row`, which reads `operand` of shaders/ops/solve/operand.wgsl. */
  readonly operator: Snippet;
  /** Makes the passes that apply a symmetric approximation of the inverse of A. */
  precondition(residual: DeviceBuffer, result: DeviceBuffer): Pass[];
}

export interface StopRule {
  /**
   * The tolerance bounds this quantity. `energy`, the default, is the error in the energy norm, whose square r·z
   * estimates, and `relativeEnergy` is that over the solution's own norm. The iteration that finds either met is still
   * taken, since its preconditioning is paid for. `relativeResidual` is |r| / |b|.
   */
  readonly on?: 'energy' | 'relativeEnergy' | 'relativeResidual';
  readonly tolerance: number;
  /** A solve that takes more iterations raises a fault, as does one that breaks down. */
  readonly limit: number;
  readonly progress: DeviceBuffer;
}

export interface Solver {
  readonly tasks: Task[];
  /** Reads how many iterations the latest solve took. */
  iterations(): Promise<number>;
  /** Sets that count, for a run that is resumed. */
  recall(iterations: number): void;
}

const SOLVER_STATE = structOf(controlShader, 'SolverState');

/**
 * Returns a function that makes the solver for one right side b. Its `solution` is the first guess, and then the
 * answer. All the solvers share their work vectors.
 *
 * Under a relative rule the steps are summed apart from the guess, so that a large guess does not round them away, and
 * a solve that fails leaves the guess as it was.
 */
export function conjugateGradients(
  scope: Scope,
  system: LinearOperator,
  stopRule: StopRule,
): (rightSide: DeviceBuffer, solution: DeviceBuffer) => Solver {
  const { size, within = size, rows = rowsOf(1), operator, precondition } = system;
  const { on = 'energy', tolerance, limit, progress } = stopRule;
  const label = 'conjugate gradients';
  const isRelative = on !== 'energy';

  const vectorBytes = 4 * rows.words * capacityOf(size);
  const residual = scope.buffer('residual', vectorBytes);
  const direction = scope.buffer('direction', vectorBytes);
  // The product A p is no longer needed when the preconditioner runs, so z shares its array.
  const work = scope.buffer('product', vectorBytes);
  const summedSteps = scope.buffer('correction', vectorBytes);
  const residualProduct = scope.buffer('r.z', 16);
  const curvature = scope.buffer('p.Ap', 16);
  const norms = scope.buffer('norms', 16);

  const sum = (terms: Snippet, result: DeviceBuffer): Pass[] => reduce(scope, { label, terms, over: size, result });
  const applyPreconditioner = precondition(residual, work);
  const findResidualProduct = sum(
    snippetOf(dotShader, { uses: [rows], bind: { left: residual, right: work } }),
    residualProduct,
  );
  const findCurvature = sum(
    snippetOf(vectorsShader, { functions: ['term'], uses: [rows, operator], bind: { operand: direction, work } }),
    curvature,
  );

  return (rightSide, solution) => {
    const state = scope.buffer('solver state', SOLVER_STATE.bytes);
    const control = kernelsOf(controlShader, {
      label,
      constants: OPERATOR_FAULTS,
      bind: {
        state,
        residualProduct,
        curvature,
        norms,
        progress,
        rule: { squaredTolerance: tolerance ** 2, maxIterations: limit },
      },
    });
    const vectors = kernelsOf(vectorsShader, {
      label,
      uses: [rows, operator],
      bind: { state, residualProduct, rightSide, residual, direction, work, operand: solution },
    });
    const descentArrays = snippetOf(descentShader, {
      uses: [rows],
      bind: {
        state,
        residualProduct,
        curvature,
        rightSide,
        direction,
        work,
        residual,
        guess: solution,
        correction: isRelative ? summedSteps : solution,
      },
    });
    const descent = kernelsOf(descentShader, { label, uses: [descentArrays] });
    // A relative rule needs norms, whose terms take the step as they are summed.
    const takeStep = isRelative ? sum(descentArrays, norms) : [descent.descend(within)];
    const testConvergence = {
      energy: control.testEnergy,
      relativeEnergy: control.testRelativeEnergy,
      relativeResidual: control.testRelativeResidual,
    }[on];

    const iteration = [
      ...applyPreconditioner,
      ...findResidualProduct,
      vectors.updateDirection(within),
      ...findCurvature,
      ...takeStep,
      testConvergence(1),
    ];
    const tasks: Task[] = [vectors.findResidual(within), control.beginSolve(1), loopWhile(state, iteration)];
    if (isRelative) tasks.push(descent.addCorrection(size));
    return {
      tasks,
      iterations: async () => SOLVER_STATE.unpack(await state.read()).iterations,
      recall: (iterations) =>
        state.write(SOLVER_STATE.pack({ running: 0, iterations, previousResidualProduct: 0, hasConverged: 0 })),
    };
  };
}
