import { type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Mixtures, ownersOf, readMixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import grainShader from '../../../../shaders/models/grains/multiphase/grain.wgsl';
import { joined } from '../../../geometry/meshes.ts';
import type { Bounds, Mesh } from '../../../geometry/types.ts';
import { minus } from '../../../geometry/vectors.ts';

/** Sides of cells that two grains must share to have a face. Fewer are what the grid makes of an edge or a corner. */
const LEAST_FACE = 3;

/** The number of faces of each phase that owns a cell. A side of the box counts as a neighbour. */
export function facesOf({ cells, periodic }: Grid, owners: Uint16Array): Map<number, number> {
  // By the label of a phase, times 2^17, plus that of its neighbour.
  const contacts = new Map<number, number>();
  const touch = (own: number, other: number): void => {
    contacts.set(own * 2 ** 17 + other, (contacts.get(own * 2 ** 17 + other) ?? 0) + 1);
  };
  const faces = new Map([...new Set(owners)].map((owner) => [owner, 0]));
  for (const [axis, count] of cells.entries()) {
    const stride = product(cells.slice(0, axis));
    for (let cell = 0; cell < owners.length; cell++) {
      const along = Math.floor(cell / stride) % count;
      const own = owners[cell];
      const isLast = along === count - 1;
      if (!periodic && (along === 0 || isLast)) touch(own, 2 ** 16 + 2 * axis + Number(isLast));
      const next = isLast ? (periodic ? owners[cell - along * stride] : own) : owners[cell + stride];
      if (next === own) continue;
      touch(own, next);
      touch(next, own);
    }
  }
  for (const [pair, sides] of contacts) {
    const own = Math.floor(pair / 2 ** 17);
    if (sides >= LEAST_FACE) faces.set(own, (faces.get(own) ?? 0) + 1);
  }
  return faces;
}

/** A closed surface round each phase but 0, so a wall between two of them is there twice. */
export async function shellsOf(scope: Scope, phases: Mixtures): Promise<Mesh> {
  const { cells, min, spacing } = phases.grid;
  const windows = new Map<number, Bounds>();
  for (const [index, owner] of ownersOf(await readMixtures(phases)).entries()) {
    if (owner === 0) continue;
    const window = windows.get(owner) ?? { min: [...cells], max: [0, 0, 0] };
    windows.set(owner, window);
    for (let axis = 0, rest = index; axis < 3; rest = Math.floor(rest / cells[axis++])) {
      window.min[axis] = Math.min(window.min[axis], Math.max(0, (rest % cells[axis]) - 1));
      window.max[axis] = Math.max(window.max[axis], Math.min(cells[axis], (rest % cells[axis]) + 2));
    }
  }
  const shells: Mesh[] = [];
  for (const [label, { min: first, max }] of [...windows].sort(([a], [b]) => a - b)) {
    const grid = {
      cells: minus(max, first),
      min: min.map((low, axis) => low + first[axis] * spacing[axis]),
      spacing,
      periodic: false,
    };
    const snippet = { shaders: [grainShader], bind: { phases: phases.buffer, grain: { first, label, cells } } };
    shells.push(await readSurface(scope, { grid, snippet }, true));
  }
  return joined(shells);
}
