import type { Gpu } from '../../../../../gpu/core/device.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, near, type Reading } from '../../../support/reading.ts';
import { radiusOfBall, type Setup, scalarsAfter, simulate } from '../../../support/simulate.ts';
import { convergenceOrder } from '../../../support/statistics.ts';
import { frontError, radiusOfNode } from './front-error.ts';
import { METHODS, type Method, signedDistance, unitSquare } from './scenes.ts';

const { exactRadius } = references['hele-shaw'];
const EXACT_RADIUS = 'Reference program: scripts/references/hele_shaw.py, for the exact radius.';
const END_TIMES = { g1: 100 / 512, g3: 80 / 512, oscillating: 3 / 32 };

function errorFromCircle(
  gpu: Gpu,
  method: Method,
  cells: number,
  coefficient: keyof typeof END_TIMES,
): Promise<number> {
  return simulate(gpu, unitSquare(method, cells, coefficient), async (simulation) => {
    await simulation.run({ time: END_TIMES[coefficient] });
    const measured = await signedDistance(simulation, cells);
    const exact = measured.map((_, node) => radiusOfNode(node, cells) - exactRadius[coefficient]);
    return frontError(measured, exact, cells);
  });
}

const BBR_ERRORS = [
  { coefficient: 'g1', cells: 64, error: 3.63e-2 },
  { coefficient: 'g1', cells: 128, error: 1.8e-2 },
  { coefficient: 'g1', cells: 256, error: 9.04e-3 },
  { coefficient: 'g3', cells: 64, error: 4.23e-2 },
  { coefficient: 'g3', cells: 128, error: 2.17e-2 },
] as const;

const LEVEL_SET_ERRORS = [
  { cells: 64, error: 6.53e-3 },
  { cells: 128, error: 3.22e-3 },
  { cells: 256, error: 1.59e-3 },
];

/** Gives half a unit in the third significant digit: any value that near rounds to the printed one. */
function roundingOfThreeDigits(printed: number): number {
  return 0.005 * 10 ** Math.floor(Math.log10(printed));
}

const bbrChecks = BBR_ERRORS.map(
  ({ coefficient, cells, error }): Check => ({
    name: `BBR, ${coefficient}, N = ${cells}`,
    source: ['Published: Alam and Požár (2025), Table 1, to all three of its digits.', EXACT_RADIUS],
    full: cells > 64,
    async run(gpu) {
      const measured = await errorFromCircle(gpu, 'bbr', cells, coefficient);
      return [near('error of the front', measured, error, roundingOfThreeDigits(error))];
    },
  }),
);

function levelSetCheck(rows: typeof LEVEL_SET_ERRORS): Check {
  return {
    name: `level set, g1, N = ${rows.map(({ cells }) => cells).join(', ')}`,
    source: ['Published: Alam and Požár (2025), Table 1, whose errors are the upper bounds.', EXACT_RADIUS],
    full: rows.length > 1,
    async run(gpu) {
      const readings: Reading[] = [];
      let coarserError: number | undefined;
      for (const { cells, error: published } of rows) {
        const error = await errorFromCircle(gpu, 'level-set', cells, 'g1');
        readings.push(atMost(`error of the front, N = ${cells}`, error, published));
        if (coarserError !== undefined) {
          const order = convergenceOrder(coarserError, error);
          readings.push(atLeast(`order of convergence from N = ${cells / 2} to ${cells}`, order, Math.log2(1.5)));
        }
        coarserError = error;
      }
      return readings;
    },
  };
}

export const circleChecks: Check[] = [
  ...bbrChecks,
  {
    name: 'BBR, a coefficient that oscillates in time, N = 128',
    source: EXACT_RADIUS,
    full: true,
    run: async (gpu) => [atMost('error of the front', await errorFromCircle(gpu, 'bbr', 128, 'oscillating'), 0.02)],
  },
  levelSetCheck(LEVEL_SET_ERRORS.slice(0, 1)),
  levelSetCheck(LEVEL_SET_ERRORS),
];

export const sphereChecks = METHODS.map(
  (method): Check => ({
    name: `a round front in 3D, by ${method}`,
    source: "Closed form: for a source of radius ρ, r' = ρ / (r (r - ρ)) gives ρt = r³/3 - ρr²/2 + constant.",
    full: true,
    async run(gpu) {
      const sourceRadius = 0.1;
      const steps = 40;
      const timeAt = (r: number): number => r ** 3 / (3 * sourceRadius) - r ** 2 / 2;
      // The walls through the centre mirror this octant into the whole.
      const setup: Setup = {
        model: 'hele-shaw',
        domain: { min: [0, 0, 0], max: [0.5, 0.5, 0.5], cells: [32, 32, 32], boundary: 'wall' },
        shapes: [
          { type: 'ball', center: [0, 0, 0], radius: sourceRadius, role: 'source' },
          { type: 'ball', center: [0, 0, 0], radius: 0.15 },
        ],
        params: { method, dt: (timeAt(0.3) - timeAt(0.15)) / steps },
      };
      const { volume } = await scalarsAfter(gpu, setup, steps);
      const halfCell = 1 / 128;
      return [near('final radius', radiusOfBall(8 * volume), 0.3, halfCell)];
    },
  }),
);
