import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf, product } from '../../../../../gpu/core/grid.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { between, distance, minus, scaled } from '../../../../geometry/vectors.ts';
import { type Box, gridOfBox } from '../../../../models/fields/family.ts';
import { freeSpacePotential, type PotentialOptions } from '../../../../models/fields/free-space-poisson/library.ts';
import { erf } from '../../../../models/shared/special.ts';
import { atMost, type Check, near, nearly } from '../../../support/check.ts';
import { measuresAt } from '../../../support/simulate.ts';

/** The density and the potential at a place from the middle of the box. */
type Case = (place: number[]) => [number, number];

const FLOOR = 3e-6;
const ORIGIN = [0, 0, 0];
const CUBE = [-2, 2, -2, 2, -2, 2];

const gauss =
  (s: number, centre = ORIGIN): Case =>
  (place) => {
    const r = Math.max(1e-9, distance(place, centre));
    return [
      Math.exp(-(r * r) / (2 * s * s)) / ((2 * Math.PI) ** 1.5 * s ** 3),
      erf(r / (s * Math.SQRT2)) / (4 * Math.PI * r),
    ];
  };
const anisotropic =
  (s: number[]): Case =>
  (place) => {
    const u = Math.exp(-place.reduce((sum, at, q) => sum + (at / s[q]) ** 2, 0));
    return [u * place.reduce((sum, at, q) => sum + 2 / s[q] ** 2 - (4 * at * at) / s[q] ** 4, 0), u];
  };
const pair: Case = (place) =>
  between(gauss(0.2, [0.1, -0.05, 0.05])(place), gauss(0.1, [-0.1, 0.05, -0.05])(place)) as [number, number];
const bump: Case = (place) => {
  const d = 10;
  const R2 = 4;
  const r2 = distance(place, ORIGIN) ** 2;
  const u = r2 < R2 ? Math.exp((-d * R2) / (R2 - r2)) : 0;
  return [u && (2 * d * R2 * u * (3 * R2 * R2 - 2 * R2 * r2 - r2 * r2 - 2 * d * R2 * r2)) / (R2 - r2) ** 4, u];
};
const oscillating: Case = (place) => {
  const s2 = 0.09;
  const o = 20;
  const r2 = distance(place, ORIGIN) ** 2;
  const e = Math.exp(-r2 / s2);
  const sin = Math.sin(o * r2);
  const cos = Math.cos(o * r2);
  return [e * ((6 * o - (8 * o * r2) / s2) * sin + (4 * o * o * r2 - (4 * r2) / s2 ** 2 + 6 / s2) * cos), e * cos];
};

/** With nodes at both ends of each axis. */
function boxOf(ends: number[], n: number): Box {
  const low = ends.filter((_, at) => at % 2 === 0);
  const high = ends.filter((_, at) => at % 2 === 1);
  return {
    min: between(low, high, -0.5 / (n - 1)),
    max: between(low, high, 1 + 0.5 / (n - 1)),
    cells: low.map(() => n),
  };
}

async function solved(
  gpu: Gpu,
  box: Box,
  given: Case,
  options?: PotentialOptions,
): Promise<{ error: number; values: Float32Array; energy: number }> {
  const grid = gridOfBox(box);
  const middle = between(box.min, box.max);
  const exact = Array.from({ length: product(box.cells) }, (_, node) => given(minus(centreOf(grid, node), middle)));
  const values = await freeSpacePotential(
    gpu,
    exact.map(([density]) => density),
    box,
    options,
  );
  const largest = (of: (u: number, node: number) => number): number =>
    exact.reduce((most, [, u], node) => Math.max(most, Math.abs(of(u, node))), 0);
  const energy = (product(grid.spacing) / 2) * exact.reduce((sum, [density], node) => sum + density * values[node], 0);
  return { error: largest((u, node) => u - values[node]) / largest((u) => u), values, energy };
}

const TABLES: [string, number[], Case, number[]][] = [
  ['Gauss 0.2', CUBE, gauss(0.2), [1.659e-3, 4.154e-9, 6e-16]],
  ['Gauss 0.15', CUBE, gauss(0.15), [2.986e-2, 2.937e-6, 9e-16]],
  ['Gauss 0.1', CUBE, gauss(0.1), [3.802e-1, 1.129e-3, 2.624e-9]],
  ['oblong', [-3, 2, -2, 3.5, -1, 5], gauss(0.2), [4.417e-2, 1.857e-5, 3e-12]],
  ['pair', CUBE, pair, [5.663e-2, 1.533e-3, 5.92e-9]],
  ['bump', [-3, 1, -2, 3, -2, 4], bump, [2.07e-3, 3.928e-6, 9.264e-10]],
  ['anisotropic', CUBE, anisotropic([0.3, 0.2, 0.28]), [4.208e-1, 1.627e-4, 1.5e-13]],
  ['stretched', [-2, 2, -4, 4, -6, 6], anisotropic([0.1, 0.2, 0.3]), [1.011e2, 9.529e-1, 1.544e-4]],
  ['oscillating', CUBE, oscillating, [6.179, 7.921e-3, 3.631e-8]],
];

