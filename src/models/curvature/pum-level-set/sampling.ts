import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import sampleShader from '../../../../shaders/models/curvature/pum-level-set/sample.wgsl';
import { minus, scaled } from '../../../geometry/vectors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { QuadMesh } from './mesh.ts';

const SAMPLES_ALONG_BOX = 480;
const MAX_SAMPLES_ALONG_ELEMENT = 48;

/** Samples a function on the mesh, times `factor`, on a grid that is fine enough to show its polynomials. */
export function rasterOf(scope: Scope, mesh: QuadMesh, nodal: DeviceBuffer, factor: number): Field {
  return sampledBy('sampleCell', scope, mesh, { nodal, factor });
}

/** Gives a field whose zero contour is the level set's isolines near the front. */
export function isolineRasterOf(scope: Scope, mesh: QuadMesh, levelSet: DeviceBuffer): Field {
  return sampledBy('sampleIsolines', scope, mesh, { nodal: levelSet, factor: 1 });
}

/** Evaluates a function on one mesh at the nodes of another, which has the same domain. */
export function transfer(gpu: Gpu, from: QuadMesh, values: Float32Array, to: QuadMesh): Promise<Float32Array> {
  return withScope(gpu, async (scope) => {
    const points = Array.from({ length: to.nodeCount }, (_, node) =>
      scaled(minus(to.pointOfNode(node), to.domain.min), 1 / to.unit),
    );
    const sampled = scope.buffer('level set', 4 * to.nodeCount);
    const kernels = kernelsOf(sampleShader, {
      label: 'transfer',
      uses: [onGrid(gridOf(from.domain)), from.snippet(scope)],
      bind: {
        nodal: scope.buffer('level set', values),
        points: scope.buffer('nodes', Float32Array.from(points.flat())),
        sampled,
        scale: { factor: 1 },
      },
    });
    await scope.run([kernels.samplePoint(to.nodeCount)]);
    return sampled.readFloats(to.nodeCount);
  });
}

function sampledBy(
  kernel: 'sampleCell' | 'sampleIsolines',
  scope: Scope,
  mesh: QuadMesh,
  { nodal, factor }: { nodal: DeviceBuffer; factor: number },
): Field {
  const wanted = Math.min(MAX_SAMPLES_ALONG_ELEMENT, Math.floor(SAMPLES_ALONG_BOX / Math.max(...mesh.elements)));
  const grid = gridOf({ ...mesh.domain, cells: scaled(mesh.elements, Math.max(mesh.params.degree, wanted)) });
  const { buffer } = createField(scope, 'samples of the mesh', grid);
  const kernels = kernelsOf(sampleShader, {
    label: 'picture',
    uses: [onGrid(grid), mesh.snippet(scope)],
    bind: { nodal, sampled: buffer, scale: { factor } },
  });
  return { grid, buffer, refresh: [kernels[kernel](product(grid.cells))] };
}
