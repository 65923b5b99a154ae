import type { Gpu } from '../../../gpu/core/device.ts';
import { product } from '../../../gpu/core/grid.ts';
import { nufft1, nufft2, nufft3 } from '../../transforms/nufft.ts';
import type { Check } from '../support/check.ts';
import { directNufft } from '../support/direct-transforms.ts';
import { noise } from '../support/noise.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { relativeError } from '../support/statistics.ts';

const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5];

/** Each end of the period, as f32, with the numbers one ULP to either side. */
const EDGES = [0, Math.PI, -Math.PI, 2 * Math.PI, -2 * Math.PI].flatMap((edge) => {
  const ulp = edge === 0 ? 1e-38 : 2 ** (Math.floor(Math.log2(Math.abs(edge))) - 23);
  return [-1, 0, 1].map((side) => Math.fround(edge) + side * ulp);
});

/** Ways to place coordinates, given noise on [-1, 1). */
export const LAYOUTS = {
  scattered: (value: number): number => 3 * Math.PI * value,
  "on the period's edge": (value: number, index: number): number =>
    index % 5 === 4 ? Math.PI * value : EDGES[Math.floor(((value + 1) / 2) * EDGES.length)],
  'all in one cell': (value: number): number => 1.01 + 0.004 * value,
};

/** The relative L2 error of a transform of noise, at each tolerance. */
export async function nufftErrors(
  gpu: Gpu,
  type: 1 | 2,
  points: Float32Array,
  modes: readonly number[],
  tolerances: readonly number[],
): Promise<number[]> {
  const data = noise(2 * (type === 1 ? points.length / modes.length : product(modes)), 7);
  const sign = modes.length === 2 ? 1 : -1;
  const exact = directNufft(type, points, data, modes, sign);
  const errors: number[] = [];
  for (const tolerance of tolerances) {
    errors.push(
      relativeError(await (type === 1 ? nufft1 : nufft2)(gpu, points, data, modes, { tolerance, sign }), exact),
    );
  }
  return errors;
}

function againstDirectSum(type: 1 | 2, modes: number[], count: number, full = false): Check {
  return {
    name: `type ${type}, ${count} points, ${modes.join(' x ')} modes`,
    source: 'the direct sum in f64',
    full,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const [layout, place] of Object.entries(LAYOUTS)) {
        const errors = await nufftErrors(gpu, type, noise(count * modes.length).map(place), modes, TOLERANCES);
        const worst = Math.max(...errors.map((error, index) => error / TOLERANCES[index]));
        readings.push(atMost(`${layout}, largest error over tolerance`, worst, 5));
      }
      return readings;
    },
  };
}

function ofType3(dimensions: 1 | 2 | 3, reach: number): Check {
  return {
    name: `type 3, in ${dimensions}D`,
    source: 'the direct sum in f64',
    full: dimensions > 1,
    async run(gpu) {
      const count = 300;
      const points = noise(count * dimensions).map((value) => 40 + 3 * value);
      const frequencies = noise(count * dimensions, 3).map((value) => reach * (value - 2));
      const strengths = noise(2 * count, 7);
      const exact = new Float64Array(2 * count);
      for (let pair = 0; pair < count ** 2; pair++) {
        const j = pair % count;
        const k = Math.floor(pair / count);
        let phase = 0;
        for (let axis = 0; axis < dimensions; axis++)
          phase -= points[j * dimensions + axis] * frequencies[k * dimensions + axis];
        exact[2 * k] += strengths[2 * j] * Math.cos(phase) - strengths[2 * j + 1] * Math.sin(phase);
        exact[2 * k + 1] += strengths[2 * j] * Math.sin(phase) + strengths[2 * j + 1] * Math.cos(phase);
      }
      const readings: Reading[] = [];
      for (const tolerance of [1e-3, 1e-5]) {
        const found = await nufft3(gpu, points, strengths, frequencies, { dimensions, tolerance });
        readings.push(atMost(`error at ${tolerance}`, relativeError(found, exact), 5 * tolerance));
      }
      return readings;
    },
  };
}

const onGrids = ([1, 2] as const).flatMap((type) => [
  againstDirectSum(type, [101], 400),
  againstDirectSum(type, [32, 25], 400),
  againstDirectSum(type, [12, 9, 10], 400),
  againstDirectSum(type, [20000], 1000, true),
  againstDirectSum(type, [16, 16], 100000, true),
]);

export const checks: Check[] = [...onGrids, ofType3(1, 200), ofType3(2, 20), ofType3(3, 4)];
