import { Matrix } from 'ml-matrix';
import type { Gpu } from '../../../../../gpu/core/device.ts';
import { createField, readField } from '../../../../../gpu/core/grid.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import { covariance } from '../../../../models/fields/spectral-covariance/covariance.ts';
import type { SpectralDensity } from '../../../../models/fields/spectral-covariance/density.ts';
import { assess, fitCovariance } from '../../../../models/fields/spectral-covariance/fit.ts';
import { embeddingOf } from '../../../../models/fields/spectral-covariance/sample.ts';
import { atMost, type Check, exactly, near, nearly, type Reading } from '../../../support/check.ts';

const matern = (phi: number, rho: number, nu: number, alpha = 0): SpectralDensity => ({
  formula: 'phi^2*(rho^2 + w^2)^(-nu - 0.5)',
  parameters: { phi, rho, nu, alpha },
});
const PLACES = Array.from({ length: 60 }, (_, k) => ((k + 1) ** 2 * Math.SQRT2) % 1);
const SERIES = { places: PLACES, values: PLACES.map((x) => Math.sin(7 * x) + 0.3 * Math.cos(40 * x)), nugget: 0.01 };

/** z^ν K_ν(z) over its value at 0, from K_ν = the integral of exp(-z cosh t) cosh(ν t). */
function maternCorrelation(nu: number, r: number): number {
  const scaledBessel = (z: number): number =>
    z ** nu *
    Array.from({ length: 1200 }, (_, step) => (step + 0.5) / 20).reduce(
      (sum, t) => sum + Math.exp(-z * Math.cosh(t)) * Math.cosh(nu * t),
      0,
    );
  return scaledBessel(2 * Math.PI * r) / scaledBessel(1e-20);
}

/** On the GPU and in f64, each to its bound. With `inVariance`, the values are over K(0). */
async function against(
  gpu: Gpu,
  density: SpectralDensity,
  distances: number[],
  expected: number[],
  bounds: number[],
  inVariance: boolean,
): Promise<Reading[]> {
  const readings = [];
  for (const [path, tolerance] of [1e-5, 1e-9].entries()) {
    const { values, precision } = await covariance(gpu, density, [0, ...distances], { tolerance });
    readings.push(
      ...distances.map((r, at) =>
        near(`${precision} at ${r}`, values[at + 1] / (inVariance ? values[0] : 1), expected[at], bounds[path]),
      ),
    );
  }
  return readings;
}

