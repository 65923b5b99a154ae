import listShader from '../../../shaders/ops/basic/list-tiles.wgsl';
import tilesShader from '../../../shaders/ops/basic/tiles.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inSpace, onGrid, product } from '../../core/grid.ts';
import type { List, Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { compact, type Expansion, expand } from './scan.ts';

/** The tiles of a grid that are near an interface. */
export interface TileList {
  /** This defines `listedTile(slot)` and `listedCell(item)`, which may lie beyond the grid. */
  readonly snippet: SnippetOf<typeof tilesShader>;
  readonly tiles: List;
  /** These passes make the list from the marks. */
  readonly update: Pass[];
  /** Makes a further list, with so many items for each listed tile. Light items are too little work for a thread each. */
  expand(itemsPerTile: number, options?: { areLight?: boolean }): Expansion;
}

/** The mark of a tile that has cells both inside and outside. */
export const BOTH_MARKS = 3;

export function tileCountOf({ cells }: Grid, side: number): number {
  return product(cells.map((count) => Math.ceil(count / side)));
}

/** A grid cut into squares or bricks, `side` cells wide, which must be a power of two. */
export class Tiling {
  readonly count: number;
  readonly cellsPerTile: number;
  /** A word for each tile, which its user sets from the bits HAS_OUTSIDE and HAS_INSIDE of shaders/ops/basic/tiles.wgsl. */
  readonly marks: DeviceBuffer;
  readonly snippet: SnippetOf<typeof tilesShader, 'listedTiles'>;

  constructor(
    private readonly scope: Scope,
    readonly grid: Grid,
    readonly side: number,
    marks?: Uint32Array,
  ) {
    const tiles = inSpace(
      grid.cells.map((count) => Math.ceil(count / side)),
      1,
    );
    this.count = tileCountOf(grid, side);
    this.cellsPerTile = side ** grid.cells.length;
    this.marks = scope.buffer('tile marks', marks ?? 4 * this.count);
    this.snippet = snippetOf(tilesShader, {
      uses: [onGrid(grid)],
      constants: { TILE: side, PER_TILE: this.cellsPerTile },
      bind: { tiling: { tiles } },
      deferred: ['listedTiles'],
    });
  }

  /** Lists the tiles that have both marks within `reach[axis]` cells of them. With `neverEmpty`, the first tile is always listed. */
  list(reach: readonly number[], { neverEmpty = false } = {}): TileList {
    const { scope, grid, side, count } = this;
    // Across periodic sides, a last tile that is not whole does not reach as far.
    const inTiles = reach.map(
      (cells, axis) => Math.ceil(cells / side) + Number(grid.periodic && grid.cells[axis] % side > 0),
    );
    const tiles = scope.list('tile count', count);
    const entries = scope.buffer('listed tiles', 8 * count);
    const keep = snippetOf(listShader, {
      uses: [this.snippet],
      bind: { marks: this.marks, listing: { reach: inSpace(inTiles, 0), withFirst: neverEmpty } },
    });
    return {
      snippet: snippetOf(tilesShader, { uses: [this.snippet], bind: { listedTiles: entries } }),
      tiles,
      update: compact(scope, { label: 'list tiles', keep, over: count, list: tiles, entries }),
      expand(itemsPerTile, { areLight = false } = {}) {
        const list = scope.list('item count', itemsPerTile * count);
        return expand(scope, tiles, itemsPerTile, 'list tiles', {
          ...list,
          perThread: areLight && scope.gpu.software ? 8 : 1,
        });
      },
    };
  }
}
