import { Matrix } from 'ml-matrix';
import type { Gpu } from '../../../../../gpu/core/device.ts';
import { createField, readField } from '../../../../../gpu/core/grid.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import { covariance } from '../../../../models/fields/spectral-covariance/covariance.ts';
import type { SpectralDensity } from '../../../../models/fields/spectral-covariance/density.ts';
import { circulantEmbedding } from '../../../../models/fields/spectral-covariance/embedding.ts';
import { evaluateLikelihood, fitCovariance } from '../../../../models/fields/spectral-covariance/fit.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, holds, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { indices, largestError, mean, sum } from '../../../support/statistics.ts';

/** These are the parameters of the Matérn density, which is singular as |w|^-α at the origin. */
type Matern = { phi: number; rho: number; nu: number; alpha: number };

function matern(parameters: Matern): SpectralDensity {
  return { formula: 'phi^2*(rho^2 + w^2)^(-nu - 0.5)', parameters };
}

/** Gives z^ν K_ν(z) over its value at 0, with z = 2πr. K_ν(z) is the integral of exp(-z cosh t) cosh(νt) over t > 0. */
function maternCorrelation(nu: number, r: number): number {
  const midpoints = indices(1200).map((step) => (step + 0.5) / 20);
  const scaledBessel = (z: number): number =>
    z ** nu * sum(midpoints.map((t) => Math.exp(-z * Math.cosh(t)) * Math.cosh(nu * t)));
  return scaledBessel(2 * Math.PI * r) / scaledBessel(1e-20);
}

interface Table {
  readonly density: SpectralDensity;
  /** A correlation is the covariance over its value at the distance 0. */
  readonly quantity: 'covariance' | 'correlation';
  readonly distances: number[];
  readonly expected: number[];
  readonly gpuTolerance: number;
  readonly f64Tolerance: number;
}

/** Reads a table twice: a loose request runs on the GPU in f32, and a tight one on the CPU in f64. */
async function tableReadings(gpu: Gpu, table: Table): Promise<Reading[]> {
  const { density, quantity, distances, expected } = table;
  const read = async (requested: number, tolerance: number): Promise<Reading[]> => {
    const { values, precision } = await covariance(gpu, density, [0, ...distances], { tolerance: requested });
    const scale = quantity === 'correlation' ? values[0] : 1;
    return distances.map((r, index) =>
      near(`${quantity} at r = ${r}, in ${precision}`, values[index + 1] / scale, expected[index], tolerance),
    );
  };
  return [...(await read(1e-5, table.gpuTolerance)), ...(await read(1e-9, table.f64Tolerance))];
}

const SINGULAR_MATERNS = [
  { rho: 2, expected: [0.19478067, 0.10166309] },
  { rho: 6, expected: [0.07546617, 0.04613201] },
  { rho: 10, expected: [0.05246355, 0.03221761] },
];

const SITES = indices(60).map((index) => ((index + 1) ** 2 * Math.SQRT2) % 1);
const SERIES = { places: SITES, values: SITES.map((x) => Math.sin(7 * x) + 0.3 * Math.cos(40 * x)), nugget: 0.01 };
const TRUE_PARAMETERS: Matern = { phi: 2, rho: 2, nu: 1.25, alpha: 0.4 };
const RECORDED_GRADIENT = [4.8686, -3.0144, -18.3988, -6.3661];
const RECORDED_INFORMATION = [10.16, 5.752, 120.08, 29.986];

