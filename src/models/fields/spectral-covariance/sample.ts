import type { Gpu } from '../../../../gpu/core/device.ts';
import { type Field, type Grid, inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { nextSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import sampleShader from '../../../../shaders/models/fields/spectral-covariance/sample.wgsl';
import { type Covariances, covariance } from './covariance.ts';
import type { SpectralDensity } from './density.ts';

/** The covariance on a periodic grid that is at least twice a sample's. */
export interface Embedding {
  readonly found: Covariances;
  /** The distance between two of its values. */
  readonly step: number;
  /** The share of the variance in modes that came out negative, and are left out. */
  readonly clipped: number;
  /** Fills a field with the sample of a seed, scaled to a standard deviation. A profile is the same in every row. */
  draw(seed: number, deviation: number, field: Field): Promise<void>;
}

/** The grid is padded further while more than this is clipped, up to so many times in 1D and in 2D. */
const CLIPPED = 1e-3;
const MOST_PADDING = [16, 4];
/** In the plane the covariance is tabulated so many times to a cell. */
const FINENESS = 4;

/** Shaping white noise on the grid would drop all of the density that the grid cannot resolve, so this starts from the covariance. */
export async function embeddingOf(
  gpu: Gpu,
  density: SpectralDensity,
  { cells, spacing }: Grid,
  tolerance: number,
  padding = 2,
): Promise<Embedding> {
  const axes = density.dimensions ?? 1;
  const step = Math.min(...spacing.slice(0, axes)) / (axes === 2 ? FINENESS : 1);
  const padded = cells.slice(0, axes).map((count) => padding * nextSmooth(count));
  const periodic = {
    cells: inSpace(padded, 1).slice(0, 2),
    min: [],
    spacing: [spacing[0] / step, (spacing[1] ?? 0) / step],
    periodic: true,
  };
  const length =
    4 * Math.ceil((Math.hypot(...padded.map((count, axis) => (count / 2) * periodic.spacing[axis])) + 3) / 4);
  const found = await covariance(
    gpu,
    density,
    new Float64Array(length).map((_, lag) => lag * step),
    { tolerance },
  );
  const count = product(padded);

  const run = (seed: number, deviation: number, field?: Field): Promise<number> =>
    withScope(gpu, async (scope) => {
      const lags = scope.buffer('covariances', 8 * count);
      const spectrum = scope.buffer('spectrum', 8 * count);
      const totals = scope.buffer('clipped', 16);
      const bind = {
        spectrum,
        sampling: { cells: inSpace(cells, 1).slice(0, 2), seed, deviation, isProfile: axes === 1 },
        table: scope.buffer(
          'table',
          Float32Array.from(found.values, (value) => value / found.values[0]),
        ),
      };
      const snippet = (more = {}) => combine(onGrid(periodic), { shaders: [sampleShader], bind: { ...bind, ...more } });
      const drawing = { ...passesOf(snippet(), 'sample')('drawMode', count), bytes: 8 * count };
      await scope.run([
        passesOf(snippet({ destination: lags }), 'sample')('layLag', count),
        ...chain(scope, lags, fourier(scope, padded), spectrum),
        ...reduce(scope, { label: 'sample', terms: reached(snippet(), 'term'), over: count, result: totals }),
        ...(field
          ? [
              ...chain(scope, spectrum, [drawing, ...fourier(scope, padded)], lags),
              passesOf(snippet({ source: lags, sample: field.buffer }), 'sample')('cropCell', product(cells)),
            ]
          : []),
      ]);
      const [negative, all] = await totals.readFloats(2);
      return negative / all;
    });
  const clipped = await run(0, 0);
  if (clipped > CLIPPED && padding < MOST_PADDING[axes - 1] && count < 2 ** 21)
    return embeddingOf(gpu, density, { cells, spacing, min: [], periodic: false }, tolerance, 2 * padding);
  return { found, step, clipped, draw: async (seed, deviation, field) => void (await run(seed, deviation, field)) };
}
