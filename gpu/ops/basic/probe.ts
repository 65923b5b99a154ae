import probeShader from '../../../shaders/ops/basic/probe.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type Field, onGrid } from '../../core/grid.ts';
import type { Scope } from '../../core/scope.ts';

/** Makes a function that reads a field at fixed points, by linear interpolation. They are given axis by axis, in a row. */
export function probe(
  scope: Scope,
  { grid, buffer, refresh = [] }: Field,
  points: ArrayLike<number>,
): () => Promise<Float32Array> {
  const axes = grid.cells.length;
  const count = points.length / axes;
  const places = new Float32Array(4 * count);
  for (let index = 0; index < points.length; index++) {
    const axis = index % axes;
    places[4 * Math.floor(index / axes) + axis] = (points[index] - grid.min[axis]) / grid.spacing[axis];
  }
  const probed = scope.buffer('probed values', 4 * count);
  const kernels = kernelsOf(probeShader, {
    label: 'probe',
    uses: [onGrid(grid)],
    bind: { values: buffer, places: scope.buffer('probes', places), probed },
  });
  const passes = [...refresh, kernels.probePlace(count)];
  return async () => {
    (await scope.compile(passes)).submit();
    return probed.readFloats(count);
  };
}
