import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { nextSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import embeddingShader from '../../../../shaders/models/fields/spectral-covariance/embedding.wgsl';
import sampleShader from '../../../../shaders/models/fields/spectral-covariance/sample.wgsl';
import { type Covariances, covariance } from './covariance.ts';
import type { SpectralDensity } from './density.ts';

export interface Embedding {
  /** The covariance at the distances 0, `lagStep`, 2 `lagStep`, and so on. */
  readonly covariances: Covariances;
  readonly lagStep: number;
  /** The fraction of the variance that is in modes with negative eigenvalues, which are left out. */
  readonly clippedFraction: number;
  /** Fills a field with the sample of a seed, scaled to a standard deviation. A profile is the same in every row. */
  draw(seed: number, deviation: number, field: Field): Promise<void>;
}

/** A periodic grid, with the covariance tabulated out to its furthest lag. */
interface Torus {
  /** The number of cells along each of the density's axes. */
  readonly shape: readonly number[];
  /** The same cells as a 2D grid, with its spacing in entries of the table. */
  readonly grid: Grid;
  readonly covariances: Covariances;
}

/** The padding is doubled while more than this fraction is clipped, up to a limit for each number of dimensions. */
const MAX_CLIPPED = 1e-3;
const MAX_PADDING: Record<number, number> = { 1: 16, 2: 4 };
/** A torus with this many cells is padded no further. */
const LARGE_TORUS = 2 ** 21;
/** In the plane most lags fall between the entries of the table, so it has this many to a cell. */
const ENTRIES_PER_CELL = 4;

/**
 * Prepares Gaussian samples on a grid, by circulant embedding:
 *
 *     embed    put K at the wrapped distances of a periodic grid that is at least twice as large
 *     FFT      that gives the eigenvalues e of the circulant covariance matrix, of which the negative ones are clipped
 *     draw     crop the real part of the FFT of √(e / n) z, for n complex standard normal numbers z
 *
 * Shaping white noise by the density would be simpler, but would drop all the variance that the grid cannot resolve.
 */
export async function circulantEmbedding(
  gpu: Gpu,
  density: SpectralDensity,
  grid: Grid,
  tolerance: number,
): Promise<Embedding> {
  const dimensions = density.dimensions ?? 1;
  const lagStep = Math.min(...grid.spacing.slice(0, dimensions)) / (dimensions === 2 ? ENTRIES_PER_CELL : 1);
  for (let padding = 2; ; padding *= 2) {
    const shape = grid.cells.slice(0, dimensions).map((count) => padding * nextSmooth(count));
    const spacing = [grid.spacing[0] / lagStep, (grid.spacing[1] ?? 0) / lagStep];
    const maxLag = Math.hypot(...shape.map((count, axis) => (count / 2) * spacing[axis]));
    // Cubic interpolation reads a few entries past the furthest lag.
    const distances = new Float64Array(4 * Math.ceil((maxLag + 3) / 4)).map((_, lag) => lag * lagStep);
    const covariances = await covariance(gpu, density, distances, { tolerance });
    const torus = { shape, covariances, grid: { cells: inPlane(shape), min: [], spacing, periodic: true } };

    const clippedFraction = await clippedFractionOf(gpu, torus);
    const canGrow = padding < MAX_PADDING[dimensions] && product(shape) < LARGE_TORUS;
    if (clippedFraction > MAX_CLIPPED && canGrow) continue;
    const draw: Embedding['draw'] = (seed, deviation, field) => drawSample(gpu, torus, { seed, deviation }, field);
    return { covariances, lagStep, clippedFraction, draw };
  }
}

function inPlane([alongX, alongY = 1]: readonly number[]): number[] {
  return [alongX, alongY];
}

/** Plans the eigenvalues of the embedded correlation. Once they are found, `work` is free for other use. */
function planEigenvalues(
  scope: Scope,
  { shape, grid, covariances }: Torus,
): { passes: Pass[]; eigenvalues: DeviceBuffer; work: DeviceBuffer; snippet: SnippetOf<typeof embeddingShader> } {
  const count = product(shape);
  const embedded = scope.buffer('covariances', 8 * count);
  const eigenvalues = scope.buffer('spectrum', 8 * count);
  const variance = covariances.values[0];
  const correlations = scope.buffer(
    'table',
    Float32Array.from(covariances.values, (value) => value / variance),
  );
  const snippet = snippetOf(embeddingShader, { uses: [onGrid(grid)], bind: { correlations, embedded, eigenvalues } });
  const passes = [
    kernelsOf(embeddingShader, { label: 'sample', uses: [snippet] }).embedCorrelation(count),
    ...chain(scope, embedded, fourier(scope, shape), eigenvalues),
  ];
  return { passes, eigenvalues, work: embedded, snippet };
}

function clippedFractionOf(gpu: Gpu, torus: Torus): Promise<number> {
  return withScope(gpu, async (scope) => {
    const { passes, snippet: terms } = planEigenvalues(scope, torus);
    const result = scope.buffer('clipped', 16);
    await scope.run([...passes, ...reduce(scope, { label: 'sample', terms, over: product(torus.shape), result })]);
    const [clipped, total] = await result.readFloats(2);
    return clipped / total;
  });
}

function drawSample(
  gpu: Gpu,
  torus: Torus,
  { seed, deviation }: { seed: number; deviation: number },
  field: Field,
): Promise<void> {
  const { shape, grid } = torus;
  const count = product(shape);
  return withScope(gpu, (scope) => {
    const { passes, eigenvalues, work } = planEigenvalues(scope, torus);
    const kernels = kernelsOf(sampleShader, {
      label: 'sample',
      uses: [onGrid(grid)],
      deferred: ['source', 'destination'],
      bind: {
        periodicSample: work,
        sample: field.buffer,
        sampling: { rowLength: field.grid.cells[0], seed, deviation, isProfile: shape.length === 1 },
      },
    });
    const drawModes = { ...kernels.drawMode(count), bytes: 8 * count };
    return scope.run([
      ...passes,
      ...chain(scope, eigenvalues, [drawModes, ...fourier(scope, shape)], work),
      kernels.cropSample(product(field.grid.cells)),
    ]);
  });
}
