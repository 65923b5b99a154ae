import type { Gpu } from '../../../../../gpu/core/device.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import { Analysis } from '../../../../models/structures/analysis.ts';
import { bucklingOf } from '../../../../models/structures/buckling.ts';
import { bucklingResponse } from '../../../../models/structures/buckling-response.ts';
import { materialOf } from '../../../../models/structures/buckling-topopt/material.ts';
import type { BucklingTopoptParams } from '../../../../models/structures/buckling-topopt/model.ts';
import { solveFirst } from '../../../../models/structures/first-solve.ts';
import { Goals } from '../../../../models/structures/goals.ts';
import { problemOf } from '../../../../models/structures/problem.ts';
import type { Params } from '../../../../scene/scene.ts';
import { atMost, type Check, near, nearly, type Reading, within } from '../../../support/check.ts';
import { simulate } from '../../../support/simulate.ts';
import { differenceOf, withContext } from '../support/gradients.ts';
import { column, SMALL_COLUMN_STAGES, setupOf, strut } from '../support/tools.ts';

const CELLS = [48, 16];
const WAVY = Float32Array.from(
  { length: CELLS[0] * CELLS[1] },
  (_, element) =>
    0.6 + 0.3 * Math.sin(0.4 * (element % CELLS[0]) + 0.2) * Math.cos(0.5 * Math.floor(element / CELLS[0]) + 0.1),
);

/** The slopes of the buckling and of the compliance of a wavy strut by its variables, and both after any change. */
function onWavyStrut(
  gpu: Gpu,
  given: Params,
  read: (slopes: Float32Array, after: (change: (element: number) => number) => Promise<number[]>) => Promise<Reading[]>,
): Promise<Reading[]> {
  return withContext<BucklingTopoptParams, Reading[]>(
    gpu,
    setupOf('buckling-topopt', strut(CELLS, 1 / 16), given),
    async (context) => {
      const { scope, params, progress } = context;
      const analysis = new Analysis(scope, await problemOf(context), params, progress);
      const buckling = await bucklingOf(scope, analysis, analysis.relaxations, params);
      const response = await bucklingResponse(scope, analysis, buckling, params.bucklingModes);
      const goals = new Goals(scope, analysis, { buckling: response.partials });
      const design = scope.buffer('densities', WAVY);
      const material = await materialOf(scope, analysis, goals, design, params);
      const after = async (change: (element: number) => number): Promise<number[]> => {
        design.write(WAVY.map((density, element) => density + change(element)));
        await material.realise(0);
        await solveFirst(context, analysis);
        await buckling.solve();
        // So soft a maximum gives every mode some weight.
        return [1 / buckling.invert(await response.assess(10, 1)), await analysis.compliance()];
      };
      await after(() => 0);
      goals.judge({ buckling: 1, compliance: 1 }, 'buckling', buckling.invert(1), { compliance: 1 }, 1);
      await response.derive();
      await material.findSlopes();
      return read(await material.slopes.readFloats(2 * WAVY.length), after);
    },
  );
}

export const checks: Check[] = [
  {
    name: 'the gradient of the first eigenvalue',
    source: 'a direct eigensolve in f64; and μ has degree -3 in the densities',
    run: (gpu) =>
      onWavyStrut(gpu, { bucklingModes: 1, projection: 'none', filterRadius: 1 / 16 }, async (slopes, after) => {
        const [mu] = await after(() => 0);
        const expected = [
          [0, 0, -9.39974],
          [10, 8, -0.533901],
          [24, 15, -6.8908],
        ];
        return [
          nearly('first factor', 1 / mu, 3.77449e-3, 1e-3),
          ...expected.map(([x, y, slope]) =>
            nearly(`slope at (${x}, ${y})`, slopes[2 * (CELLS[0] * y + x)], slope, 0.01),
          ),
          nearly(
            'sum of density times slope',
            WAVY.reduce((sum, density, element) => sum + density * slopes[2 * element], 0),
            -3 * mu,
            0.005,
          ),
        ];
      }),
  },
  {
    name: 'the gradients of three modes and of the compliance, through the filter and the projection',
    source: 'central differences',
    run: (gpu) =>
      onWavyStrut(gpu, { bucklingModes: 3, sharpness: [4, 4, 1, 1, 0] }, async (slopes, after) => {
        const direction = (element: number): number => 0.3 + Math.cos(0.011 * element ** 1.2);
        const readings = [];
        for (const [index, name] of ['aggregate', 'compliance'].entries()) {
          const slope = WAVY.reduce((sum, _, element) => sum + direction(element) * slopes[2 * element + index], 0);
          const response = async (size: number): Promise<number> =>
            (await after((element) => size * direction(element)))[index];
          readings.push(nearly(name, slope, await differenceOf(response, 0.004), 0.01));
        }
        return readings;
      }),
  },
  {
    name: 'the small column, made light and then stable',
    source: 'the same two stages in f64',
    full: true,
    run: (gpu) =>
      simulate(gpu, setupOf('buckling-topopt', column(120), SMALL_COLUMN_STAGES[0]), async (simulation) => {
        const runFor = async (steps: number): Promise<Record<string, number>> => {
          await simulation.run({ steps: simulation.steps + steps });
          return flatten(await simulation.measure());
        };
        const solid = await runFor(0);
        const light = await runFor(300);
        await simulation.edit({ params: SMALL_COLUMN_STAGES[1] });
        const early = await runFor(100);
        const stable = await runFor(400);
        return [
          nearly('compliance of the solid', solid.compliance, 3.51106e-6, 1e-4),
          near('light: volume fraction', light.volumeFraction, 0.2455, 0.01),
          nearly('light: compliance', light.compliance, 2.5 * solid.compliance, 0.005),
          within('light: first factor', light.bucklingFactor, 0.65, 1),
          atMost('stable: 2 over the first factor after 100 steps', 2 / early.bucklingFactor, 1),
          atMost('stable: 5.5 over the first factor after 400', 5.5 / stable.bucklingFactor, 1),
          atMost('stable: volume fraction', stable.volumeFraction, 0.251),
        ];
      }),
  },
];
