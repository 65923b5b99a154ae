import crossingsShader from '../../../shaders/ops/immersed/crossings.wgsl';
import fitShader from '../../../shaders/ops/immersed/fit.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, onGrid, product } from '../../core/grid.ts';
import type { List, Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { compact } from '../basic/scan.ts';

/** A region that is immersed in a 2D grid of unit cells, and stays `margin` cells clear of its sides. */
export interface Immersion {
  readonly grid: Grid;
  readonly margin: readonly number[];
  /** These two level sets are negative inside. The region is inside both, and keeps the corners where they meet. */
  readonly levelSet: DeviceBuffer;
  readonly walls: DeviceBuffer;
  /** The degree of the polynomials that are fitted, which is 2 or 3. */
  readonly degree: number;
}

/** The places where a region's boundary crosses the grid lines, each with a polynomial fit to the nodes inside. */
export interface Crossings {
  readonly list: List;
  /** Whoever uses this binds `fitted`, the values to which the polynomials are fitted. */
  readonly snippet: SnippetOf<typeof crossingsShader, 'fitted'>;
  /** These passes find the crossings and the weights of their fits, from the level sets as they then are. */
  readonly find: Pass[];
  /** Reads the places of the crossings, in cells from the first node. */
  places(): Promise<number[][]>;
}

/** For each degree, a fit takes the nodes within this radius in cells, of which there are at most so many. */
const STENCILS: Record<number, { radius: number; maxNodes: number }> = {
  2: { radius: 3, maxNodes: 32 },
  3: { radius: 4.25, maxNodes: 62 },
};

/** The size and the offsets, in words, of a `Crossing` of shaders/ops/immersed/crossings.wgsl. */
const CROSSING = { words: 8, place: 0, edge: 4 };

/**
 * Plans the geometry of the explicit-jump immersed interface method (Wiegmann and Bube, 2000). Crossings beyond the
 * capacity of the list are dropped, so a list that is full means that there is no result.
 */
export function crossingsOf(scope: Scope, { grid, margin, levelSet, walls, degree }: Immersion): Crossings {
  const cellCount = product(grid.cells);
  const edgeCount = 2 * cellCount;
  const capacity = Math.min(edgeCount, Math.max(2048, Math.ceil(cellCount / 5)));
  const { radius, maxNodes } = STENCILS[degree];
  const termCount = ((degree + 1) * (degree + 2)) / 2;
  const list = scope.list('crossings', capacity);
  const crossedEdges = scope.buffer('crossed edges', 8 * capacity);
  const crossings = scope.buffer('crossings', 4 * CROSSING.words * capacity);
  const snippet = snippetOf(crossingsShader, {
    uses: [onGrid({ ...grid, spacing: [1, 1] })],
    deferred: ['fitted'],
    constants: { MAX_FIT_NODES: maxNodes, TERMS: termCount },
    bind: {
      shapeLevelSet: levelSet,
      wallLevelSet: walls,
      crossings,
      crossingOfEdge: scope.buffer('crossings by edge', 4 * edgeCount),
      fitNodes: scope.buffer('nodes of the fits', 4 * maxNodes * capacity),
      fitWeights: scope.buffer('weights of the fits', 4 * maxNodes * termCount * capacity),
    },
  });
  const fitting = snippetOf(fitShader, {
    uses: [snippet],
    deferred: ['fitted'],
    constants: { RADIUS: radius },
    bind: { crossedEdges, clearance: { cells: margin } },
  });
  const label = 'fit crossings';
  const kernels = kernelsOf(fitShader, { label, uses: [fitting] });
  return {
    list,
    snippet,
    find: [
      ...compact(scope, { label, keep: fitting, over: edgeCount, list, entries: crossedEdges }),
      kernels.clearEdge(edgeCount),
      kernels.placeCrossing(list),
      kernels.fitCrossing(list),
    ],
    places: () => readPlaces(grid, list, crossings),
  };
}

/** Reads how many crossings have been found. */
export async function countCrossings(list: List): Promise<number> {
  const [, , , count] = await list.header.readIntegers(4);
  return count;
}

async function readPlaces({ cells }: Grid, list: List, crossings: DeviceBuffer): Promise<number[][]> {
  const length = await countCrossings(list);
  const bytes = await crossings.read();
  const floats = new Float32Array(bytes);
  const integers = new Uint32Array(bytes);
  return Array.from({ length }, (_, index) => {
    const start = CROSSING.words * index;
    const lowerNode = Math.floor(integers[start + CROSSING.edge] / 2);
    const [x, y] = floats.subarray(start + CROSSING.place);
    return [(lowerNode % cells[0]) + x, Math.floor(lowerNode / cells[0]) + y];
  });
}
