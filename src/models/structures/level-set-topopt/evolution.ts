import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { onGrid } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import evolutionShader from '../../../../shaders/models/structures/level-set-topopt/evolution.wgsl';
import { distance } from '../../../geometry/vectors.ts';
import { breadthOf } from '../design/seeding.ts';
import { anchorNodes } from '../problem/boundary-conditions.ts';
import { arrayOfStructs } from '../problem/element-bounds.ts';
import { nodesNear, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';

/** The level set is cut off at this many elements from the boundary. */
export const MAX_DISTANCE = 12;
/** Reinitialisation takes this many pseudo-time steps, which must be an even number. */
const REINITIALISATION_STEPS = 8;

/** What the normal speed is made from. Each is described in shaders/models/structures/level-set-topopt/evolution.wgsl. */
type Speed = Readonly<Record<'sensitivities' | 'logMean' | 'schedule', DeviceBuffer>>;

/** Moves a level set on the grid of the nodes' indices, which is regular even if the mesh is body-fitted. */
export interface Evolution {
  /** This holds a `NodeData` of shaders/models/structures/level-set-topopt/nodes.wgsl for each node. */
  readonly nodeData: DeviceBuffer;
  advect(levelSet: DeviceBuffer, result: DeviceBuffer, speed: Speed): Pass;
  /** Makes a level set a signed distance again, in place. */
  reinitialise(levelSet: DeviceBuffer): Pass[];
  /** Copies a level set, and makes it solid wherever it must be. */
  keepSolid(levelSet: DeviceBuffer, result: DeviceBuffer): Pass;
}

export function evolutionOf(scope: Scope, problem: Problem): Evolution {
  const { nodes, nodeCount } = problem.layout;
  const nodeData = scope.buffer('bounds of the level set', nodeDataOf(problem));
  const first = scope.buffer('level set stage', 4 * nodeCount);
  const second = scope.buffer('level set stage', 4 * nodeCount);
  const kernels = kernelsOf(evolutionShader, {
    label: 'level set',
    uses: [onGrid(nodes)],
    constants: { MAX_DISTANCE },
    bind: { nodeData },
  });
  const keepSolid: Evolution['keepSolid'] = (levelSet, result) =>
    kernels.keepSolid(nodeCount, { bind: { levelSet, result } });
  return {
    nodeData,
    keepSolid,
    advect: (levelSet, result, speed) => kernels.advectNode(nodeCount, { bind: { ...speed, levelSet, result } }),
    reinitialise: (original) => [
      kernels.rescaleAtBoundary(nodeCount, { bind: { original, levelSet: original, result: first } }),
      ...repeated(REINITIALISATION_STEPS / 2, [
        kernels.relaxToDistance(nodeCount, { bind: { original, levelSet: first, result: second } }),
        kernels.relaxToDistance(nodeCount, { bind: { original, levelSet: second, result: first } }),
      ]),
      keepSolid(first, original),
    ],
  };
}

function nodeDataOf(problem: Problem): Float32Array {
  const { layout, minFractions, maxFractions } = problem;
  const elementCounts = sumOnNodes(problem, new Float32Array(layout.elementCount).fill(1));
  const volumes = sumOnNodes(problem, layout.volumes);
  const domainFractions = sumOnNodes(problem, maxFractions);

  // The bound runs from 1 to -1 as the passive solid fills a node's elements. Where there is none, it is out of reach.
  const upperBound = sumOnNodes(problem, minFractions).map((passive, node) =>
    passive > 0 ? 1 - (2 * passive) / elementCounts[node] : MAX_DISTANCE + 1,
  );
  // A pad of solid is kept round each load and point support.
  const padRadius = breadthOf(layout.elements.cells) / 16;
  for (const anchor of anchorNodes(problem)) {
    for (const node of nodesNear(layout, anchor, Math.ceil(padRadius) + 2)) {
      const toAnchor = distance(placeIn(layout.nodes, node), placeIn(layout.nodes, anchor));
      upperBound[node] = Math.min(upperBound[node], toAnchor - padRadius);
    }
  }

  const meanVolume = volumes.reduce((sum, volume, node) => sum + volume / elementCounts[node], 0) / volumes.length;
  const signedVolume = volumes.map(
    (volume, node) => (domainFractions[node] > 0 ? volume : -volume) / elementCounts[node] / meanVolume,
  );
  return arrayOfStructs({ upperBound, signedVolume });
}

/** Gives each node the sum of the values of the elements round it. */
function sumOnNodes({ layout }: Problem, values: Float32Array): Float32Array {
  const sums = new Float32Array(layout.nodeCount);
  for (const [element, value] of values.entries()) {
    for (const node of cornerNodes(layout.mesh, element)) sums[node] += value;
  }
  return sums;
}
