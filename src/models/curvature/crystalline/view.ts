import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import refineShader from '../../../../shaders/models/curvature/crystalline/refine.wgsl';
import { scaled } from '../../../geometry/vectors.ts';

/** The refined grid has at most this many cells along a side. */
const MAX_PICTURE_CELLS = 400;

/** Interpolates a coarse 2D level set on to a finer grid, so that its corners are drawn and measured sharp. */
export function refinedForPicture(scope: Scope, levelSet: Field): Field {
  const { grid } = levelSet;
  const fineness = Math.min(4, Math.floor(MAX_PICTURE_CELLS / Math.max(...grid.cells)));
  if (grid.cells.length === 3 || fineness < 2) return levelSet;
  const fine = createField(scope, 'refined level set', {
    ...grid,
    cells: scaled(grid.cells, fineness),
    spacing: scaled(grid.spacing, 1 / fineness),
  });
  const kernels = kernelsOf(refineShader, {
    label: 'picture',
    uses: [onGrid(grid)],
    constants: { FINENESS: fineness },
    bind: { levelSet: levelSet.buffer, refined: fine.buffer },
  });
  return { ...fine, refresh: [kernels.refineCell(product(fine.grid.cells))] };
}
