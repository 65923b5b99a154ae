import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../gpu/core/grid.ts';
import { combine } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import type { Isosurface } from '../../../gpu/ops/contour/contour.ts';
import { BAND_WIDTH, bandTileCount } from '../../../gpu/ops/level-set/band.ts';
import type { Front, FrontState } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import anySharesShader from '../../../shaders/models/shared/any-shares.wgsl';
import levelShader from '../../../shaders/models/shared/front-level.wgsl';
import sharesShader from '../../../shaders/models/shared/front-shares.wgsl';
import { rounded } from '../../messages/wording.ts';
import { Saved } from '../../scene/state.ts';
import type { Exporting } from '../core/exporting.ts';
import type { FlatRun } from '../core/flat-run.ts';
import type { Readings } from '../core/measuring.ts';
import type { FieldDescription } from '../core/model.ts';
import { observeRegion, type RegionMeasures, regionExports, regionMeasurer } from './region.ts';

export const DISTANCE_FIELD: FieldDescription = {
  label: 'Distance',
  unit: 'L',
  help: 'The distance to the front, negative inside.',
};

/** @deprecated Use `narrowBandFront`. */
export function restoreFront(saved: Saved, grid: Grid): FrontState {
  return {
    levelSet: saved.floats('levels', product(grid.cells), BAND_WIDTH),
    crossed: saved.words('crossed', ({ length }) => length === bandTileCount(grid)),
    travelled: saved.value('travelled'),
  };
}

/** @deprecated Use `narrowBandFront`. */
export async function saveFront(front: Front, more: Saved['arrays'] = {}): Promise<Saved> {
  const { travelled, levelSet, crossed } = await front.read();
  return new Saved({ travelled }, { levels: levelSet, crossed, ...more });
}

/** The forms in which a front is seen. */
export function viewsOfFront(
  scope: Scope,
  { levelSet, band }: Front,
): { fractions: Field; isosurface: Isosurface; distance: FlatRun['fields'][string] } {
  const { grid } = levelSet;
  const fractions = createField(scope, 'shares', grid);
  const own = { shaders: [sharesShader], bind: { levelSet: levelSet.buffer, fractions: fractions.buffer } };
  const refresh = [
    { ...band.pass('shares', 'fillCell', own), over: product(grid.cells) },
    band.pass('shares', 'shareCell', own),
  ];
  const distance = createField(scope, 'distance', grid);
  const unit = Math.max(...grid.spacing);
  const reach = rounded(Math.max(...grid.cells.map((count, axis) => count * grid.spacing[axis])) / 4, 1);
  return {
    fractions: { ...fractions, refresh },
    isosurface: zeroIsosurfaceOf(levelSet),
    distance: {
      ...distance,
      range: [-reach, reach],
      refresh: farDistance(scope, grid, levelSet.buffer, distance.buffer, unit),
    },
  };
}

export function zeroIsosurfaceOf({ grid, buffer: levelSet, refresh }: Field): Isosurface {
  return { grid, refresh, snippet: { shaders: [levelShader], bind: { levelSet } } };
}

/** The share of each cell in which a function is negative. It need be no distance. */
export function fractionsOf(
  scope: Scope,
  { grid, buffer: levelSet, refresh = [] }: Field,
  fractions = createField(scope, 'shares', grid),
): Field {
  const sharing = combine(onGrid(inCellUnits(grid)), {
    shaders: [anySharesShader],
    bind: { levelSet, fractions: fractions.buffer },
  });
  return {
    ...fractions,
    refresh: [...refresh, { ...sharing, label: 'shares', kernel: 'shareCell', over: product(grid.cells) }],
  };
}

/** @deprecated Use `observeLevelSet`. */
export function observeLevels(
  scope: Scope,
  levelSet: Field,
  more?: () => Readings | Promise<Readings>,
): Pick<FlatRun, 'measure' | 'outline' | 'surface'> & { region: Field } {
  const region = fractionsOf(scope, levelSet);
  return {
    region,
    ...observeRegion(
      scope,
      zeroIsosurfaceOf(levelSet),
      { terms: valuesOf(region.buffer), refresh: region.refresh },
      more,
    ),
  };
}

/** Shows, measures and exports the region in which a function is negative. The function need not be a distance. */
export function observeLevelSet(
  scope: Scope,
  levelSet: Field,
): { region: Field; measure(): Promise<RegionMeasures>; exporting: Exporting } {
  const region = fractionsOf(scope, levelSet);
  const boundary = zeroIsosurfaceOf(levelSet);
  return {
    region,
    measure: regionMeasurer(scope, boundary, { terms: valuesOf(region.buffer), refresh: region.refresh }),
    exporting: regionExports(scope, boundary),
  };
}
