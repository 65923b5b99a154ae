import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { searchThreshold } from '../../../../gpu/ops/threshold/search.ts';
import controlShader from '../../../../shaders/models/structures/density-topopt/control.wgsl';
import updateShader from '../../../../shaders/models/structures/density-topopt/update.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { searchedThreshold } from '../../core/state/operators.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { DensityFilter } from '../design/filter.ts';
import type { Heaviside } from './heaviside.ts';
import type { DensityParams } from './params.ts';

/** No variable changes by more than this in a step. Stress is far less linear in the density than compliance is. */
const MOVE_LIMITS = { compliance: 0.2, stress: 0.03 };

interface Update {
  readonly design: DeviceBuffer;
  readonly sensitivities: DeviceBuffer;
  readonly filter: DensityFilter;
  readonly heaviside: Heaviside;
  /** This receives the updated design. */
  readonly next: DeviceBuffer;
  /** This is set once the design has converged at the final β. */
  readonly isDone: DeviceBuffer;
}

/** Updates the design by the optimality criteria, and then tests for convergence and advances the continuation of β. */
export function optimalityCriteria(
  { scope, state, params }: BuildContext<DensityParams>,
  { problem, totals }: Analysis,
  { design, sensitivities, filter, heaviside, next, isDone }: Update,
): Pass[] {
  // Λ is held as a number between 0 and 1, on the logarithmic scale of optimisation/optimality-criteria.wgsl.
  const { lagrangeMultiplier } = state.declare({
    lagrangeMultiplier: searchedThreshold(0.5, { lasts: 'untilEdited', storedAs: 'level' }),
  });
  const { continuation, finalBeta } = heaviside;
  const weightedSums = scope.buffer('sums of x times the sensitivities', 16);
  // This is the target of the linearised volume, which is the sum of x dV/dx.
  const targetVolume = scope.buffer('target volume', 16);
  const maxChange = scope.buffer('largest change', 16);
  const label = 'update';
  const over = problem.layout.elementCount;
  const update = snippetOf(updateShader, {
    functions: ['weightedSumTerms', 'volumeTerms', 'applyUpdate'],
    constants: { MOVE_LIMIT: MOVE_LIMITS[params.objective] },
    bind: { design, sensitivities, elements: filter.elements, continuation, weightedSums, lagrangeMultiplier, next },
  });
  const goal = { volume: params.volumeFraction * problem.domainVolume, finalBeta };
  const control = kernelsOf(controlShader, {
    label,
    bind: { goal, totals, weightedSums, maxChange, continuation, targetVolume, isDone },
  });
  return [
    ...reduce(scope, { label, terms: termsBy(update, 'weightedSumTerms'), over, result: weightedSums }),
    control.setTargetVolume(1),
    ...searchThreshold(scope, {
      threshold: lagrangeMultiplier,
      volume: targetVolume,
      terms: termsBy(update, 'volumeTerms'),
      over,
    }),
    ...reduce(scope, { label, terms: termsBy(update, 'applyUpdate'), over, result: maxChange, operation: 'max' }),
    control.testConvergence(1),
  ];
}
