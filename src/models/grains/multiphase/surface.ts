import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Mixtures, ownersOf, readMixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import grainShader from '../../../../shaders/models/grains/multiphase/grain.wgsl';
import { joined } from '../../../geometry/meshes.ts';
import type { Bounds, Mesh } from '../../../geometry/types.ts';
import { minus } from '../../../geometry/vectors.ts';

/** Gives a closed surface round each phase but 0. A wall between two of those is therefore there twice. */
export async function surfaceOf(scope: Scope, phases: Mixtures): Promise<Mesh> {
  const { cells, min, spacing } = phases.grid;
  // Each grain is contoured only in the box of its own cells, with one more cell all round.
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
    const bind = { phases: phases.buffer, grain: { first, label, cells } };
    const snippet = snippetOf(grainShader, { bind, deferred: [gridShader] });
    shells.push(await readSurface(scope, { grid, snippet }, { closed: true }));
  }
  return joined(shells);
}
