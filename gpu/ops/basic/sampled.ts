import sampledShader from '../../../shaders/ops/basic/sampled.wgsl';
import { named, snippetOf } from '../../core/bind.ts';
import { type Bounds, inSpace } from '../../core/grid.ts';
import type { Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

/** Defines `fn name(point: vec3f, t: f32) -> f32` by values at the centres of cells that fill a box. */
export function sampled(
  scope: Scope,
  name: string,
  { cells, values }: { cells: readonly number[]; values: ArrayLike<number> },
  { min, max }: Bounds,
): Snippet {
  const spacing = cells.map((count, axis) => (max[axis] - min[axis]) / count);
  const first = min.map((low, axis) => low + spacing[axis] / 2);
  const template = snippetOf(sampledShader, {
    bind: {
      NAMEPlaces: { first: inSpace(first, 0), spacing: inSpace(spacing, 1), cells: inSpace(cells, 1) },
      NAMESamples: scope.buffer('array of samples', Float32Array.from(values)),
    },
  });
  return named(name, template);
}
