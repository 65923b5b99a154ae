import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import sampleShader from '../../../../shaders/models/curvature/pum-level-set/sample.wgsl';
import { minus, scaled } from '../../../geometry/vectors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { QuadMesh } from './mesh.ts';

/** Along the longest side of the box, and at most along that of an element. */
const SAMPLES = [480, 48];

/** A function on the mesh, times `unit`, on a grid that is fine enough to show the polynomials. */
export function rasterOf(
  scope: Scope,
  mesh: QuadMesh,
  nodal: DeviceBuffer,
  unit: number,
  kernel = 'sampleCell',
): Field {
  const fineness = Math.max(
    mesh.params.degree,
    Math.min(SAMPLES[1], Math.floor(SAMPLES[0] / Math.max(...mesh.elements))),
  );
  const grid = gridOf({ ...mesh.domain, cells: scaled(mesh.elements, fineness) });
  const { buffer } = createField(scope, 'samples of the mesh', grid);
  const sampling = combine(onGrid(grid), mesh.bind(scope), {
    shaders: [sampleShader],
    bind: { nodal, sampled: buffer, scale: { unit } },
  });
  return { grid, buffer, refresh: [passesOf(sampling, 'picture')(kernel, product(grid.cells))] };
}

/** A function on one mesh, at the nodes of another on the same domain. */
export function transfer(gpu: Gpu, from: QuadMesh, values: Float32Array, to: QuadMesh): Promise<Float32Array> {
  return withScope(gpu, async (scope) => {
    const places = Array.from({ length: to.nodeCount }, (_, node) =>
      scaled(minus(to.pointOfNode(node), to.domain.min), 1 / to.unit),
    );
    const sampled = scope.buffer('level set', 4 * to.nodeCount);
    const bind = {
      nodal: scope.buffer('level set', values),
      points: scope.buffer('nodes', Float32Array.from(places.flat())),
      sampled,
      scale: { unit: 1 },
    };
    const sampling = combine(onGrid(gridOf(from.domain)), from.bind(scope), { shaders: [sampleShader], bind });
    await scope.run([passesOf(sampling, 'transfer')('samplePoint', to.nodeCount)]);
    return sampled.readFloats(to.nodeCount);
  });
}
