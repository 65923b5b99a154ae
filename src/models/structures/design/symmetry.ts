import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import symmetryShader from '../../../../shaders/models/structures/design/symmetry.wgsl';
import { AXES, type Axis } from '../../../scene/scene.ts';

/** Makes a field symmetric about the middle of its grid, along each of these axes. */
export function symmetrise(field: Field, axes: readonly Axis[]): Pass[] {
  return symmetriseRows(field, axes, 1);
}

/** Does the same for a field with a `Sensitivity` in each cell. */
export function symmetriseSensitivities(field: Field, axes: readonly Axis[]): Pass[] {
  return symmetriseRows(field, axes, 2);
}

function symmetriseRows({ grid, buffer }: Field, axes: readonly Axis[], numbersPerCell: number): Pass[] {
  if (axes.length === 0) return [];
  const kernels = kernelsOf(symmetryShader, {
    label: 'symmetry',
    uses: [onGrid(grid), rowsOf(numbersPerCell)],
    bind: { values: buffer, symmetry: { axes: AXES.map((axis) => Number(axes.includes(axis))) } },
  });
  return [kernels.averageMirrorImages(product(grid.cells))];
}
