import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Band } from '../../../../gpu/ops/level-set/band.ts';

/** Bodies that are far enough apart to share a level set. Those of other layers mean nothing to them. */
export interface Layer {
  readonly levelSet: Field;
  readonly band: Band;
  /** For each node near a body, the number of that body. */
  readonly owners: DeviceBuffer;
  /** For each node, the parts of it that its owner's volume includes. */
  readonly counted: DeviceBuffer;
}

/** Four are enough for a packing of discs. Where they are not, the two that are furthest apart share one. */
export const LAYERS = 4;
export const MOST_BODIES = 4096;
/** The parts into which a cell's volume is cut. */
export const WHOLE = 2 ** 14;

export function createLayer(scope: Scope, grid: Grid): Layer {
  const owners = scope.buffer('owners', 4 * product(grid.cells));
  const counted = scope.buffer('counted shares', 4 * product(grid.cells));
  return { levelSet: createField(scope, 'level set', grid), band: new Band(scope, grid), owners, counted };
}
