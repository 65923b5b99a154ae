import { createField, product, readField } from '../../../../gpu/core/grid.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { diffuseAndThreshold, type Sparsity } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import { createThreshold, readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions } from '../../shared/paint.ts';
import { erf } from '../../shared/special.ts';
import { observe } from './observe.ts';

export type MboParams = {
  dt: number;
  preserveVolume: boolean;
  speed: number;
  threshold: 'subcell' | 'binary';
  tiles: Sparsity;
};

export async function build({
  scope,
  domain,
  params,
  saved,
  drawing,
  progress,
}: BuildContext<MboParams>): Promise<FlatRun> {
  const { dt, preserveVolume } = params;
  const grid = gridOf(domain);
  const binary = params.threshold === 'binary';
  const phase = createField(scope, 'phase field', grid, saved?.floats('phase', product(grid.cells), 1));
  const heat = createField(scope, 'heat field', grid);
  // Planned before anything is painted, so that a grid past the limits is refused with nothing allocated.
  const heated = { ...heat, refresh: diffuse(scope, phase, heat, dt) };

  const drawn = await paintFractions(scope.gpu, phase, await drawing.ink('region'), binary);
  const keepsSaved = preserveVolume && drawing.shapes.length === 0 && saved?.values.volume !== undefined;
  const volume = keepsSaved ? saved.value('volume', (cells) => cells >= 0 && cells <= product(grid.cells)) : drawn;

  const { height, width } = cutFor(params, cellSize(domain));
  const level = createThreshold(scope, keepsSaved ? saved.value('level', (value) => value > 0 && value < 1) : height);
  const cut = { level, width, progress, volume: preserveVolume ? volume : undefined };

  return {
    step: (await diffuseAndThreshold(scope, phase, heat, dt, cut, params.tiles)).passes,
    empty: drawn === 0,
    fields: { phase, heat: heated },
    ...observe(scope, phase, heated, dt, binary),
    async save() {
      const values: Saved['values'] = preserveVolume ? { volume, level: await readThreshold(level) } : {};
      return new Saved(values, { phase: await readField(scope, phase) });
    },
  };
}

/**
 * Across a flat front the heat is erfc(x / 2 sqrt(dt)) / 2. The cut is at its height at x = speed dt, and the ramp's
 * width is its fall over one cell there. The ramp would carry the front further by the share h^2 / 12 dt.
 */
function cutFor({ dt, speed, preserveVolume, threshold }: MboParams, h: number): { height: number; width: number } {
  const reach = preserveVolume ? 0 : (speed * Math.sqrt(dt)) / 2;
  if (threshold === 'binary') return { height: (1 - erf(reach)) / 2, width: 0 };
  const height = (1 - erf(reach / (1 + h ** 2 / (12 * dt)))) / 2;
  return { height, width: (h * Math.exp(-(reach ** 2))) / Math.sqrt(4 * Math.PI * dt) };
}
