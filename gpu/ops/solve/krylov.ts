import controlShader from '../../../shaders/ops/solve/cg-control.wgsl';
import vectorsShader from '../../../shaders/ops/solve/cg-vectors.wgsl';
import dotShader from '../../../shaders/ops/solve/dot.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { combine, loopWhile, type Pass, type Snippet, type Task } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from '../reduce.ts';

/** A symmetric positive definite system A x = b. */
export interface LinearSystem {
  readonly size: number;
  /**
   * Defines `fn rowTimesOperand(row: u32) -> f32`, which reads the array `operand` of shaders/ops/solve/operand.wgsl.
   */
  readonly operator: Snippet;
  /** Passes that apply a symmetric approximation of the inverse of A. */
  precondition(residual: DeviceBuffer, result: DeviceBuffer): Pass[];
  readonly rightSide: DeviceBuffer;
  /** The first guess, and then the answer. */
  readonly solution: DeviceBuffer;
}

export interface StopRule {
  /**
   * On the error in the energy norm, whose square r.z estimates. The iteration that finds it met is still taken, since
   * its preconditioning is paid for, so the answer is better by the gain of one iteration.
   */
  readonly tolerance: number;
  /** A solve that takes more iterations raises a fault, as does one that breaks down. */
  readonly limit: number;
  readonly progress: DeviceBuffer;
}

export interface Solver {
  readonly tasks: Task[];
  /** How many the latest solve took. */
  iterations(): Promise<number>;
  /** Sets that count, for a run that is taken up again. */
  recall(iterations: number): void;
}

/** Preconditioned conjugate gradients, with its scalars and its stop flag on the GPU. */
export function conjugateGradients(
  scope: Scope,
  system: LinearSystem,
  { tolerance, limit, progress }: StopRule,
): Solver {
  const { size: over, operator, rightSide, solution } = system;
  const label = 'conjugate gradients';
  // The product A p is dead by the time the preconditioner runs, so the two share an array.
  const [residual, direction, work] = ['residual', 'direction', 'product'].map((name) => scope.buffer(name, 4 * over));
  const [state, alignment, curvature] = ['solver state', 'r.z', 'p.Ap'].map((name) => scope.buffer(name, 16));
  const vectors = (bind: Pass['bind']): Snippet => combine(operator, { shaders: [vectorsShader], bind });
  const control = (kernel: string): Pass => ({
    label,
    kernel,
    shaders: [controlShader],
    constants: OPERATOR_FAULTS,
    bind: { state, alignment, curvature, progress, rule: { threshold: tolerance ** 2, limit } },
    over: 1,
    heavy: true,
  });
  const dot = { shaders: [dotShader], bind: { left: residual, right: work } };
  const iteration = [
    ...system.precondition(residual, work),
    ...reduce(scope, { label, terms: dot, over, result: alignment }),
    { ...vectors({ state, alignment, work, direction }), label, kernel: 'turnDirection', over },
    ...reduce(scope, { label, terms: vectors({ operand: direction, work }), over, result: curvature }),
    { ...vectors({ alignment, curvature, work, direction, solution, residual }), label, kernel: 'descend', over },
    control('judge'),
  ];
  return {
    tasks: [
      { ...vectors({ operand: solution, rightSide, residual }), label, kernel: 'findResidual', over },
      control('begin'),
      loopWhile(state, iteration),
    ],
    recall: (iterations) => state.write(Uint32Array.of(0, iterations)),
    iterations: async () => (await state.readIntegers(2))[1],
  };
}
