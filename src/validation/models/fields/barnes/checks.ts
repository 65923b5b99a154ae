import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { boxFor, widthOf } from '../../../../models/fields/barnes/box.ts';
import { type BarnesOptions, barnes } from '../../../../models/fields/barnes/library.ts';
import { type Box, gridOfBox } from '../../../../models/fields/family.ts';
import { atMost, type Check, exactly, near, nearly } from '../../../support/check.ts';
import { crossingsOf, simulate } from '../../../support/simulate.ts';

const PROTOTYPE = 'the same method in f64';
/** With nodes at the multiples of 1/255. */
const SQUARE = { min: [-0.5 / 255, -0.5 / 255], max: [255.5 / 255, 255.5 / 255], cells: [256, 256] };

/** Points that fill the unit square evenly. */
function spreadPoints(count: number): number[][] {
  return Array.from({ length: count }, (_, k) =>
    [0.7548776662466927, 0.5698402909980532].map((step) => (0.5 + (k + 1) * step) % 1),
  );
}

const wave = ([u, v]: number[], turns = 1): number =>
  1000 + 10 * Math.sin(2 * turns * Math.PI * u) * Math.cos(3 * Math.PI * v);
const SET_A = spreadPoints(400);
const onSetA = (gpu: Gpu, options: Partial<BarnesOptions>) =>
  barnes(
    gpu,
    SET_A.flat(),
    SET_A.map((point) => wave(point)),
    SQUARE,
    { sigma: 0.04, ...options },
  );
const rootMeanSquare = (a: ArrayLike<number>, b: Float64Array): number =>
  Math.sqrt(b.reduce((sum, value, at) => sum + (value - a[at]) ** 2, 0) / b.length);

/** The exact form, in f64. */
function direct(
  box: Box,
  points: number[][],
  values: number[],
  squareOf: (a: number[], b: number[]) => number,
  sigma: number,
): Float64Array {
  const grid = gridOfBox(box);
  return new Float64Array(box.cells[0] * box.cells[1]).map((_, node) => {
    const place = centreOf(grid, node);
    let sum = 0;
    let total = 0;
    for (let k = 0; k < points.length; k++) {
      if (Math.abs(points[k][1] - place[1]) > 7 * sigma) continue;
      const weight = Math.exp(-squareOf(place, points[k]) / (2 * sigma ** 2));
      sum += weight * values[k];
      total += weight;
    }
    return sum / total;
  });
}

const planar = (a: number[], b: number[]): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
function alongGreatCircle(a: number[], b: number[]): number {
  const half = Math.PI / 360;
  const haversine =
    Math.sin(half * (a[1] - b[1])) ** 2 +
    Math.cos(2 * half * a[1]) * Math.cos(2 * half * b[1]) * Math.sin(half * (a[0] - b[0])) ** 2;
  return (Math.asin(Math.sqrt(haversine)) / half) ** 2;
}

/** The fast scheme in f64, as each sample's own kernel: its two nodes along each axis, under the box four times. */
function byKernels(points: number[][], values: number[]): { field: Float64Array; weights: Float64Array } {
  const { half, tail } = boxFor(0.04 * 255, 4, 'optimised');
  const taps = [tail, ...Array(2 * half + 1).fill(1), tail].map((tap) => tap / (2 * half + 1 + 2 * tail));
  const convolved = (a: number[]): number[] =>
    Array.from({ length: a.length + taps.length - 1 }, (_, at) =>
      taps.reduce((sum, tap, k) => sum + tap * (a[at - k] ?? 0), 0),
    );
  const kernel = convolved(convolved(convolved(taps)));
  const [sums, weights] = [0, 1].map(() => new Float64Array(256 ** 2));
  for (const [k, point] of points.entries()) {
    const [along, up] = point.map((at) => {
      const first = Math.floor(255 * at) - 4 * (half + 1);
      const share = (255 * at) % 1;
      return [...kernel, 0]
        .map((tap, step) => [first + step, (1 - share) * tap + share * (kernel[step - 1] ?? 0)])
        .filter(([node]) => node >= 0 && node < 256);
    });
    for (const [y, b] of up) {
      for (const [x, a] of along) {
        sums[256 * y + x] += a * b * values[k];
        weights[256 * y + x] += a * b;
      }
    }
  }
  return { field: sums.map((sum, node) => sum / weights[node]), weights };
}

