import type { KernelsOf } from '../../../../gpu/core/bind.ts';
import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Band } from '../../../../gpu/ops/level-set/band.ts';
import moveShader from '../../../../shaders/models/curvature/surface-diffusion/move.wgsl';

/** A level set that holds bodies which are far apart. They do not feel the bodies of other layers. */
export interface Layer {
  readonly levelSet: Field;
  readonly band: Band;
  /** For each node near a body, the number of that body. */
  readonly owners: DeviceBuffer;
  /** For each node, how many of its `PARTS_PER_CELL` are counted in its owner's volume. */
  readonly counted: DeviceBuffer;
}

/** Four are enough for a packing of discs. Where they are not, the two that are furthest apart share one. */
export const LAYER_COUNT = 4;
export const MAX_BODIES = 4096;
/** Volumes are counted in whole numbers of this many parts to a cell, so that their sums are exact. */
export const PARTS_PER_CELL = 2 ** 14;

export function createLayer(scope: Scope, grid: Grid): Layer {
  const owners = scope.buffer('owners', 4 * product(grid.cells));
  const counted = scope.buffer('counted parts', 4 * product(grid.cells));
  return { levelSet: createField(scope, 'level set', grid), band: new Band(scope, grid), owners, counted };
}

/** Two arrays that the layers use in turn, for a result that cannot be written in place. */
export interface Spare {
  readonly nextLevelSet: DeviceBuffer;
  readonly nextOwners: DeviceBuffer;
}

export function createSpare(scope: Scope, grid: Grid): Spare {
  return {
    nextLevelSet: scope.buffer('next level set', 4 * product(grid.cells)),
    nextOwners: scope.buffer('next owners', 4 * product(grid.cells)),
  };
}

/** Gives the kernels that move and redistance a layer. Each pass binds the arrays that it reads and writes. */
export function layerKernels(
  { band }: Layer,
  label: string,
): KernelsOf<typeof moveShader, keyof Spare | 'levelSet' | 'owners' | 'clock' | 'speeds' | 'increments'> {
  return kernelsOf(moveShader, { label, uses: [band.snippet], constants: { WENO: true } });
}

/** Runs a kernel that writes a layer's next level set and owners into the spare arrays, and copies those back. */
export function updateLayer(
  layer: Layer,
  spare: Spare,
  label: string,
  kernel: 'reinitialiseCell' | 'spreadOwner',
): Pass[] {
  const { band, owners } = layer;
  const levelSet = layer.levelSet.buffer;
  const kernels = layerKernels(layer, label);
  const back = { levelSet: spare.nextLevelSet, owners: spare.nextOwners, nextLevelSet: levelSet, nextOwners: owners };
  return [
    kernels[kernel](band.cells, { bind: { levelSet, owners, ...spare } }),
    kernels.copyCell(band.cells, { bind: back }),
  ];
}