export const checks: Check[] = [
  ...[16, 32, 64].map(
    (n, level): Check => ({
      name: `nine densities on ${n} nodes a side`,
      source: 'Exl (2018), Tables 1 to 7, down to the rounding of f32',
      full: n > 16,
      async run(gpu) {
        const readings = [];
        for (const [name, ends, given, errors] of TABLES)
          readings.push(
            near(name, (await solved(gpu, boxOf(ends, n), given)).error, errors[level], 0.02 * errors[level] + FLOOR),
          );
        return readings;
      },
    }),
  ),
  {
    name: 'a Gaussian in the plane',
    source: 'its potential is -(ln r² + E1(r²/2s²)) / 4π',
    async run(gpu) {
      const { places, weights } = gaussRule(200);
      const plane: Case = ([x, y]) => {
        const z = (x * x + y * y) / 0.08;
        // E1(z) + ln z + γ is the integral of (1 - exp(-z t)) / t from 0 to 1.
        const entire = places.reduce((sum, t, k) => sum - (weights[k] * Math.expm1(-z * t)) / t, 0);
        return [Math.exp(-z) / (0.08 * Math.PI), -(Math.log(0.08) + entire - 0.5772156649015329) / (4 * Math.PI)];
      };
      return [atMost('error', (await solved(gpu, boxOf([-2, 2, -2, 2], 64), plane)).error, 5e-6)];
    },
  },
  {
    name: 'the correction of a wide near zone',
    source: 'the same method in f64',
    full: true,
    async run(gpu) {
      const errorOf = async (isCorrected: boolean): Promise<number> =>
        (await solved(gpu, boxOf(CUBE, 32), gauss(0.2), { nearZone: { delta: 0.02, isCorrected } })).error;
      return [
        atMost('error with it', await errorOf(true), FLOOR),
        atMost('5e-5 over the error without', 5e-5 / (await errorOf(false)), 1),
      ];
    },
  },
  {
    name: 'a charge in a corner, a slope, and a flat box',
    source: 'closed forms',
    full: true,
    async run(gpu) {
      const corner = await solved(gpu, boxOf(CUBE, 64), gauss(0.12, [1.2, 1.2, 1.2]));
      const slope: Case = (place) => {
        const r = distance(place, ORIGIN);
        const [density, u] = gauss(0.2)(place);
        return [density, (place[0] * (0.04 * density - u)) / (r * r)];
      };
      return [
        near('the potential at the far corner', corner.values[0], 0.01435752, 1e-6),
        atMost('the error of that charge', corner.error, FLOOR),
        atMost('of the slope', (await solved(gpu, boxOf(CUBE, 64), slope, { derivative: 0 })).error, 1e-5),
        atMost(
          'of a box 16 times as wide as it is thick',
          (await solved(gpu, boxOf([-2, 2, -32, 32, -32, 32], 64), anisotropic(scaled([1, 16, 16], 0.2)))).error,
          5e-6,
        ),
      ];
    },
  },
  {
    name: 'energies',
    source: 'closed forms',
    full: true,
    async run(gpu) {
      const { min, max, cells } = boxOf(CUBE, 64);
      const density = 'exp(-(x^2 + y^2 + z^2)/0.08)/((2*pi)^1.5*0.008)';
      const [{ energy }] = await measuresAt(
        gpu,
        {
          model: 'free-space-poisson',
          domain: { min: [...min], max: [...max], cells: [...cells] },
          params: { density },
        },
        [0],
      );
      const ball = await solved(gpu, { min: [-1, -1, -1], max: [1, 1, 1], cells: [64, 64, 64] }, (place) => {
        const r = distance(place, ORIGIN);
        return [Math.min(1, Math.max(0, 0.5 + 32 * (0.5 - r))), r < 0.5 ? (0.75 - r * r) / 6 : 0.125 / (3 * r)];
      });
      return [
        nearly('of a Gaussian', energy, 1 / (8 * Math.PI ** 1.5 * 0.2), 1e-5),
        nearly('of a ball', ball.energy, (4 * Math.PI * 0.5 ** 5) / 15, 1.5e-3),
        atMost("the error of the ball's potential", ball.error, 1.5e-3),
      ];
    },
  },
];