export const checks: Check[] = [
  {
    name: 'a rough Matérn, over eight decades of distance',
    source: [
      'Closed form: the correlation is proportional to z^ν K_ν(z), where z = 2πr and K is the modified Bessel function.',
      'Requirement: the bound on the nodes.',
    ],
    async run(gpu) {
      const nu = 0.51;
      const density = matern({ phi: 1, rho: 1, nu, alpha: 0 });
      const distances = indices(100).map((index) => 10 ** ((8 * index) / 99 - 8));
      const exact = distances.map((r) => maternCorrelation(nu, r));
      const readings: Reading[] = [];
      for (const tolerance of [1e-4, 1e-5, 1e-6, 1e-8]) {
        const { values, nodes, precision } = await covariance(gpu, density, [0, ...distances], { tolerance });
        const error = largestError(exact, (index) => values[index + 1] / values[0]);
        readings.push(atMost(`largest error for a tolerance of ${tolerance}, in ${precision}`, error, tolerance));
        if (tolerance === 1e-8) readings.push(atMost(`quadrature nodes for a tolerance of ${tolerance}`, nodes, 2e5));
      }
      return readings;
    },
  },
  ...SINGULAR_MATERNS.map(
    ({ rho, expected }): Check => ({
      name: `a singular Matérn with ρ = ${rho}`,
      source: 'Recorded value: the correlations, for the density of Beckman and Geoga (2024).',
      run: (gpu) =>
        tableReadings(gpu, {
          density: matern({ phi: 1, rho, nu: 2.1, alpha: 0.3 }),
          quantity: 'correlation',
          distances: [0.5, 1],
          expected,
          gpuTolerance: 1e-5,
          f64Tolerance: 2e-8,
        }),
    }),
  ),
  {
    name: 'a singular exponential, and its derivative by α',
    source: 'Closed form: the covariance is 2 Γ(1 - α) Re (1 - 2πir)^(α - 1).',
    async run(gpu) {
      const distances = [0.1, 1, 100];
      const density = { formula: 'exp(-w)', parameters: { alpha: 0.6 } };
      const { values, derivatives } = await covariance(gpu, density, distances, {
        tolerance: 1e-9,
        derivatives: ['alpha'],
      });
      return [
        ...[4.04663967, 1.78719546, 0.2728406].map((exact, index) =>
          near(`covariance at r = ${distances[index]}`, values[index], exact, 1e-7),
        ),
        ...[11.556357, 9.486198].map((exact, index) =>
          near(`derivative by α at r = ${distances[index]}`, derivatives.alpha[index], exact, 2e-4),
        ),
      ];
    },
  },
  {
    name: 'a narrow peak far out',
    source: 'Closed form: with z = 2πr, the covariance is 2z K₁(z) + (√π/2) exp(-(z/40)²) cos(20z).',
    run: (gpu) =>
      tableReadings(gpu, {
        density: { formula: '(1 + w^2)^-1.5 + 5*exp(-((w - 20)/0.05)^2)' },
        quantity: 'covariance',
        distances: [0.01, 0.11, 0.4],
        expected: [2.26049402, 1.75236358, 1.24807267],
        gpuTolerance: 1e-4,
        f64Tolerance: 1e-7,
      }),
  },
  {
    name: 'a Matérn in the plane',
    source: 'Closed form: with z = 2πr, the correlation is (1 + z) exp(-z).',
    run: (gpu) =>
      tableReadings(gpu, {
        density: { formula: '(1 + w^2)^-2.5', dimensions: 2 },
        quantity: 'correlation',
        distances: [0.05, 0.2, 1],
        expected: [0.95986546, 0.64226044, 0.01360093],
        gpuTolerance: 1e-4,
        f64Tolerance: 1e-7,
      }),
  },
  {
    name: 'a likelihood, and a fit to many replicates',
    source: [
      'Consistency: a fit to the exact second moments of a density recovers its parameters.',
      'Recorded value: the cost, its gradient and the Fisher information.',
    ],
    full: true,
    async run(gpu) {
      const truth = matern(TRUE_PARAMETERS);
      const { cost, gradient, information } = await evaluateLikelihood(gpu, truth, SERIES, {});
      const lags = SITES.flatMap((a) => SITES.map((b) => a - b));
      const { values } = await covariance(gpu, truth, lags, { tolerance: 1e-8 });
      const size = SITES.length;
      const moments = Matrix.from1DArray(size, size, [...values]).add(Matrix.eye(size, size, SERIES.nugget));
      const guess = matern({ phi: 1, rho: 1, nu: 1, alpha: 0.2 });
      const fit = await fitCovariance(gpu, guess, SERIES, { moments, steps: 20 });
      return [
        near('cost', cost, -28.767832, 1e-4),
        ...Object.entries(TRUE_PARAMETERS).flatMap(([name, value], index) => [
          nearRelative(`derivative of the cost by ${name}`, gradient[index], RECORDED_GRADIENT[index], 1e-3),
          nearRelative(`Fisher information of ${name}`, information[index][index], RECORDED_INFORMATION[index], 1e-3),
          near(`fitted ${name}`, fit.parameters[name], value, 1e-3),
        ]),
        holds('the fit has converged', fit.hasConverged),
      ];
    },
  },
  {
    name: '32 rough fields',
    source: 'Closed form: the variance is 1, and the mean squared increment over a cell is 2 - 2 exp(-2πρh).',
    full: true,
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const side = 128;
        const field = createField(scope, 'sample', gridOfBox({ min: [0, 0], max: [1, 1], cells: [side, side] }));
        const { draw } = await circulantEmbedding(gpu, { formula: '(4 + w^2)^-1.5', dimensions: 2 }, field.grid, 1e-4);
        const withLeftNeighbour = indices(side ** 2).filter((cell) => cell % side > 0);
        const squares: number[] = [];
        const squaredIncrements: number[] = [];
        for (let seed = 0; seed < 32; seed++) {
          await draw(seed, 1, field);
          const values = await readField(scope, field);
          squares.push(mean(Array.from(values, (value) => value ** 2)));
          squaredIncrements.push(mean(withLeftNeighbour.map((cell) => (values[cell] - values[cell - 1]) ** 2)));
        }
        return [
          near('mean square', mean(squares), 1, 0.08),
          nearRelative('mean squared increment', mean(squaredIncrements), 0.187, 0.02),
        ];
      }),
  },
];
