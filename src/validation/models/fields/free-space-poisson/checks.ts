import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf, product } from '../../../../../gpu/core/grid.ts';
import { between, minus, scaled } from '../../../../geometry/vectors.ts';
import { type Box, gridOfBox } from '../../../../models/fields/family.ts';
import { freeSpacePotential, type PotentialOptions } from '../../../../models/fields/free-space-poisson/library.ts';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { type Setup, scalarsAfter } from '../../../support/simulate.ts';
import { indices, largestError, maxAbs, sum } from '../../../support/statistics.ts';
import {
  anisotropic,
  bump,
  gaussian,
  gaussianDerivative,
  gaussianPair,
  oscillating,
  planarGaussian,
  type Solution,
  uniformBall,
} from './closed-forms.ts';

/** No relative error falls much below this in f32. */
const ROUNDING_FLOOR = 3e-6;
const GAUSSIAN = 'Closed form: a Gaussian charge of width s has the potential erf(r / s√2) / 4πr.';

interface Extent {
  readonly low: number[];
  readonly high: number[];
}

const CUBE: Extent = { low: [-2, -2, -2], high: [2, 2, 2] };

/** Makes a box whose first and last nodes along each axis lie on the ends of the extent. */
function boxOf({ low, high }: Extent, nodes: number): Setup['domain'] & Box {
  const halfCell = 0.5 / (nodes - 1);
  return { min: between(low, high, -halfCell), max: between(low, high, 1 + halfCell), cells: low.map(() => nodes) };
}

interface Solved {
  /** This is the largest error over the largest potential. */
  readonly error: number;
  readonly potentials: Float32Array;
  readonly energy: number;
}

async function solve(gpu: Gpu, box: Box, solution: Solution, options?: PotentialOptions): Promise<Solved> {
  const grid = gridOfBox(box);
  const middle = between(box.min, box.max);
  const exact = indices(product(box.cells)).map((node) => solution(minus(centreOf(grid, node), middle)));
  const densities = exact.map(({ density }) => density);
  const exactPotentials = exact.map(({ potential }) => potential);
  const potentials = await freeSpacePotential(gpu, densities, box, options);
  return {
    error: largestError(potentials, (node) => exactPotentials[node]) / maxAbs(exactPotentials),
    potentials,
    energy: (product(grid.spacing) / 2) * sum(densities.map((density, node) => density * potentials[node])),
  };
}

/** The errors are those for 16, 32 and 64 nodes a side. */
const TABLES: { name: string; extent: Extent; solution: Solution; errors: number[] }[] = [
  { name: 'a Gaussian of width 0.2', extent: CUBE, solution: gaussian(0.2), errors: [1.659e-3, 4.154e-9, 6e-16] },
  { name: 'a Gaussian of width 0.15', extent: CUBE, solution: gaussian(0.15), errors: [2.986e-2, 2.937e-6, 9e-16] },
  { name: 'a Gaussian of width 0.1', extent: CUBE, solution: gaussian(0.1), errors: [3.802e-1, 1.129e-3, 2.624e-9] },
  {
    name: 'a Gaussian in an oblong box',
    extent: { low: [-3, -2, -1], high: [2, 3.5, 5] },
    solution: gaussian(0.2),
    errors: [4.417e-2, 1.857e-5, 3e-12],
  },
  { name: 'two Gaussians', extent: CUBE, solution: gaussianPair, errors: [5.663e-2, 1.533e-3, 5.92e-9] },
  {
    name: 'a bump',
    extent: { low: [-3, -2, -2], high: [1, 3, 4] },
    solution: bump,
    errors: [2.07e-3, 3.928e-6, 9.264e-10],
  },
  {
    name: 'an anisotropic Gaussian',
    extent: CUBE,
    solution: anisotropic([0.3, 0.2, 0.28]),
    errors: [4.208e-1, 1.627e-4, 1.5e-13],
  },
  {
    name: 'an anisotropic Gaussian in a stretched box',
    extent: { low: [-2, -4, -6], high: [2, 4, 6] },
    solution: anisotropic([0.1, 0.2, 0.3]),
    errors: [1.011e2, 9.529e-1, 1.544e-4],
  },
  { name: 'an oscillating density', extent: CUBE, solution: oscillating, errors: [6.179, 7.921e-3, 3.631e-8] },
];

