import type { Gpu } from '../../../../../gpu/core/device.ts';
import { boxFilterFor, effectiveWidthOf } from '../../../../models/fields/barnes/box-filter.ts';
import { type BarnesOptions, barnes } from '../../../../models/fields/barnes/library.ts';
import type { Box } from '../../../../models/fields/family.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, holds, near, nearRelative } from '../../../support/reading.ts';
import { crossingsOf, type Setup, simulate } from '../../../support/simulate.ts';
import { indices, maxAbs, mean, sum } from '../../../support/statistics.ts';
import { alongGreatCircle, boxFilteredBarnes, exactBarnes, inPlane, type Samples } from './direct-sums.ts';

const DIRECT_SUMS = 'Reference program: src/validation/models/fields/barnes/direct-sums.ts.';
const SIGMA = 0.04;
const NODES = 256;
/** This square has its nodes at the multiples of 1/255. */
const SQUARE = { min: [-0.5 / 255, -0.5 / 255], max: [255.5 / 255, 255.5 / 255], cells: [NODES, NODES] };

/** Gives points of a low-discrepancy sequence, which fill the unit square evenly. */
function evenPoints(count: number): number[][] {
  const steps = [0.7548776662466927, 0.5698402909980532];
  return indices(count).map((index) => steps.map((step) => (0.5 + (index + 1) * step) % 1));
}

function wave([u, v]: number[], periods = 1): number {
  return 1000 + 10 * Math.sin(2 * periods * Math.PI * u) * Math.cos(3 * Math.PI * v);
}

const EVEN_SAMPLES: Samples = { points: evenPoints(400), values: evenPoints(400).map((point) => wave(point)) };

function interpolate(
  gpu: Gpu,
  { points, values }: Samples,
  box: Box,
  options: BarnesOptions,
): ReturnType<typeof barnes> {
  return barnes(gpu, points.flat(), values, box, options);
}

function rmsError(values: ArrayLike<number>, exact: Float64Array): number {
  return Math.sqrt(mean(exact.map((value, node) => (value - values[node]) ** 2)));
}

const TABLE_4 = [
  { passes: 3, halfWidth: 31, tail: 0.4922, plainHalfWidth: 32, plainWidth: 1.0155 },
  { passes: 4, halfWidth: 27, tail: 0.2083, plainHalfWidth: 28, plainWidth: 1.0282 },
  { passes: 10, halfWidth: 17, tail: 0.0316, plainHalfWidth: 18, plainWidth: 1.0551 },
  { passes: 50, halfWidth: 7, tail: 0.3125, plainHalfWidth: 8, plainWidth: 1.0825 },
];

const ERRORS_BY_PASSES = [
  { passes: 3, error: 0.02582 },
  { passes: 4, error: 0.01872 },
  { passes: 6, error: 0.01207 },
  { passes: 10, error: 0.00729 },
];

