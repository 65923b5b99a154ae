import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { cellsBetween, elementsAround, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';

/** In elements: what is kept round a load, or round a support of a single node. */
const PAD = 2.5;

/** The signed distance to a figure, in cells, up to `BAND_WIDTH`. */
export function distancesTo(gpu: Gpu, grid: Grid, figure: Figure): Promise<Float32Array> {
  return withScope(gpu, async (scope) => {
    const field = createField(scope, 'distances', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
    await paintLevelSet(gpu, field, { erased: [], added: figure });
    return readField(scope, field);
  });
}

/** For each cell of a grid with a margin round the mesh: how far the nearest of some nodes is, up to `BAND_WIDTH`. */
export function distancesToNodes(
  { layout }: Problem,
  grid: Grid,
  margin: readonly number[],
  nodes: Iterable<number>,
): Float32Array {
  const distances = new Float32Array(product(grid.cells)).fill(BAND_WIDTH);
  for (const node of nodes) {
    const [x, y] = placeIn(layout.nodes, node).map((along, axis) => along + margin[axis]);
    for (const cell of cellsBetween(grid, [x - BAND_WIDTH, y - BAND_WIDTH], [x + BAND_WIDTH, y + BAND_WIDTH])) {
      const away = Math.hypot((cell % grid.cells[0]) + 0.5 - x, Math.floor(cell / grid.cells[0]) + 0.5 - y);
      distances[cell] = Math.min(distances[cell], away);
    }
  }
  return distances;
}

/** The `Bound` of shaders/models/structures/design/level-set-design.wgsl for each cell. A design may be `slack` cells beyond its room. */
export async function boundsOf(
  gpu: Gpu,
  problem: Problem,
  grid: Grid,
  margin: readonly number[],
  slack: number,
): Promise<Float32Array> {
  const { layout, room, supports, loads } = problem;
  const outlines = await problem.outlines();
  const toRoom = await distancesTo(gpu, grid, outlines.room);
  const toKept = await distancesTo(gpu, grid, outlines.kept);
  const held = new Set(supports.flatMap(({ nodes }) => nodes));
  const rim = [...Array(product(layout.nodes.cells)).keys()].filter((node) => {
    const solid = elementsAround(layout, node).filter((element) => room[element] > 0.5).length;
    return solid > 0 && solid < 4;
  });
  const anchors = [
    ...loads.flatMap(({ fractions }) => [...fractions.keys()]),
    ...supports.flatMap(({ nodes }) => (nodes.length === 1 ? nodes : [])),
  ];
  const [toHeld, toFree, toAnchor] = [
    rim.filter((node) => held.has(node)),
    rim.filter((node) => !held.has(node)),
    anchors,
  ].map((nodes) => distancesToNodes(problem, grid, margin, nodes));
  const bounds = new Float32Array(4 * toRoom.length);
  for (const [cell, distance] of toRoom.entries()) {
    const beyond = placeIn(grid, cell).filter(
      (along, axis) => along < margin[axis] || along >= grid.cells[axis] - margin[axis],
    ).length;
    const isByHeld = toHeld[cell] < toFree[cell] && beyond < 2;
    const least = (isByHeld ? -toFree[cell] : distance) - slack;
    // Distances that are cut off say nothing.
    const most = Math.min(
      ...[toKept[cell], toAnchor[cell]].map((away, which) =>
        away < BAND_WIDTH ? away - [slack, PAD][which] : BAND_WIDTH,
      ),
    );
    bounds.set(
      [
        Math.max(-BAND_WIDTH, distance >= BAND_WIDTH && !isByHeld ? distance : least),
        most,
        distance,
        Number(isByHeld && beyond === 1),
      ],
      4 * cell,
    );
  }
  return bounds;
}