export const checks: Check[] = [
  {
    name: 'the boxes for a width of 32 nodes',
    source: 'Zürcher (2022), Table 4',
    run: async () =>
      [
        [3, 31, 0.4922, 32, 1.0155],
        [4, 27, 0.2083, 28, 1.0282],
        [10, 17, 0.0316, 18, 1.0551],
        [50, 7, 0.3125, 8, 1.0825],
      ].flatMap(([passes, half, tail, plainHalf, width]) => {
        const optimised = boxFor(32, passes, 'optimised');
        const plain = boxFor(32, passes, 'plain');
        return [
          exactly(`${passes} passes: T`, optimised.half, half),
          near(`${passes} passes: α`, optimised.tail, tail, 1e-4),
          exactly(`${passes} passes: plain T`, plain.half, plainHalf),
          near(`${passes} passes: its width`, widthOf(plain, passes) / 32, width, 1e-4),
        ];
      }),
  },
  {
    name: 'the moments of one sample',
    source: 'its variance is σ² + w (1 - w)',
    async run(gpu) {
      const { coverage } = await barnes(
        gpu,
        [128.3, 127.6],
        [1],
        { min: [-0.5, -0.5], max: [255.5, 255.5], cells: [256, 256] },
        { sigma: 10.2 },
      );
      const meanOf = (of: (place: number[]) => number): number =>
        coverage.reduce((sum, weight, node) => sum + weight * of([node % 256, node >> 8]), 0) /
        coverage.reduce((a, b) => a + b, 0);
      return [0, 1].flatMap((axis) => {
        const mean = meanOf((place) => place[axis]);
        return [
          near('mean', mean, [128.3, 127.6][axis], 1e-3),
          near(
            'variance',
            meanOf((place) => (place[axis] - mean) ** 2),
            [104.25, 104.28][axis],
            0.01,
          ),
        ];
      });
    },
  },
  {
    name: 'two samples of unequal weight',
    source: PROTOTYPE,
    run: (gpu) =>
      simulate(
        gpu,
        {
          model: 'barnes',
          domain: SQUARE,
          shapes: [
            { type: 'point', at: [0.46, 0.5], value: -0.5 },
            { type: 'point', at: [0.54, 0.5], value: 0.5, weight: 3 },
          ],
          params: { sigma: 0.04, level: 0 },
        },
        async (simulation) => [
          near(
            'where the middle value is',
            0.4 + (await crossingsOf(simulation, 'value'))([0.4, 128 / 255], [1, 0]),
            0.4759,
            5e-4,
          ),
        ],
      ),
  },
  {
    name: 'successive correction',
    source: PROTOTYPE,
    run: async (gpu) =>
      (await onSetA(gpu, { sigma: [0.08, 0.04, 0.02] })).residuals.map((residual, stage) =>
        nearly(`residual ${stage + 1}`, residual, [1.773, 0.284, 0.0315][stage], 0.05),
      ),
  },
  {
    name: '400 samples against the exact form',
    source: `the direct sum, and ${PROTOTYPE}`,
    full: true,
    async run(gpu) {
      const exact = direct(
        SQUARE,
        SET_A,
        SET_A.map((point) => wave(point)),
        planar,
        0.04,
      );
      const errorOf = async (options: Partial<BarnesOptions>): Promise<number> =>
        rootMeanSquare((await onSetA(gpu, options)).values, exact);
      const readings = [
        nearly('error of the plain box', await errorOf({ method: 'plain' }), 0.0885, 0.03),
        atMost('of the exact sum on the GPU', await errorOf({ method: 'exact' }), 1e-4),
      ];
      for (const [passes, error] of [
        [3, 0.02582],
        [4, 0.01872],
        [6, 0.01207],
        [10, 0.00729],
      ])
        readings.push(nearly(`of ${passes} passes`, await errorOf({ passes }), error, 0.03));
      return readings;
    },
  },
  {
    name: 'a dense cluster and a lone sample',
    source: 'the same scheme in f64, sample by sample',
    full: true,
    async run(gpu) {
      const cluster = spreadPoints(5000).map((point) => point.map((at) => 0.2 + 0.1 * at));
      const points = [...cluster, [0.8, 0.25]];
      const values = [...cluster.map((point) => wave(point)), 990];
      const { values: field, coverage } = await barnes(gpu, points.flat(), values, SQUARE, { sigma: 0.04 });
      const exact = byKernels(points, values);
      const unmasked = [...coverage.keys()].filter((node) => coverage[node] > 1e-3);
      return [
        atMost(
          'largest error',
          unmasked.reduce((most, node) => Math.max(most, Math.abs(field[node] - exact.field[node])), 0),
          2e-3,
        ),
        exactly(
          'unmasked nodes that no sample reaches',
          unmasked.filter((node) => exact.weights[node] === 0).length,
          0,
        ),
      ];
    },
  },
  {
    name: 'on the sphere',
    source: 'the direct sum with distances along great circles',
    full: true,
    async run(gpu) {
      const box = { min: [-26.125, 34.375], max: [48.875, 71.875], cells: [300, 150] };
      const points = spreadPoints(1500).map(([u, v]) => [-26 + 75 * u, 34.5 + 37.5 * v]);
      const values = spreadPoints(1500).map((point) => wave(point, 3));
      const exact = direct(box, points, values, alongGreatCircle, 1);
      const errorOf = async (options: Partial<BarnesOptions>): Promise<number> =>
        rootMeanSquare(
          (await barnes(gpu, points.flat(), values, box, { sigma: 1, projection: 'lambert', ...options })).values,
          exact,
        );
      return [
        atMost("error in Lambert's map", await errorOf({}), 0.045),
        atMost('of the exact sum on the GPU', await errorOf({ method: 'exact' }), 1e-3),
      ];
    },
  },
];
