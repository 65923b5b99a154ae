import type { Gpu } from '../../../../../gpu/core/device.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { ELEMENT_RESPONSE } from '../../../../models/structures/analysis/solution.ts';
import type { StructureParams } from '../../../../models/structures/params.ts';
import { problemOf } from '../../../../models/structures/problem/problem.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { nearRelative, type Reading } from '../../../support/reading.ts';
import { sum } from '../../../support/statistics.ts';
import { centralDifference, withContext } from '../support/gradients.ts';
import { L_BRACKET, setupOf } from '../support/scenes.ts';

const HOLES = [
  [0.3, 0.3],
  [0.2, 0.7],
  [0.7, 0.22],
].map((center): Shape => ({ type: 'ball', center, radius: 0.09, role: 'void' }));

function stressGradientReadings(gpu: Gpu, stressExponent: number): Promise<Reading[]> {
  const setup = setupOf('level-set-topopt', L_BRACKET, { stressExponent }, HOLES);
  return withContext<StructureParams, Reading[]>(gpu, setup, async (context) => {
    const { scope } = context;
    const problem = await problemOf(context);
    const analysis = new Analysis(context, problem);
    const stressIntegralOf = async (densities: Float32Array): Promise<number> => {
      analysis.setFractions(densities);
      await scope.run([...analysis.solve, ...analysis.postprocess]);
      return (await analysis.measure()).stressNorm ** stressExponent;
    };
    const densities = problem.maxFractions.map((fraction) => 1e-3 + 0.999 * fraction);
    const stressIntegral = await stressIntegralOf(densities);
    await scope.run(analysis.planStressAdjoint());
    const bytes = await analysis.responses.read();
    const responses = Array.from(densities, (_, element) => ELEMENT_RESPONSE.unpack(bytes, element));
    const stressTerms = responses.map((response) => response.stressIntegral);
    const adjointProducts = responses.map((response) => response.adjointProduct);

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
