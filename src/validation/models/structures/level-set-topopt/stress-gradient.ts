import type { Gpu } from '../../../../../gpu/core/device.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { RESPONSE_WORDS } from '../../../../models/structures/analysis/solution.ts';
import type { StructureParams } from '../../../../models/structures/declaration/structure.ts';
import { problemOf } from '../../../../models/structures/problem/problem.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { nearRelative, type Reading } from '../../../support/reading.ts';
import { sum } from '../../../support/statistics.ts';
import { centralDifference, withContext } from '../support/gradients.ts';
import { L_BRACKET, setupOf } from '../support/scenes.ts';

/** These are the offsets in a `Response` of an element's term of G, and of its adjoint product w.K0 u. */
const STRESS_TERM = 3;
const ADJOINT_PRODUCT = 4;

const HOLES = [
  [0.3, 0.3],
  [0.2, 0.7],
  [0.7, 0.22],
].map((center): Shape => ({ type: 'ball', center, radius: 0.09, role: 'void' }));

function stressGradientReadings(gpu: Gpu, stressExponent: number): Promise<Reading[]> {
  const setup = setupOf('level-set-topopt', L_BRACKET, { stressExponent }, HOLES);
  return withContext<StructureParams, Reading[]>(gpu, setup, async (context) => {
    const { scope, params, progress } = context;
    const problem = await problemOf(context);
    const analysis = new Analysis(scope, problem, params, progress);
    const stressIntegralOf = async (densities: Float32Array): Promise<number> => {
      analysis.setShares(densities);
      await scope.run([...analysis.solve, ...analysis.respond]);
      return (await analysis.measure()).stressNorm ** stressExponent;
    };
    const densities = problem.room.map((share) => 1e-3 + 0.999 * share);
    const stressIntegral = await stressIntegralOf(densities);
    await scope.run(analysis.findCouplings);
    const responses = await analysis.responses.readFloats(RESPONSE_WORDS * densities.length);
    const stressTerms = responses.filter((_, word) => word % RESPONSE_WORDS === STRESS_TERM);
    const adjointProducts = responses.filter((_, word) => word % RESPONSE_WORDS === ADJOINT_PRODUCT);

    const total = sum(stressTerms);
    const degree = -sum(densities.map((density, element) => density * adjointProducts[element])) / total;
    const relativeGradient = densities.map(
      (density, element) => ((stressExponent * stressTerms[element]) / density + adjointProducts[element]) / total,
    );
    // All the cut elements are perturbed at once, each in the direction in which G rises, so that f32 can see the change.
    const perturbation = densities.map((density, element) =>
      density > 0.2 && density < 0.9 ? 0.02 * Math.sign(relativeGradient[element]) : 0,
    );
    const predictedChange = sum(relativeGradient.map((gradient, element) => gradient * perturbation[element]));
    const change = await centralDifference(
      (size) => stressIntegralOf(densities.map((density, element) => density + size * perturbation[element])),
      1,
    );
    return [
      nearRelative('sum of ρ w.K0 u over -G', degree, stressExponent, 0.01),
      nearRelative('relative change of G, by the adjoint', predictedChange, change / stressIntegral, 0.01),
    ];
  });
}

export const stressGradientChecks = [2, 6].map(
  (stressExponent): Check => ({
    name: `the adjoint of the stress integral G, b = ${stressExponent}`,
    source: [
      'Closed form: G has degree b in the displacements u, so with the adjoint w the sum of ρ w.K0 u is -bG.',
      'Consistency: the gradient agrees with central differences.',
    ],
    run: (gpu) => stressGradientReadings(gpu, stressExponent),
  }),
);
