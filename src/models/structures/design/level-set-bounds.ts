import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { anchorNodes } from '../problem/boundary-conditions.ts';
import { cellsBetween, elementsAround, type Layout, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';

/** The grid of a 2D mesh's elements, with a margin of so many cells on both sides along each axis. */
export interface PaddedGrid {
  readonly grid: Grid;
  readonly margin: readonly number[];
}

/** These are the members of `LevelSetBounds` in shaders/models/structures/design/level-set-design.wgsl, by cell. */
export type LevelSetBounds = Readonly<Record<'lower' | 'upper' | 'domainDistance' | 'isExtrapolated', Float32Array>>;

/** The design stays solid within this many elements of a load or a point support. */
const PAD_RADIUS = 2.5;

/** Gives the signed distance to a figure, in cells, up to `BAND_WIDTH`. */
export function distancesTo(gpu: Gpu, grid: Grid, figure: Figure): Promise<Float32Array> {
  return withScope(gpu, async (scope) => {
    const field = createField(scope, 'distances', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
    await paintLevelSet(gpu, field, { erased: [], added: figure });
    return readField(scope, field);
  });
}

/** Gives the distance from each cell to the nearest of some nodes of the mesh, in cells, up to `BAND_WIDTH`. */
export function distancesToNodes(layout: Layout, { grid, margin }: PaddedGrid, nodes: Iterable<number>): Float32Array {
  const distances = new Float32Array(product(grid.cells)).fill(BAND_WIDTH);
  for (const node of nodes) {
    const [x, y] = placeIn(layout.nodes, node).map((along, axis) => along + margin[axis]);
    for (const cell of cellsBetween(grid, [x - BAND_WIDTH, y - BAND_WIDTH], [x + BAND_WIDTH, y + BAND_WIDTH])) {
      const distance = Math.hypot((cell % grid.cells[0]) + 0.5 - x, Math.floor(cell / grid.cells[0]) + 0.5 - y);
      distances[cell] = Math.min(distances[cell], distance);
    }
  }
  return distances;
}

/**
 * Finds the bounds that keep a design inside the design domain, to within `overhang` cells, and keep the passive solid.
 * Behind a support the design may leave the domain, so that its free boundary can slide along the support.
 */
export async function levelSetBoundsOf(
  gpu: Gpu,
  problem: Problem,
  padded: PaddedGrid,
  overhang: number,
): Promise<LevelSetBounds> {
  const { layout } = problem;
  const { designDomain, passiveSolid } = await problem.outlines();
  const domainDistance = await distancesTo(gpu, padded.grid, designDomain);
  const toPassive = await distancesTo(gpu, padded.grid, passiveSolid);
  const toAnchor = distancesToNodes(layout, padded, anchorNodes(problem));
  const { fixedNodes, freeNodes } = boundaryNodesOf(problem);
  const toFixed = distancesToNodes(layout, padded, fixedNodes);
  const toFree = distancesToNodes(layout, padded, freeNodes);

  // A distance that has been cut off at the band's width says nothing, and must not be shifted.
  const shifted = (distance: number, by: number): number => (distance < BAND_WIDTH ? distance - by : distance);
  const lower = new Float32Array(domainDistance.length);
  const upper = new Float32Array(domainDistance.length);
  const isExtrapolated = new Float32Array(domainDistance.length);
  for (const [cell, distance] of domainDistance.entries()) {
    const axesOutside = countAxesOutsideMesh(padded, cell);
    const isBySupport = toFixed[cell] < toFree[cell] && axesOutside < 2;
    lower[cell] = Math.max(-BAND_WIDTH, isBySupport ? -toFree[cell] - overhang : shifted(distance, overhang));
    upper[cell] = Math.min(BAND_WIDTH, shifted(toPassive[cell], overhang), shifted(toAnchor[cell], PAD_RADIUS));
    isExtrapolated[cell] = Number(isBySupport && axesOutside === 1);
  }
  return { lower, upper, domainDistance, isExtrapolated };
}

/** Sorts the nodes on the boundary of the design domain into those with a Dirichlet condition and the others. */
function boundaryNodesOf({ layout, maxFractions, supports }: Problem): { fixedNodes: number[]; freeNodes: number[] } {
  const supported = new Set(supports.flatMap(({ nodes }) => nodes));
  const onBoundary = [...Array(layout.nodeCount).keys()].filter((node) => {
    const solidCount = elementsAround(layout, node).filter((element) => maxFractions[element] > 0.5).length;
    return solidCount > 0 && solidCount < 4;
  });
  return {
    fixedNodes: onBoundary.filter((node) => supported.has(node)),
    freeNodes: onBoundary.filter((node) => !supported.has(node)),
  };
}

function countAxesOutsideMesh({ grid, margin }: PaddedGrid, cell: number): number {
  const isOutside = (along: number, axis: number): boolean =>
    along < margin[axis] || along >= grid.cells[axis] - margin[axis];
  return placeIn(grid, cell).filter(isOutside).length;
}