export const checks: Check[] = [
  ...[16, 32, 64].map(
    (nodes, column): Check => ({
      name: `nine densities on ${nodes} nodes a side`,
      source: 'Published: Exl (2018), Tables 1 to 7, down to the rounding of f32.',
      full: nodes > 16,
      async run(gpu) {
        const readings: Reading[] = [];
        for (const { name, extent, solution, errors } of TABLES) {
          const { error } = await solve(gpu, boxOf(extent, nodes), solution);
          readings.push(
            near(`relative error for ${name}`, error, errors[column], 0.02 * errors[column] + ROUNDING_FLOOR),
          );
        }
        return readings;
      },
    }),
  ),
  {
    name: 'a Gaussian in the plane',
    source: 'Closed form: the potential is -(ln r² + E1(r²/2s²)) / 4π, where E1 is the exponential integral.',
    async run(gpu) {
      const { error } = await solve(gpu, boxOf({ low: [-2, -2], high: [2, 2] }, 64), planarGaussian(0.2));
      return [atMost('relative error of the potential', error, 5e-6)];
    },
  },
  {
    name: 'the correction of a wide near zone',
    source: [GAUSSIAN, 'Recorded value: the bound on the uncorrected error.'],
    full: true,
    async run(gpu) {
      const box = boxOf(CUBE, 32);
      const corrected = await solve(gpu, box, gaussian(0.2), { nearZone: { delta: 0.02, isCorrected: true } });
      const uncorrected = await solve(gpu, box, gaussian(0.2), { nearZone: { delta: 0.02, isCorrected: false } });
      return [
        atMost('relative error with the correction', corrected.error, ROUNDING_FLOOR),
        atLeast('relative error without the correction', uncorrected.error, 5e-5),
      ];
    },
  },
  {
    name: 'a charge in a corner, a derivative, and a flat box',
    source: [GAUSSIAN, 'Closed form: in the flat box, the density is minus the Laplacian of a given potential.'],
    full: true,
    async run(gpu) {
      const corner = await solve(gpu, boxOf(CUBE, 64), gaussian(0.12, [1.2, 1.2, 1.2]));
      const derivative = await solve(gpu, boxOf(CUBE, 64), gaussianDerivative(0.2), { derivative: 0 });
      const flatBox = boxOf({ low: [-2, -32, -32], high: [2, 32, 32] }, 64);
      const flat = await solve(gpu, flatBox, anisotropic(scaled([1, 16, 16], 0.2)));
      return [
        near('potential in the corner opposite the charge', corner.potentials[0], 0.01435752, 1e-6),
        atMost('relative error for the charge in a corner', corner.error, ROUNDING_FLOOR),
        atMost('relative error of the derivative along x', derivative.error, 1e-5),
        atMost('relative error in a box 16 times as wide as it is thick', flat.error, 5e-6),
      ];
    },
  },
  {
    name: 'energies',
    source:
      'Closed form: the energy is 1 / (8π^(3/2) s) for a Gaussian of width s, and 4πR⁵/15 for a ball of radius R.',
    full: true,
    async run(gpu) {
      const density = 'exp(-(x^2 + y^2 + z^2)/0.08)/((2*pi)^1.5*0.008)';
      const setup = { model: 'free-space-poisson', domain: boxOf(CUBE, 64), params: { density } };
      const { energy } = await scalarsAfter(gpu, setup, 0);
      const ball = await solve(
        gpu,
        { min: [-1, -1, -1], max: [1, 1, 1], cells: [64, 64, 64] },
        uniformBall(0.5, 1 / 32),
      );
      return [
        nearRelative('energy of a Gaussian', energy, 1 / (8 * Math.PI ** 1.5 * 0.2), 1e-5),
        nearRelative('energy of a ball', ball.energy, (4 * Math.PI * 0.5 ** 5) / 15, 1.5e-3),
        atMost("relative error of the ball's potential", ball.error, 1.5e-3),
      ];
    },
  },
];
