import type { Params } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, near, nearRelative, type Reading, within } from '../../../support/reading.ts';
import { type Scalars, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';
import { indices, sum } from '../../../support/statistics.ts';
import { centralDifference } from '../support/gradients.ts';
import { column, SMALL_COLUMN_STAGES, setupOf, strut } from '../support/scenes.ts';
import { type Response, withGradientProbe } from './gradient-probe.ts';

const LENGTH = 48;
const WIDTH = 16;
const WAVY_DESIGN = Float32Array.from(indices(LENGTH * WIDTH), (element) => {
  const x = element % LENGTH;
  const y = Math.floor(element / LENGTH);
  return 0.6 + 0.3 * Math.sin(0.4 * x + 0.2) * Math.cos(0.5 * y + 0.1);
});

const RECORDED_SENSITIVITIES = [
  { x: 0, y: 0, sensitivity: -9.39974 },
  { x: 10, y: 8, sensitivity: -0.533901 },
  { x: 24, y: 15, sensitivity: -6.8908 },
];

function strutSetup(params: Params): Setup {
  return setupOf('buckling-topopt', strut([LENGTH, WIDTH], 1 / WIDTH), params);
}

export const checks: Check[] = [
  {
    name: 'the gradient of the first eigenvalue',
    source: [
      'Closed form: the eigenvalue μ has degree -3 in the densities.',
      'Recorded value: the buckling factor and three sensitivities.',
    ],
    run(gpu) {
      const setup = strutSetup({ bucklingModes: 1, projection: 'none', filterRadius: 1 / WIDTH });
      return withGradientProbe(gpu, setup, WAVY_DESIGN, async ({ gradients, evaluate }) => {
        const { eigenvalue } = await evaluate(WAVY_DESIGN);
        const eulerSum = sum(WAVY_DESIGN.map((density, element) => density * gradients.eigenvalue[element]));
        return [
          nearRelative('first buckling factor', 1 / eigenvalue, 3.77449e-3, 1e-3),
          ...RECORDED_SENSITIVITIES.map(({ x, y, sensitivity }) =>
            nearRelative(
              `sensitivity of element (${x}, ${y})`,
              gradients.eigenvalue[LENGTH * y + x],
              sensitivity,
              0.01,
            ),
          ),
          nearRelative('sum of density times sensitivity', eulerSum, -3 * eigenvalue, 0.005),
        ];
      });
    },
  },
  {
    name: 'the gradients of three modes and of the compliance, through the filter and the projection',
    source: 'Consistency: the gradients agree with central differences.',
    run(gpu) {
      const setup = strutSetup({ bucklingModes: 3, sharpness: [4, 4, 1, 1, 0] });
      const direction = indices(WAVY_DESIGN.length).map((element) => 0.3 + Math.cos(0.011 * element ** 1.2));
      const perturbed = (size: number): Float32Array =>
        WAVY_DESIGN.map((density, element) => density + size * direction[element]);
      return withGradientProbe(gpu, setup, WAVY_DESIGN, async ({ gradients, evaluate }) => {
        const compare = async (name: string, response: Response): Promise<Reading> => {
          const derivative = sum(direction.map((change, element) => change * gradients[response][element]));
          const difference = await centralDifference(
            async (size) => (await evaluate(perturbed(size)))[response],
            0.004,
          );
          return nearRelative(`directional derivative of the ${name}`, derivative, difference, 0.01);
        };
        return [await compare('aggregated eigenvalue', 'eigenvalue'), await compare('compliance', 'compliance')];
      });
    },
  },
  {
    name: 'the small column, made light and then stable',
    source: [
      "Recorded value: the solid's compliance, the light design's volume, and the buckling factors.",
      'Requirement: each stage meets its constraint.',
    ],
    full: true,
    run: (gpu) =>
      simulate(gpu, setupOf('buckling-topopt', column(120), SMALL_COLUMN_STAGES[0]), async (simulation) => {
        const runFor = async (steps: number): Promise<Scalars> => {
          await simulation.run({ steps: simulation.steps + steps });
          return scalarsOf(simulation);
        };
        const solid = await runFor(0);
        const light = await runFor(300);
        await simulation.edit({ params: SMALL_COLUMN_STAGES[1] });
        const early = await runFor(100);
        const stable = await runFor(400);
        return [
          nearRelative('compliance of the solid', solid.compliance, 3.51106e-6, 1e-4),
          near('volume fraction of the light design', light.volumeFraction, 0.2455, 0.01),
          nearRelative('compliance of the light design', light.compliance, 2.5 * solid.compliance, 0.005),
          within('buckling factor of the light design', light.bucklingFactor, 0.65, 1),
          atLeast('buckling factor after 100 steps of the second stage', early.bucklingFactor, 2),
          atLeast('buckling factor of the stable design', stable.bucklingFactor, 5.5),
          atMost('volume fraction of the stable design', stable.volumeFraction, 0.251),
        ];
      }),
  },
];
