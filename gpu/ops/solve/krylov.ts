import controlShader from '../../../shaders/ops/solve/cg-control.wgsl';
import descentShader from '../../../shaders/ops/solve/cg-descent.wgsl';
import vectorsShader from '../../../shaders/ops/solve/cg-vectors.wgsl';
import dotShader from '../../../shaders/ops/solve/dot.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { capacityOf, combine, type List, loopWhile, type Pass, type Snippet, type Task } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import { type Rows, rowsOf } from './rows.ts';

/** A symmetric positive definite matrix A. */
export interface LinearOperator {
  readonly size: number | List;
  /** The rows outside which all vectors are zero. Sums still take every row, so that they round alike. */
  readonly within?: number | List;
  /** By default each row is one number. */
  readonly rows?: Rows;
  /**
   * Defines `fn rowTimesOperand(row: u32) -> Row`, which reads the array `operand` of shaders/ops/solve/operand.wgsl.
   */
  readonly operator: Snippet;
  /** Passes that apply a symmetric approximation of the inverse of A. */
  precondition(residual: DeviceBuffer, result: DeviceBuffer): Pass[];
}

export interface StopRule {
  /**
   * What the tolerance bounds. `energy`, the default, is the error in the energy norm, whose square r.z estimates, and
   * `relativeEnergy` is that over the solution's own norm. The iteration that finds either met is still taken, since
   * its preconditioning is paid for. `relativeResidual` is |r| / |b|.
   */
  readonly on?: (typeof MEASURES)[number];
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

const MEASURES = ['energy', 'relativeEnergy', 'relativeResidual'] as const;

/**
 * Preconditioned conjugate gradients, with its scalars and its stop flag on the GPU. It makes a function that gives
 * the solver of A x = b, for any number of right sides. x is the first guess, and then the answer.
 *
 * Under a relative rule the steps are summed apart, so that a large guess does not round them away, and a solve that
 * fails leaves the guess as it was.
 */
export function conjugateGradients(
  scope: Scope,
  { size: over, within = over, rows = rowsOf(1), operator, precondition }: LinearOperator,
  { on = 'energy', tolerance, limit, progress }: StopRule,
): (rightSide: DeviceBuffer, solution: DeviceBuffer) => Solver {
  const label = 'conjugate gradients';
  const isRelative = on !== 'energy';
  // The product A p is dead by the time the preconditioner runs, so the two share an array.
  const residual = scope.buffer('residual', 4 * rows.words * capacityOf(over));
  const direction = scope.buffer('direction', 4 * rows.words * capacityOf(over));
  const work = scope.buffer('product', 4 * rows.words * capacityOf(over));
  const apart = scope.buffer('correction', 4 * rows.words * capacityOf(over));
  const alignment = scope.buffer('r.z', 16);
  const curvature = scope.buffer('p.Ap', 16);
  const norms = scope.buffer('norms', 16);
  const vectors = (bind: Pass['bind']): Snippet => combine(rows, operator, { shaders: [vectorsShader], bind });
  const descent = (bind: Pass['bind']): Snippet => combine(rows, { shaders: [descentShader], bind });
  const dot = combine(rows, { shaders: [dotShader], bind: { left: residual, right: work } });
  const turning = [...precondition(residual, work), ...reduce(scope, { label, terms: dot, over, result: alignment })];
  const bending = reduce(scope, { label, terms: vectors({ operand: direction, work }), over, result: curvature });

  return (rightSide, solution) => {
    const state = scope.buffer('solver state', 16);
    const control = (kernel: string): Pass => ({
      label,
      kernel,
      shaders: [controlShader],
      constants: { ...OPERATOR_FAULTS, MEASURE: MEASURES.indexOf(on) },
      bind: { state, alignment, curvature, norms, progress, rule: { threshold: tolerance ** 2, limit } },
      over: 1,
      heavy: true,
    });
    const stepping = { alignment, curvature, work, direction, residual, correction: isRelative ? apart : solution };
    const iteration = [
      ...turning,
      { ...vectors({ state, alignment, work, direction }), label, kernel: 'turnDirection', over: within },
      ...bending,
      ...(isRelative
        ? reduce(scope, { label, terms: descent({ ...stepping, rightSide, guess: solution }), over, result: norms })
        : [{ ...descent(stepping), label, kernel: 'descend', over: within }]),
      control('judge'),
    ];
    const adding = { ...descent({ state, correction: apart, guess: solution }), label, kernel: 'addCorrection', over };
    return {
      tasks: [
        { ...vectors({ operand: solution, rightSide, residual }), label, kernel: 'findResidual', over: within },
        control('begin'),
        loopWhile(state, iteration),
        ...(isRelative ? [adding] : []),
      ],
      recall: (iterations) => state.write(Uint32Array.of(0, iterations)),
      iterations: async () => (await state.readIntegers(2))[1],
    };
  };
}
