import type { BuildContext } from '../../core/run.ts';
import { scalar } from '../../core/state/variables.ts';
import { solveSeparately } from '../analysis/solve.ts';
import type { Buckling } from '../buckling/modes.ts';
import type { Responses } from '../optimisation/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { measureSolvedPart } from './measure.ts';
import type { AdjointParams } from './params.ts';

/** If no limit is given for the p-norm, it may be this many times that of the solid part. */
const DEFAULT_STRESS_RATIO = 1.25;
/** The drift is an integral controller with this gain, and this largest value. */
const DRIFT_GAIN = 0.1;
const MAX_DRIFT = 0.03;

export interface Constraints {
  /** These are the bounds on the responses, in the solver's units. */
  readonly bounds: Responses;
  /**
   * Smoothing and reinitialisation work against each update, so the designs drift outside the constraint g ≤ 0. This
   * learns that drift from the latest g, and gives the g that the update should be told of.
   */
  withDrift(constraintValue: number): number;
}

/** Finds the bounds. Some are multiples of the responses of the solid part, which fills the whole design domain. */
export async function constraintsOf(
  context: BuildContext<AdjointParams>,
  problem: Problem,
  buckling: Buckling | undefined,
): Promise<Constraints> {
  const { state, params } = context;
  const { solidCompliance, solidNorm, drift } = state.declare({
    solidCompliance: scalar(1, { lasts: 'untilEdited', above: 0 }),
    solidNorm: scalar(1, { lasts: 'untilEdited', above: 0 }),
    drift: scalar(0, { lasts: 'untilEdited' }),
  });
  if (!problem.lacks) {
    await state.initialise(() =>
      solveSeparately(context, problem, problem.maxFractions, async ({ scope }, solid) => {
        solidCompliance.value = await solid.compliance();
        solidNorm.value = (await measureSolvedPart(scope, solid, params)).norm;
      }),
    );
  }
  const bounds: Responses = { compliance: params.complianceLimit * solidCompliance.value };
  if (params.limits !== 'buckling') {
    bounds.stress = params.stressLimit / problem.scale.stress || DEFAULT_STRESS_RATIO * solidNorm.value;
  }
  if (buckling) bounds.buckling = buckling.invert(params.leastFactor);
  return {
    bounds,
    withDrift(constraintValue) {
      // A design that is far outside the constraint says nothing about the drift.
      if (constraintValue < MAX_DRIFT) {
        drift.value = Math.min(MAX_DRIFT, Math.max(0, drift.value + DRIFT_GAIN * constraintValue));
      }
      return constraintValue + drift.value;
    },
  };
}
