import { kernelsOf, snippetOf } from '../../../gpu/core/bind.ts';
import { createField, type Field, inCellUnits, onGrid, product } from '../../../gpu/core/grid.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import type { Isosurface } from '../../../gpu/ops/contour/contour.ts';
import type { Front } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import frontFractionsShader from '../../../shaders/models/shared/fractions-of-front.wgsl';
import functionFractionsShader from '../../../shaders/models/shared/fractions-of-function.wgsl';
import zeroIsosurfaceShader from '../../../shaders/models/shared/zero-isosurface.wgsl';
import { rounded } from '../../messages/wording.ts';
import type { Exporting } from '../core/exporting.ts';
import type { FieldDescription } from '../core/model.ts';
import type { ShownField } from '../core/viewing.ts';
import { type RegionMeasures, regionExports, regionMeasurer } from './region.ts';

export const DISTANCE_FIELD: FieldDescription = {
  label: 'Distance',
  unit: 'L',
  help: 'The distance to the front, negative inside.',
};

/** The forms in which a narrow-band front is drawn, measured and exported. */
export interface FrontViews {
  readonly fractions: Field;
  readonly isosurface: Isosurface;
  /** The signed distance to the front in the domain's units, over the whole grid. */
  readonly distance: ShownField;
}

export function viewsOfFront(scope: Scope, { levelSet, band }: Front): FrontViews {
  const { grid } = levelSet;
  const fractions = createField(scope, 'volume fractions', grid);
  const kernels = kernelsOf(frontFractionsShader, {
    label: 'fractions',
    uses: [band.snippet],
    bind: { levelSet: levelSet.buffer, fractions: fractions.buffer },
  });
  const distance = createField(scope, 'distance', grid);
  const cellSize = Math.max(...grid.spacing);
  const quarterBox = rounded(Math.max(...grid.cells.map((count, axis) => count * grid.spacing[axis])) / 4, 1);
  return {
    fractions: {
      ...fractions,
      refresh: [kernels.fillBySign(product(grid.cells)), kernels.findFractionInBand(band.cells)],
    },
    isosurface: zeroIsosurfaceOf(levelSet),
    distance: {
      ...distance,
      range: [-quarterBox, quarterBox],
      refresh: farDistance(scope, grid, levelSet.buffer, distance.buffer, cellSize),
    },
  };
}

/** Gives the boundary of the region in which a function is negative. */
export function zeroIsosurfaceOf({ grid, buffer: levelSet, refresh }: Field): Isosurface {
  return { grid, refresh, snippet: snippetOf(zeroIsosurfaceShader, { bind: { levelSet } }) };
}

/** Gives the volume fraction of each cell in which a function is negative. The function need not be a distance. */
export function fractionsOf(
  scope: Scope,
  { grid, buffer: levelSet, refresh = [] }: Field,
  fractions = createField(scope, 'volume fractions', grid),
): Field {
  const kernels = kernelsOf(functionFractionsShader, {
    label: 'fractions',
    uses: [onGrid(inCellUnits(grid))],
    bind: { levelSet, fractions: fractions.buffer },
  });
  return { ...fractions, refresh: [...refresh, kernels.findFraction(product(grid.cells))] };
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
