import { snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import regionShader from '../../../../shaders/models/fields/spectral-covariance/region.wgsl';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { type Range, roundRange } from '../view.ts';
import type { SpectralDensity } from './density.ts';
import { circulantEmbedding, type Embedding } from './embedding.ts';
import type { SpectralParams } from './params.ts';
import type { Profile } from './profile.ts';

/** A random sample on the domain's grid, and the region that it bounds. */
export interface Surface {
  /** Its range spans three standard deviations each way, and is kept up to date in place. */
  readonly sample: Field & { readonly range: Range };
  /** This is negative under a profile, or where a field is above the parameter `level`. */
  readonly levelSet: Field;
  /** The density and the embedding of the latest sample. */
  density: SpectralDensity;
  embedding: Embedding;
  redraw(density: SpectralDensity): Promise<void>;
  /** Reads the mean square of the sample, and the root mean square of its slope along x. */
  statistics(): Promise<{ meanSquare: number; slope: number }>;
}

/** Draws a first sample. If there is a measured profile, samples have its mean height and the density's own variance. */
export async function createSurface(
  { scope, domain, params }: BuildContext<SpectralParams>,
  firstDensity: SpectralDensity,
  profile?: Profile,
): Promise<Surface> {
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const range: Range = [0, 1];
  const sample = { ...createField(scope, 'sample', grid), range };
  const levelSet = createField(scope, 'level set', grid);
  const squares = scope.buffer('squares', 16);
  const terms = snippetOf(regionShader, {
    uses: [onGrid(grid)],
    bind: { threshold: thresholdOf(grid, params, profile), sample: sample.buffer, levelSet: levelSet.buffer },
  });
  const findRegion = await scope.compile(reduce(scope, { label: 'sample', terms, over: cellCount, result: squares }));

  const draw = async (density: SpectralDensity): Promise<Embedding> => {
    const embedding = await circulantEmbedding(scope.gpu, density, grid, params.tolerance);
    const isRescaled = !profile && params.deviation > 0;
    const deviation = isRescaled ? params.deviation : Math.sqrt(embedding.covariances.values[0]);
    await embedding.draw(params.seed, deviation, sample);
    await findRegion.queue();
    Object.assign(range, roundRange([-3 * deviation, 3 * deviation]));
    return embedding;
  };
  const surface: Surface = {
    sample,
    levelSet,
    density: firstDensity,
    embedding: await draw(firstDensity),
    async redraw(density) {
      surface.embedding = await draw(density);
      surface.density = density;
    },
    async statistics() {
      const [squaredValues, squaredDifferences] = await squares.readFloats(2);
      const differenceCount = Math.max(1, cellCount - grid.cells[1]);
      return {
        meanSquare: squaredValues / cellCount,
        slope: Math.sqrt(squaredDifferences / differenceCount) / grid.spacing[0],
      };
    },
  };
  return surface;
}

/** The region is where the sample exceeds a threshold. For a profile, that is a cell's own height above the mean. */
function thresholdOf(
  { min, spacing }: Grid,
  params: SpectralParams,
  profile?: Profile,
): { inFirstRow: number; risePerRow: number; unit: number } {
  if (params.kind === 'field') return { inFirstRow: params.level, risePerRow: 0, unit: params.deviation || 1 };
  const meanHeight = profile?.mean ?? params.level;
  return { inFirstRow: min[1] + spacing[1] / 2 - meanHeight, risePerRow: spacing[1], unit: Math.max(...spacing) };
}