export const checks: Check[] = [
  {
    name: 'a rough Matérn, over eight decades of distance',
    source: "Bessel's function",
    async run(gpu) {
      const distances = Array.from({ length: 100 }, (_, k) => 10 ** ((8 * k) / 99 - 8));
      const exact = distances.map((r) => maternCorrelation(0.51, r));
      const readings = [];
      for (const tolerance of [1e-4, 1e-5, 1e-6, 1e-8]) {
        const { values, nodes, precision } = await covariance(gpu, matern(1, 1, 0.51), [0, ...distances], {
          tolerance,
        });
        readings.push(
          atMost(
            `error for ${tolerance}, in ${precision}`,
            Math.max(...exact.map((value, at) => Math.abs(values[at + 1] / values[0] - value))),
            tolerance,
          ),
        );
        if (tolerance === 1e-8) readings.push(atMost('nodes', nodes, 2e5));
      }
      return readings;
    },
  },
  ...[
    [2, 0.19478067, 0.10166309],
    [6, 0.07546617, 0.04613201],
    [10, 0.05246355, 0.03221761],
  ].map(
    ([rho, ...expected]): Check => ({
      name: `a singular Matérn with ρ = ${rho}`,
      source: 'the closed form of Beckman and Geoga (2024), in 80 digits',
      run: (gpu) => against(gpu, matern(1, rho, 2.1, 0.3), [0.5, 1], expected, [1e-5, 2e-8], true),
    }),
  ),
  {
    name: 'a singular exponential, and its derivative by α',
    source: '2 Γ(1 - α) Re (1 - 2πir)^(α - 1)',
    async run(gpu) {
      const { values, derivatives } = await covariance(
        gpu,
        { formula: 'exp(-w)', parameters: { alpha: 0.6 } },
        [0.1, 1, 100],
        { tolerance: 1e-9, derivatives: ['alpha'] },
      );
      return [
        ...[4.04663967, 1.78719546, 0.2728406].map((value, at) => near('covariance', values[at], value, 1e-7)),
        ...[11.556357, 9.486198].map((value, at) => near('derivative', derivatives.alpha[at], value, 2e-4)),
      ];
    },
  },
  {
    name: 'a narrow peak far out',
    source: 'a closed form',
    run: (gpu) =>
      against(
        gpu,
        { formula: '(1 + w^2)^-1.5 + 5*exp(-((w - 20)/0.05)^2)' },
        [0.01, 0.11, 0.4],
        [2.26049402, 1.75236358, 1.24807267],
        [1e-4, 1e-7],
        false,
      ),
  },
  {
    name: 'a Matérn in the plane',
    source: 'a closed form',
    run: (gpu) =>
      against(
        gpu,
        { formula: '(1 + w^2)^-2.5', dimensions: 2 },
        [0.05, 0.2, 1],
        [0.95986546, 0.64226044, 0.01360093],
        [1e-4, 1e-7],
        true,
      ),
  },
  {
    name: 'a likelihood, and a fit to many replicates',
    source: 'the same method in f64, and the closed form',
    full: true,
    async run(gpu) {
      const truth = matern(2, 2, 1.25, 0.4);
      const { cost, gradient, information } = await assess(gpu, truth, SERIES, {});
      const { values } = await covariance(
        gpu,
        truth,
        PLACES.flatMap((a) => PLACES.map((b) => a - b)),
        { tolerance: 1e-8 },
      );
      const moments = Matrix.from1DArray(60, 60, [...values]).add(Matrix.eye(60, 60, SERIES.nugget));
      const fit = await fitCovariance(gpu, matern(1, 1, 1, 0.2), SERIES, { moments, steps: 20 });
      return [
        near('cost', cost, -28.767832, 1e-4),
        ...[4.8686, -3.0144, -18.3988, -6.3661].map((value, at) => nearly('its gradient', gradient[at], value, 1e-3)),
        ...[10.16, 5.752, 120.08, 29.986].map((value, at) => nearly('information', information[at][at], value, 1e-3)),
        ...Object.entries(truth.parameters ?? {}).map(([name, value]) =>
          near(`fitted ${name}`, fit.parameters[name], value, 1e-3),
        ),
        exactly('the fit has converged', Number(fit.hasConverged), 1),
      ];
    },
  },
  {
    name: '32 rough fields',
    source: 'the squared step is 2 - 2 exp(-2πρh)',
    full: true,
    run: (gpu) =>
      withScope(gpu, async (scope) => {
        const field = createField(scope, 'sample', gridOfBox({ min: [0, 0], max: [1, 1], cells: [128, 128] }));
        const { draw } = await embeddingOf(gpu, { formula: '(4 + w^2)^-1.5', dimensions: 2 }, field.grid, 1e-4);
        let square = 0;
        let step = 0;
        for (let seed = 0; seed < 32; seed++) {
          await draw(seed, 1, field);
          const values = await readField(scope, field);
          square += values.reduce((sum, value) => sum + value ** 2, 0) / (32 * 128 ** 2);
          step +=
            values.reduce((sum, value, at) => sum + (at % 128 ? (value - values[at - 1]) ** 2 : 0), 0) /
            (32 * 128 * 127);
        }
        return [near('mean square', square, 1, 0.08), nearly('mean squared step', step, 0.187, 0.02)];
      }),
  },
];
