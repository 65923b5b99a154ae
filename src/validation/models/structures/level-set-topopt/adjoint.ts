import { createProgress } from '../../../../../gpu/core/progress.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { loadModel } from '../../../../models/registry.ts';
import { Analysis } from '../../../../models/structures/analysis.ts';
import type { StructureParams } from '../../../../models/structures/family.ts';
import { problemOf } from '../../../../models/structures/problem.ts';
import { RESPONSE_WORDS } from '../../../../models/structures/solution.ts';
import { withDefaults } from '../../../../scene/declaration.ts';
import type { Shape } from '../../../../scene/scene.ts';
import { Drawing } from '../../../../scene/shapes/drawing.ts';
import { type Check, nearly } from '../../../support/check.ts';
import { L_BRACKET } from '../support/tools.ts';

/** Where the power and the coupling are in a `Response`. */
const POWER = 3;
const COUPLING = 4;
const HOLES = [
  [0.3, 0.3],
  [0.2, 0.7],
  [0.7, 0.22],
].map((center): Shape => ({ type: 'ball', center, radius: 0.09, role: 'void' }));

export const adjointChecks = [2, 6].map(
  (stressExponent): Check => ({
    name: `the adjoint of the stress integral G, b = ${stressExponent}`,
    source: 'G has degree b in the displacements, so the sum of ρ w.K0 u is -bG; and central differences',
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const { domain, shapes = [] } = L_BRACKET;
        const given = { ...L_BRACKET.params, stressExponent, accuracy: 'tight' };
        const params = withDefaults(await loadModel('level-set-topopt'), domain, given) as StructureParams;
        const problem = await problemOf({
          scope,
          domain,
          params,
          drawn: new Drawing(gpu, domain, [...shapes, ...HOLES]),
        });
        const analysis = new Analysis(scope, problem, params, createProgress(scope));
        const integralOf = async (densities: Float32Array): Promise<number> => {
          analysis.setShares(densities);
          await scope.run([...analysis.solve, ...analysis.respond]);
          return (await analysis.measure()).stressNorm ** stressExponent;
        };
        const densities = problem.room.map((share) => 1e-3 + 0.999 * share);
        const integral = await integralOf(densities);
        await scope.run(analysis.findCouplings);
        const responses = await analysis.responses.readFloats(RESPONSE_WORDS * densities.length);
        const powers = responses.filter((_, at) => at % RESPONSE_WORDS === POWER);
        const couplings = responses.filter((_, at) => at % RESPONSE_WORDS === COUPLING);
        const total = powers.reduce((sum, power) => sum + power, 0);

        // All the cut elements are nudged at once, each in the direction in which G rises, so that f32 can see the change.
        const slopes = densities.map(
          (density, element) => ((stressExponent * powers[element]) / density + couplings[element]) / total,
        );
        const nudges = densities.map((density, element) =>
          density > 0.2 && density < 0.9 ? 0.02 * Math.sign(slopes[element]) : 0,
        );
        const nudged = (times: number): Promise<number> =>
          integralOf(densities.map((density, element) => density + times * nudges[element]));
        return [
          nearly(
            'the sum over -G',
            densities.reduce((sum, density, element) => sum - density * couplings[element], 0) / total,
            stressExponent,
            0.01,
          ),
          nearly(
            'relative change of G',
            slopes.reduce((sum, slope, element) => sum + slope * nudges[element], 0),
            ((await nudged(1)) - (await nudged(-1))) / (2 * integral),
            0.01,
          ),
        ];
      }),
  }),
);