export const checks: Check[] = [
  {
    name: 'the boxes for a width of 32 nodes',
    source: 'Published: Zürcher (2022), Table 4.',
    run: async () =>
      TABLE_4.flatMap(({ passes, halfWidth, tail, plainHalfWidth, plainWidth }) => {
        const optimised = boxFilterFor(32, passes, 'optimised');
        const plain = boxFilterFor(32, passes, 'plain');
        return [
          exactly(`half-width of the optimised box, ${passes} passes`, optimised.halfWidth, halfWidth),
          near(`tail weight of the optimised box, ${passes} passes`, optimised.tail, tail, 1e-4),
          exactly(`half-width of the plain box, ${passes} passes`, plain.halfWidth, plainHalfWidth),
          near(
            `effective width of the plain box over σ, ${passes} passes`,
            effectiveWidthOf(plain, passes) / 32,
            plainWidth,
            1e-4,
          ),
        ];
      }),
  },
  {
    name: 'the moments of one sample',
    source:
      'Closed form: the weights centre on the sample, with the variance σ² + w(1 - w) for a sample w past a node.',
    async run(gpu) {
      const point = [128.3, 127.6];
      const sigma = 10.2;
      const box = { min: [-0.5, -0.5], max: [255.5, 255.5], cells: [NODES, NODES] };
      const { coverage } = await barnes(gpu, point, [1], box, { sigma });
      const weightedMean = (quantity: (node: number[]) => number): number =>
        sum(Array.from(coverage, (weight, node) => weight * quantity([node % NODES, Math.floor(node / NODES)]))) /
        sum(coverage);
      return ['x', 'y'].flatMap((name, axis) => {
        const centre = weightedMean((node) => node[axis]);
        const variance = weightedMean((node) => (node[axis] - centre) ** 2);
        const fraction = point[axis] % 1;
        return [
          near(`centre of the weights in ${name}`, centre, point[axis], 1e-3),
          near(`variance of the weights in ${name}`, variance, sigma ** 2 + fraction * (1 - fraction), 0.01),
        ];
      });
    },
  },
  {
    name: 'two samples of unequal weight',
    source: 'Recorded value: the crossing. Exact Gaussians would put it at 0.5 - σ² ln 3 / 0.08 = 0.478.',
    run(gpu) {
      const setup: Setup = {
        model: 'barnes',
        domain: SQUARE,
        shapes: [
          { type: 'point', at: [0.46, 0.5], value: -0.5 },
          { type: 'point', at: [0.54, 0.5], value: 0.5, weight: 3 },
        ],
        params: { sigma: SIGMA, level: 0 },
      };
      return simulate(gpu, setup, async (simulation) => {
        const distanceToZero = await crossingsOf(simulation, 'value');
        return [
          near('x at which the field crosses zero', 0.4 + distanceToZero([0.4, 128 / 255], [1, 0]), 0.4759, 5e-4),
        ];
      });
    },
  },
  {
    name: 'successive correction',
    source: 'Recorded value: the residuals.',
    async run(gpu) {
      const { residuals } = await interpolate(gpu, EVEN_SAMPLES, SQUARE, { sigma: [0.08, 0.04, 0.02] });
      return [1.773, 0.284, 0.0315].map((expected, stage) =>
        nearRelative(`residual after stage ${stage + 1}`, residuals[stage], expected, 0.05),
      );
    },
  },
  {
    name: '400 samples against the exact form',
    source: [DIRECT_SUMS, 'Recorded value: the errors of the box filters.'],
    full: true,
    async run(gpu) {
      const exact = exactBarnes(SQUARE, EVEN_SAMPLES, SIGMA, inPlane);
      const errorWith = async (options: Partial<BarnesOptions>): Promise<number> => {
        const { values } = await interpolate(gpu, EVEN_SAMPLES, SQUARE, { sigma: SIGMA, ...options });
        return rmsError(values, exact);
      };
      const readings = [
        nearRelative('RMS error of the plain box', await errorWith({ method: 'plain' }), 0.0885, 0.03),
        atMost('RMS error of the exact sum on the GPU', await errorWith({ method: 'exact' }), 1e-4),
      ];
      for (const { passes, error } of ERRORS_BY_PASSES) {
        readings.push(nearRelative(`RMS error with ${passes} passes`, await errorWith({ passes }), error, 0.03));
      }
      return readings;
    },
  },
  {
    name: 'a dense cluster and a lone sample',
    source: DIRECT_SUMS,
    full: true,
    async run(gpu) {
      const cluster = evenPoints(5000).map((point) => point.map((coordinate) => 0.2 + 0.1 * coordinate));
      const lone = [0.8, 0.25];
      const samples = { points: [...cluster, lone], values: [...cluster.map((point) => wave(point)), 990] };
      const { values, coverage } = await interpolate(gpu, samples, SQUARE, { sigma: SIGMA });
      const exact = boxFilteredBarnes(NODES, samples, SIGMA);
      const unmasked = indices(coverage.length).filter((node) => coverage[node] > 1e-3);
      const [loneColumn, loneRow] = lone.map((coordinate) => Math.round((NODES - 1) * coordinate));
      return [
        atMost(
          'largest error at an unmasked node',
          maxAbs(unmasked.map((node) => values[node] - exact.field[node])),
          2e-3,
        ),
        exactly(
          'unmasked nodes that no sample reaches',
          unmasked.filter((node) => exact.weights[node] === 0).length,
          0,
        ),
        holds('the lone sample is unmasked', unmasked.includes(NODES * loneRow + loneColumn)),
      ];
    },
  },
  {
    name: 'on the sphere',
    source: DIRECT_SUMS,
    full: true,
    async run(gpu) {
      const europe = { min: [-26.125, 34.375], max: [48.875, 71.875], cells: [300, 150] };
      const samples = {
        points: evenPoints(1500).map(([u, v]) => [-26 + 75 * u, 34.5 + 37.5 * v]),
        values: evenPoints(1500).map((point) => wave(point, 3)),
      };
      const options: BarnesOptions = { sigma: 1, projection: 'lambert' };
      const exact = exactBarnes(europe, samples, 1, alongGreatCircle);
      const fast = await interpolate(gpu, samples, europe, options);
      const direct = await interpolate(gpu, samples, europe, { ...options, method: 'exact' });
      return [
        atMost("RMS error in Lambert's projection", rmsError(fast.values, exact), 0.045),
        atMost('RMS error of the exact sum on the GPU', rmsError(direct.values, exact), 1e-3),
      ];
    },
  },
];
