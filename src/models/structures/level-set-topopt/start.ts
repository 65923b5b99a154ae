import { product } from '../../../../gpu/core/grid.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import { distance } from '../../../geometry/vectors.ts';
import type { BuildContext } from '../../core/run.ts';
import { breadthOf, isSeeded, patternAt, type Seeding } from '../design/seeding.ts';
import { nodesNear, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import { nodalSharesOf } from '../problem/sampling.ts';

/** In elements. The level set is cut off here. */
export const FAR = 12;

/** The pattern of holes or the saved design, with the holes that are painted now. */
export async function startingLevels(
  context: BuildContext<{ seedHoles: Seeding }>,
  { layout }: Problem,
): Promise<Float32Array> {
  const { scope, saved, drawing } = context;
  const count = product(layout.nodes.cells);
  const seeds = isSeeded(context);
  const before =
    saved?.floats('design', count, FAR + 1) ??
    new Float32Array(count).map((_, node) =>
      seeds ? Math.max(-FAR, Math.min(FAR, patternAt(layout.elements.cells, placeIn(layout.nodes, node)))) : -FAR,
    );
  const { erased, added } = await drawing.ink('hole');
  const filled = await nodalSharesOf(scope.gpu, layout, erased);
  const holes = await nodalSharesOf(scope.gpu, layout, added);
  return before.map((level, node) => Math.max(Math.min(level, -depthOf(filled[node])), depthOf(holes[node])));
}

/**
 * For each node, the highest that its level may be, which keeps it solid near a load or a point support, and the
 * volume of its elements over the mean. That is negative where there is no room for material.
 */
export function nodeLimitsOf({ layout, room, kept, loads, supports }: Problem): Float32Array {
  const { nodes, mesh, volumes } = layout;
  const sums = Array.from({ length: 4 }, () => new Float32Array(product(nodes.cells)));
  const [elements, volume, roomy, solid] = sums;
  for (let element = 0; element < room.length; element++) {
    for (const node of cornerNodes(mesh, element)) {
      elements[node]++;
      volume[node] += volumes[element];
      roomy[node] += room[element];
      solid[node] += kept[element];
    }
  }
  const highest = solid.map((sum, node) => (sum > 0 ? 1 - (2 * sum) / elements[node] : FAR + 1));
  const radius = breadthOf(layout.elements.cells) / 16;
  const anchors = [
    ...loads.flatMap(({ fractions }) => [...fractions.keys()]),
    ...supports.flatMap((support) => (support.nodes.length === 1 ? support.nodes : [])),
  ];
  for (const anchor of anchors) {
    for (const node of nodesNear(layout, anchor, Math.ceil(radius) + 2)) {
      highest[node] = Math.min(highest[node], distance(placeIn(nodes, node), placeIn(nodes, anchor)) - radius);
    }
  }
  const mean = volume.reduce((sum, each, node) => sum + each / elements[node], 0) / volume.length;
  return new Float32Array(2 * volume.length).map((_, at) => {
    const node = at >> 1;
    return at % 2 ? ((roomy[node] > 0 ? 1 : -1) * volume[node]) / elements[node] / mean : highest[node];
  });
}

/** How far inside a figure a node is that has this share of it, by the inverse of the spline step. */
function depthOf(share: number): number {
  return share <= 0 ? -FAR - 1 : Math.sign(share - 0.5) * (1 - Math.sqrt(2 * Math.min(share, 1 - share)));
}
