import fractionsShader from '../../../shaders/ops/solids/fractions.wgsl';
import paintShader from '../../../shaders/ops/solids/paint.wgsl';
import { type KernelsOf, kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { centreOf, createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Vector } from '../../core/vectors.ts';
import { BAND_WIDTH } from '../level-set/band.ts';
import { distancesOf } from './forms.ts';
import { REACH, type Solid } from './solid.ts';

export type { Form, Solid } from './solid.ts';

type Painter = KernelsOf<typeof paintShader, 'levelSet' | 'coats'>;

/**
 * Fills a 3D field with the signed distance to solids, in cells and negative inside. Beside an edge at which two of
 * them meet it is only a bound, and beyond four cells only its sign means anything.
 */
export function solidDistance(scope: Scope, solids: readonly Solid[], { grid, buffer: levelSet }: Field): Pass[] {
  const kernels = kernelsOf(fractionsShader, {
    label: 'paint',
    uses: [onGrid(inCellUnits(grid))],
    constants: { FAR: BAND_WIDTH, SHARP: false },
    bind: { levelSet },
  });
  const paintOne = (solid: Solid): Pass[] =>
    paint(scope, grid, solid, 0, (painter, cells) => painter.paintDistance(cells, { bind: { levelSet } }));
  return [kernels.clearDistance(product(grid.cells)), ...solids.flatMap(paintOne)];
}

/** Fills a 3D field with the fraction of each cell that solids cover, seen through the same filter as by `coverage`. */
export function solidCoverage(
  scope: Scope,
  solids: readonly Solid[],
  { grid, buffer: fractions }: Field,
  { isSharp = false } = {},
): Pass[] {
  const distances = createField(scope, 'distances', grid);
  const kernels = kernelsOf(fractionsShader, {
    label: 'paint',
    uses: [onGrid(inCellUnits(grid))],
    constants: { FAR: BAND_WIDTH, SHARP: isSharp },
    bind: { levelSet: distances.buffer, fractions },
  });
  return [...solidDistance(scope, solids, distances), kernels.findFraction(product(grid.cells))];
}

/** Paints or erases a solid that carries a value, such as a contact angle's cosine, on the `Coat` of each cell. */
export function solidCoat(scope: Scope, solid: Solid, value: number, grid: Grid, coats: DeviceBuffer): Pass[] {
  return paint(scope, grid, solid, value, (painter, cells) => painter.paintCoat(cells, { bind: { coats } }));
}

/** Runs one of the painting kernels on the patch of cells that lies within reach of a solid's bounds. */
function paint(
  scope: Scope,
  grid: Grid,
  { form, bounds, shift, erases }: Solid,
  value: number,
  passOf: (painter: Painter, cellCount: number) => Pass,
): Pass[] {
  const unit = Math.max(...grid.spacing);
  const cellsUpTo = (corner: Vector, margin: number): number[] =>
    grid.cells.map((count, axis) => {
      const inCells = (corner[axis] + shift[axis] + margin - grid.min[axis]) / grid.spacing[axis];
      return Math.min(count, Math.max(0, Math.round(inCells)));
    });
  const first = cellsUpTo(bounds.min, -REACH * unit);
  const size = cellsUpTo(bounds.max, REACH * unit).map((end, axis) => end - first[axis]);
  if (size.some((count) => count <= 0)) return [];

  const origin = grid.spacing.map((side, axis) => (side / 2 - shift[axis]) / unit);
  const corner = centreOf(grid, 0).map((at, axis) => at + first[axis] * grid.spacing[axis] - shift[axis]);
  const { snippet, prepare = [] } = distancesOf(scope, grid, form, { corner, size });
  const painter = kernelsOf(paintShader, {
    label: 'paint',
    heavy: false,
    uses: [onGrid(inCellUnits(grid)), snippet],
    constants: { FAR: BAND_WIDTH },
    bind: { solid: { first, size, origin, value, sign: erases ? -1 : 1 } },
  });
  return [...prepare, passOf(painter, product(size))];
}
