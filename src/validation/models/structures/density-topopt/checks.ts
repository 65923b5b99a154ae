import type { Check } from '../../../support/check.ts';
import { atMost, exactly, nearRelative } from '../../../support/reading.ts';
import { historyOf, simulate } from '../../../support/simulate.ts';
import { cantilever, mbbBeam, type Structure, setupOf } from '../support/scenes.ts';

const REFERENCE = 'the same loop in f64, with direct solves';

/** `compliances` are those of some solves, and `last` that of the one after which the loop stops. */
function reference(
  name: string,
  beam: Structure,
  [volumeFraction, filterRadius]: number[],
  compliances: Record<number, number>,
  last?: number,
  full = true,
): Check {
  return {
    name,
    source: REFERENCE,
    full,
    async run(gpu) {
      const steps = Object.keys(compliances).map(Number);
      const setup = setupOf('density-topopt', beam, { volumeFraction, filterRadius, accuracy: 'tight' });
      const history = await historyOf(gpu, setup, last ? 1000 : Math.max(...steps));
      const toleranceAt = (step: number): number => (step === 1 ? 1e-4 : step <= 50 ? 1e-3 : 2e-3);
      return [
        ...steps.map((step) =>
          nearRelative(`compliance of solve ${step}`, history[step].compliance, compliances[step], toleranceAt(step)),
        ),
        ...(last ? [nearRelative('compliance at the end', history[history.length - 1].compliance, last, 2e-3)] : []),
        atMost(
          'largest error of the volume fraction',
          Math.max(...history.map((each) => Math.abs(each.volumeFraction - volumeFraction))),
          1e-4,
        ),
      ];
    },
  };
}

export const checks: Check[] = [
  reference(
    'the first steps of the MBB beam',
    mbbBeam(60, 20),
    [0.5, 2.4],
    { 1: 1007.015, 2: 579.234, 10: 306.587 },
    undefined,
    false,
  ),
  reference('the MBB beam, 60 x 20', mbbBeam(60, 20), [0.5, 2.4], { 50: 236.727 }, 233.711),
  reference(
    'the MBB beam, 150 x 50',
    mbbBeam(150, 50),
    [0.5, 6],
    { 1: 1033.037, 2: 587.763, 10: 309.565, 50: 237.484, 100: 236.68 },
    235.734,
  ),
  reference('a cantilever, 128 x 64', cantilever(128, 64), [0.4, 3], {
    1: 625.854,
    2: 388.723,
    10: 129.805,
    50: 87.774,
    200: 87.398,
  }),
  reference('a cantilever, 32 x 16 x 8', cantilever(32, 16, 8), [0.3, 1.5], {
    1: 198.991,
    2: 115.629,
    10: 30.442,
    50: 19.221,
  }),
  {
    name: 'the MBB beam under the live rule',
    source: REFERENCE,
    async run(gpu) {
      const [, , ...updates] = await historyOf(gpu, setupOf('density-topopt', mbbBeam(60, 20)), 300);
      return [
        nearRelative('compliance at the end', updates[updates.length - 1].compliance, 233.711, 2e-3),
        atMost(
          'mean iterations of a solve',
          updates.reduce((sum, { solverSteps }) => sum + solverSteps, 0) / updates.length,
          6,
        ),
      ];
    },
  },
  {
    name: 'the projection',
    source: 'a design that is black and white is its own part, with the volume that was asked for',
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        setupOf('density-topopt', mbbBeam(120, 40), { projection: true, filterRadius: 4 }),
        async (simulation) => {
          const ended = await simulation.run({ steps: 200 });
          const design = await simulation.measure();
          const part = await simulation.solvePart();
          const { values } = await simulation.field('density');
          return [
            exactly('comes to an end', Number(ended === 'converged'), 1),
            atMost(
              'greyness, the mean of 4ρ(1 - ρ)',
              values.reduce((sum, density) => sum + 4 * density * (1 - density), 0) / values.length,
              0.05,
            ),
            nearRelative('volume fraction', Number(design.volumeFraction), 0.5, 2e-3),
            nearRelative('compliance of the part', part.compliance, Number(design.compliance), 0.03),
          ];
        },
      ),
  },
];
