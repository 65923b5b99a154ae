import type { Gpu } from '../../../gpu/core/device.ts';
import { product } from '../../../gpu/core/grid.ts';
import { nufft1, nufft2, nufft3 } from '../../transforms/nufft.ts';
import type { Check } from '../support/check.ts';
import { directNufft, directNufft3 } from '../support/direct-transforms.ts';
import { noise } from '../support/noise.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { maxOf, relativeError } from '../support/statistics.ts';

const DIRECT_SUM = 'Reference program: src/validation/support/direct-transforms.ts.';
const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5];
const MAX_ERROR_OVER_TOLERANCE = 5;

/** These are the ends of the period in f32, each with the numbers one ULP to either side of it. */
const EDGES = [0, Math.PI, -Math.PI, 2 * Math.PI, -2 * Math.PI].flatMap((edge) => {
  const ulp = edge === 0 ? 1e-38 : 2 ** (Math.floor(Math.log2(Math.abs(edge))) - 23);
  return [-1, 0, 1].map((side) => Math.fround(edge) + side * ulp);
});

/** Each layout turns noise on [-1, 1) into coordinates. */
export const LAYOUTS = {
  scattered: (value: number): number => 3 * Math.PI * value,
  "on the period's edge": (value: number, index: number): number =>
    index % 5 === 4 ? Math.PI * value : EDGES[Math.floor(((value + 1) / 2) * EDGES.length)],
  'all in one cell': (value: number): number => 1.01 + 0.004 * value,
};

/** Gives the relative L2 error of a transform of noise, at each tolerance. */
export async function nufftErrors(
  gpu: Gpu,
  type: 1 | 2,
  points: Float32Array,
  modes: readonly number[],
  tolerances: readonly number[],
): Promise<number[]> {
  const transform = type === 1 ? nufft1 : nufft2;
  const data = noise(2 * (type === 1 ? points.length / modes.length : product(modes)), 7);
  const sign = modes.length === 2 ? 1 : -1;
  const exact = directNufft(type, points, data, modes, sign);
  const errors: number[] = [];
  for (const tolerance of tolerances) {
    errors.push(relativeError(await transform(gpu, points, data, modes, { tolerance, sign }), exact));
  }
  return errors;
}

const SIZES = [
  { modes: [101], count: 400, full: false },
  { modes: [32, 25], count: 400, full: false },
  { modes: [12, 9, 10], count: 400, full: false },
  { modes: [20000], count: 1000, full: true },
  { modes: [16, 16], count: 100000, full: true },
];

function checksOfType(type: 1 | 2): Check[] {
  return SIZES.map(({ modes, count, full }) => ({
    name: `type ${type}, ${count} points, ${modes.join(' x ')} modes`,
    source: DIRECT_SUM,
    full,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const [layout, toCoordinate] of Object.entries(LAYOUTS)) {
        const errors = await nufftErrors(gpu, type, noise(count * modes.length).map(toCoordinate), modes, TOLERANCES);
        const worst = maxOf(errors.map((error, index) => error / TOLERANCES[index]));
        readings.push(atMost(`largest error over tolerance, points ${layout}`, worst, MAX_ERROR_OVER_TOLERANCE));
      }
      return readings;
    },
  }));
}

function type3Check({ dimensions, bandwidth }: { dimensions: 1 | 2 | 3; bandwidth: number }): Check {
  return {
    name: `type 3, in ${dimensions}D`,
    source: DIRECT_SUM,
    full: dimensions > 1,
    async run(gpu) {
      const count = 300;
      const points = noise(count * dimensions).map((value) => 40 + 3 * value);
      const frequencies = noise(count * dimensions, 3).map((value) => bandwidth * (value - 2));
      const strengths = noise(2 * count, 7);
      const exact = directNufft3(points, strengths, frequencies, dimensions);
      const readings: Reading[] = [];
      for (const tolerance of [1e-3, 1e-5]) {
        const error = relativeError(
          await nufft3(gpu, points, strengths, frequencies, { dimensions, tolerance }),
          exact,
        );
        readings.push(
          atMost(`relative error for a tolerance of ${tolerance}`, error, MAX_ERROR_OVER_TOLERANCE * tolerance),
        );
      }
      return readings;
    },
  };
}

export const checks: Check[] = [
  ...checksOfType(1),
  ...checksOfType(2),
  type3Check({ dimensions: 1, bandwidth: 200 }),
  type3Check({ dimensions: 2, bandwidth: 20 }),
  type3Check({ dimensions: 3, bandwidth: 4 }),
];
