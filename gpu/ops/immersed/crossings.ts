import fitShader from '../../../shaders/ops/immersed/fit.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, onGrid, product } from '../../core/grid.ts';
import type { List, Pass } from '../../core/pass.ts';
import { passesOf, reached } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { compact } from '../basic/scan.ts';

/** A region of a 2D grid of unit cells, which stays `margin` cells clear of its sides. */
export interface Immersion {
  readonly grid: Grid;
  readonly margin: readonly number[];
  /** Two level sets, negative inside. The region is inside both, and keeps the corners where they meet. */
  readonly levelSet: DeviceBuffer;
  readonly walls: DeviceBuffer;
  /** Of the polynomials that are fitted. */
  readonly degree: number;
}

/** Where a region's edge crosses the lines of a grid, with a polynomial fit to the nodes inside at each place. */
export interface Crossings {
  readonly list: List;
  /** Binds shaders/ops/immersed/crossings.wgsl. */
  readonly snippet: SnippetOf<typeof fitShader, 'fitted'>;
  readonly find: Pass[];
  /** Reads where they are, in cells from the first node. */
  places(): Promise<number[][]>;
}

/** By degree: the radius of a fit in cells, and the most nodes within that. */
const FITS: Record<number, number[]> = { 2: [3, 32], 3: [4.25, 62] };

/** After Wiegmann and Bube (2000). Crossings beyond the list's capacity are dropped, so a full list is no result. */
export function crossingsOf(scope: Scope, { grid, margin, levelSet, walls, degree }: Immersion): Crossings {
  const cells = product(grid.cells);
  const capacity = Math.min(2 * cells, Math.max(2048, Math.ceil(cells / 5)));
  const [RADIUS, MOST_NODES] = FITS[degree];
  const TERMS = ((degree + 1) * (degree + 2)) / 2;
  const list = scope.list('crossings', capacity);
  const entries = scope.buffer('crossed edges', 8 * capacity);
  const crossings = scope.buffer('crossings', 32 * capacity);
  const snippet = snippetOf(fitShader, {
    uses: [onGrid({ ...grid, spacing: [1, 1] })],
    deferred: ['fitted'],
    constants: { RADIUS, MOST_NODES, TERMS },
    bind: {
      ownLevels: levelSet,
      wallLevels: walls,
      crossedEdges: entries,
      clearance: { cells: margin },
      crossings,
      crossingOfEdge: scope.buffer('crossings by edge', 8 * cells),
      fitNodes: scope.buffer('nodes of the fits', 4 * MOST_NODES * capacity),
      fitWeights: scope.buffer('weights of the fits', 4 * MOST_NODES * TERMS * capacity),
    },
  });
  const label = 'fit crossings';
  const pass = passesOf(snippet, label);
  const listing = compact(scope, { label, keep: reached(snippet, 'copies'), over: 2 * cells, list, entries });
  return {
    list,
    snippet,
    find: [...listing, pass('clearEdge', 2 * cells), pass('placeCrossing', list), pass('fitCrossing', list)],
    async places() {
      const length = (await list.header.readIntegers(4))[3];
      const words = await crossings.read();
      const floats = new Float32Array(words);
      const integers = new Uint32Array(words);
      return Array.from({ length }, (_, index) => {
        const node = integers[8 * index + 4] >> 1;
        return [(node % grid.cells[0]) + floats[8 * index], Math.floor(node / grid.cells[0]) + floats[8 * index + 1]];
      });
    },
  };
}
