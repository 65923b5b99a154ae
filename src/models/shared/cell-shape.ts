import { InputError } from '../../messages/errors.ts';
import { rounded } from '../../messages/wording.ts';
import { type Domain, gridOf } from '../../scene/scene.ts';

/** Beyond this ratio of a cell's sides, the narrow band is too thin and the multigrid smoother stalls. */
const MAX_ASPECT_RATIO = 3;

/** Refuses a grid whose cells are much longer along one axis than along another. */
export function checkCellShape(domain: Domain): void {
  const { spacing } = gridOf(domain);
  const ratio = Math.max(...spacing) / Math.min(...spacing);
  if (ratio <= MAX_ASPECT_RATIO) return;
  throw new InputError(
    `domain.cells: a cell is ${rounded(ratio)} times as long as it is wide, and ${MAX_ASPECT_RATIO} is the most. ` +
      'Choose cells in proportion to the sides of the box.',
  );
}

/** Refuses a 2D grid whose cells are not square. */
export function checkSquareCells(domain: Domain): void {
  const { cells, spacing } = gridOf(domain);
  if (Math.abs(spacing[1] / spacing[0] - 1) < 1e-3) return;
  const rows = (cells[1] * spacing[1]) / spacing[0];
  throw new InputError(
    `domain.cells: this model needs square cells. Use ${cells[0]} x ${Math.round(rows)}, with a box whose sides are in that ratio.`,
  );
}
