import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { interpolantOf } from '../../../geometry/samples.ts';
import { plus } from '../../../geometry/vectors.ts';
import { gridOf, type Shape } from '../../../scene/scene.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { cover } from '../../shared/paint.ts';
import { combedHeading, frameOf, startingColumns } from './frames.ts';
import type { MatrixParams } from './params.ts';
import type { Matrices, RestoredMatrices } from './state.ts';
import type { Support } from './support.ts';

/** Gives the fraction of a node that a figure covers. */
type Coverage = (node: number) => number;

/** Paints and combs the new shapes over the restored field, or over the field that the parameters prescribe. */
export async function paintMatrices(
  context: BuildContext<MatrixParams>,
  support: Support,
  restored: RestoredMatrices | undefined,
): Promise<Matrices> {
  const { scope, domain, params, drawing } = context;
  const { size } = params;
  const cellCount = product(support.grid.cells);
  const fractions = restored?.fractions ?? new Float32Array(cellCount);
  const entries = restored?.entries ?? new Float32Array(size * size * cellCount);
  const hasEntries = restored?.entries !== undefined;
  if (hasEntries && drawing.shapes.length === 0) return { entries, fractions };

  const coverageOf = (figure: Figure): Promise<Coverage> => coverageOnNodes(scope.gpu, gridOf(domain), support, figure);
  const ink = await drawing.ink('region');
  const erased = await coverageOf(ink.erased);
  const added = await coverageOf(ink.added);
  const combs: { shape: Shape; covers: Coverage }[] = [];
  for (const shape of drawing.withRole('comb')) {
    combs.push({ shape, covers: await coverageOf(await drawing.only([shape]).figure('comb')) });
  }
  const prescribedAt = startingColumns(params);
  const indexOf = (cell: number, row: number, column: number): number => (size * column + row) * cellCount + cell;
  const columnAt = (cell: number, column: number): number[] =>
    [0, 1, 2].map((row) => (row < size && column < size ? entries[indexOf(cell, row, column)] : 0));

  for (const [node, cell] of support.cells.entries()) {
    const painted = Math.max(added(node), Math.min(fractions[cell], 1 - erased(node)));
    const fraction = params.threshold === 'binary' ? Math.round(painted) : Math.fround(painted);
    const comb = combs.findLast(({ covers }) => covers(node) > 0.5);
    if (hasEntries && fraction === fractions[cell] && !comb) continue;
    fractions[cell] = fraction;

    const point = support.pointOf(node);
    const side = fraction >= 0.5 ? 'inside' : 'outside';
    const [first, second] = hasEntries ? [columnAt(cell, 0), columnAt(cell, 1)] : prescribedAt(point, side);
    const rotation = frameOf(comb ? combedHeading(comb.shape, point) : first, second, size);
    for (const [column, values] of rotation.entries()) {
      // The reflection is the rotation with its last column reversed, and a cell holds a mixture of the two.
      const factor = column === size - 1 ? 2 * fraction - 1 : 1;
      for (let row = 0; row < size; row++) entries[indexOf(cell, row, column)] = factor * values[row];
    }
  }
  return { entries, fractions };
}

async function coverageOnNodes(gpu: Gpu, grid: Grid, support: Support, figure: Figure): Promise<Coverage> {
  if (figure.length === 0) return () => 0;
  const values = await withScope(gpu, (scope) => {
    const coverage = createField(scope, 'ink', grid);
    return readField(scope, { ...coverage, refresh: cover(scope, figure, coverage) });
  });
  if (!support.surface) return (node) => values[node];
  const sides = grid.cells.map((count, axis) => count * grid.spacing[axis]);
  const valueAt = interpolantOf({ cells: [...grid.cells], values }, { min: [...grid.min], max: plus(grid.min, sides) });
  return (node) => valueAt(support.pointOf(node));
}
