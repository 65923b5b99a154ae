import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../gpu/core/grid.ts';
import { combine } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import type { LevelSet } from '../../../gpu/ops/contour/contour.ts';
import { BAND_WIDTH, bandTileCount } from '../../../gpu/ops/level-set/band.ts';
import type { Front, FrontState } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import anySharesShader from '../../../shaders/models/shared/any-shares.wgsl';
import levelShader from '../../../shaders/models/shared/front-level.wgsl';
import sharesShader from '../../../shaders/models/shared/front-shares.wgsl';
import { InputError } from '../../messages/errors.ts';
import { rounded } from '../../messages/wording.ts';
import { type Domain, gridOf } from '../../scene/scene.ts';
import { Saved } from '../../scene/state.ts';
import type { FlatRun } from '../core/flat-run.ts';
import type { Readings } from '../core/measuring.ts';
import type { FieldDescription } from '../core/model.ts';
import { observeRegion } from './region.ts';

/** Beyond this ratio of a cell's sides, the band and the multigrid smoother both lose their grip. */
const LONGEST_CELL = 3;

export const DISTANCE_FIELD: FieldDescription = {
  label: 'Distance',
  unit: 'L',
  help: 'The distance to the front, negative inside.',
};

export function checkCellShape(domain: Domain): void {
  const { spacing } = gridOf(domain);
  const ratio = Math.max(...spacing) / Math.min(...spacing);
  if (ratio <= LONGEST_CELL) return;
  throw new InputError(
    `domain.cells: a cell is ${rounded(ratio)} times as long as it is wide, and ${LONGEST_CELL} is the most. ` +
      'Choose cells in proportion to the sides of the box.',
  );
}

export function checkSquareCells(domain: Domain): void {
  const { cells, spacing } = gridOf(domain);
  if (Math.abs(spacing[1] / spacing[0] - 1) < 1e-3) return;
  const rows = (cells[1] * spacing[1]) / spacing[0];
  throw new InputError(
    `domain.cells: this model needs square cells. Use ${cells[0]} x ${Math.round(rows)}, with a box whose sides are in that ratio.`,
  );
}

export function restoreFront(saved: Saved, grid: Grid): FrontState {
  return {
    levels: saved.floats('levels', product(grid.cells), BAND_WIDTH),
    crossed: saved.words('crossed', ({ length }) => length === bandTileCount(grid)),
    travelled: saved.value('travelled'),
  };
}

export async function saveFront(front: Front, more: Saved['arrays'] = {}): Promise<Saved> {
  const { travelled, levels, crossed } = await front.read();
  return new Saved({ travelled }, { levels, crossed, ...more });
}

/** The forms in which a front is seen. */
export function viewsOf(
  scope: Scope,
  { levels, band }: Front,
): { shares: Field; levelSet: LevelSet; distance: FlatRun['fields'][string] } {
  const { grid } = levels;
  const shares = createField(scope, 'shares', grid);
  const own = { shaders: [sharesShader], bind: { levels: levels.buffer, shares: shares.buffer } };
  const refresh = [
    { ...band.pass('shares', 'fillCell', own), over: product(grid.cells) },
    band.pass('shares', 'shareCell', own),
  ];
  const distance = createField(scope, 'distance', grid);
  const unit = Math.max(...grid.spacing);
  const reach = rounded(Math.max(...grid.cells.map((count, axis) => count * grid.spacing[axis])) / 4, 1);
  return {
    shares: { ...shares, refresh },
    levelSet: levelSetOf(levels),
    distance: {
      ...distance,
      range: [-reach, reach],
      refresh: farDistance(scope, grid, levels.buffer, distance.buffer, unit),
    },
  };
}

export function levelSetOf({ grid, buffer: levels, refresh }: Field): LevelSet {
  return { grid, refresh, snippet: { shaders: [levelShader], bind: { levels } } };
}

/** The share of each cell in which a function is negative. It need be no distance. */
export function sharesOf(
  scope: Scope,
  { grid, buffer: levels, refresh = [] }: Field,
  shares = createField(scope, 'shares', grid),
): Field {
  const sharing = combine(onGrid(inCellUnits(grid)), {
    shaders: [anySharesShader],
    bind: { levels, shares: shares.buffer },
  });
  return {
    ...shares,
    refresh: [...refresh, { ...sharing, label: 'shares', kernel: 'shareCell', over: product(grid.cells) }],
  };
}

/** Shows and measures the region in which a function is negative. `more` adds measures. */
export function observeLevels(
  scope: Scope,
  levels: Field,
  more?: () => Readings | Promise<Readings>,
): Pick<FlatRun, 'measure' | 'outline' | 'surface'> & { region: Field } {
  const region = sharesOf(scope, levels);
  return {
    region,
    ...observeRegion(scope, levelSetOf(levels), { terms: valuesOf(region.buffer), refresh: region.refresh }, more),
  };
}
