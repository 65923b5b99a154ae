import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { createField, type Field, product, readField } from '../../../../../gpu/core/grid.ts';
import { expand } from '../../../../../gpu/ops/basic/scan.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import frontShader from '../../../../../shaders/models/curvature/nufft-mbo/space/front.wgsl';
import sourcesShader from '../../../../../shaders/models/curvature/nufft-mbo/space/sources.wgsl';
import volumeShader from '../../../../../shaders/models/curvature/nufft-mbo/space/volume.wgsl';
import type { BuildContext, Run } from '../../../core/run.ts';
import { FAULT_CODES, FAULTS } from '../common/faults.ts';
import type { NufftMboParams } from '../common/params.ts';
import { gridOfBox, RIM, SPACING } from './box.ts';
import { declareFront, type Front } from './front.ts';
import { spaceHeat } from './heat.ts';
import { observe } from './measure.ts';
import { type CurvedSurface, createSurface, isosurfaceOfHeat, readTriangles, TRIANGLE_WORDS } from './triangles.ts';

/** A marching cube has this many nodes to a side. Its curved triangles are then about sqrt(dt) across. */
const STRIDE = 2;
/** The quadrature rule has this many points on each triangle. */
const RULE_POINTS = 3;

/** Builds the step of ../build.ts in 3D. The boundary is a list of curved triangles. */
export async function buildInSpace(context: BuildContext<NufftMboParams>): Promise<Run> {
  const { scope, params, progress } = context;
  const front: Front = await declareFront(context, async () => ({
    box,
    volume,
    triangles: await readTriangles(surface),
    levelSet: await readField(scope, levelSet),
    threshold: await readThreshold(threshold),
  }));
  const box: Front['box'] = front.box;
  const nodeCount = product(box.nodes);
  // Features are at least two cubes wide after a step, so no front needs a triangle for every cube.
  const capacity = Math.max(nodeCount / STRIDE ** 3, front.triangles.length / TRIANGLE_WORDS + 1);
  const heat = spaceHeat(scope, box, RULE_POINTS * capacity);
  const threshold: DeviceBuffer = createThreshold(scope, front.threshold);
  const isosurface = isosurfaceOfHeat(box, heat.snippet, threshold, { stride: STRIDE, refinement: 1 });
  const surface: CurvedSurface = createSurface(scope, isosurface, capacity, front.triangles);
  const triangles = surface.buffer;
  const levelSet: Field = createField(scope, 'level set', gridOfBox(box), front.levelSet);
  const limits = { reach: box.nodes.map((count) => count / 2 - RIM), triangles: capacity };
  const snippet = snippetOf(frontShader, {
    constants: { ...FAULT_CODES, NODES_PER_HEAT: Math.sqrt(4 * Math.PI) / SPACING },
    bind: { triangles, nodes: heat.fine.nodes, levelSet: levelSet.buffer, threshold, progress, limits },
    deferred: ['shown'],
  });
  const kernels = kernelsOf(frontShader, { label: 'front', uses: [snippet] });

  const quadrature = kernelsOf(sourcesShader, { label: 'sources', uses: [heat.sources], bind: { triangles } });
  const diffuse = [
    expand(scope, surface.list, RULE_POINTS, 'sources', heat.count).update,
    quadrature.sourcesOfTriangle(surface.list),
    ...heat.solve,
  ];
  const { measure, ...observed } = observe(scope, { box, surface, snippet, threshold, diffuse });
  const volume: number | undefined = params.preserveVolume ? (front.volume ?? (await measure()).volume) : undefined;
  const terms = snippetOf(volumeShader, { uses: [heat.snippet], bind: { triangles } });
  const findFront =
    volume === undefined
      ? surface.trace
      : searchThreshold(scope, {
          threshold,
          volume: volume / box.spacing ** 3,
          trial: surface.trace,
          terms,
          over: surface.list,
        });
  const step = [...diffuse, ...findFront, kernels.storeLevelSet(nodeCount), kernels.guardTriangle(surface.list)];

  return {
    stepping: { step, empty: front.triangles.length === 0, faults: FAULTS },
    measuring: { measure },
    ...observed,
  };
}
