import bandShader from '../../../shaders/ops/level-set/band.wgsl';
import findShader from '../../../shaders/ops/level-set/find-band.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inCellUnits } from '../../core/grid.ts';
import { combine, type List, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { BOTH_MARKS, Tiling, tileCountOf } from '../basic/tiles.ts';

/** Level sets are distances in cells, negative inside, and are cut off at this distance from the front. */
export const BAND_WIDTH = 7;
const TILE = 8;

export function bandTileCount(grid: Grid): number {
  return tileCountOf(grid, TILE);
}

/**
 * The tiles of a grid that lie within `BAND_WIDTH` of a front. Passes over its cells cost in proportion to the front.
 */
export class Band {
  /** A word for each tile: whether the front crossed it when the band was last found. */
  readonly crossed: DeviceBuffer;
  readonly tileCount: number;
  readonly cells: List;
  /**
   * The same as `cells` once the band is listed, until its user empties it. Gated passes run over this, since a
   * software adapter pays for most of a thread even when its gate is shut.
   */
  readonly freshCells: List;
  /** Binds the grid, in cell units, and defines `fn bandCell(item: u32) -> vec3i`, which may lie beyond it. */
  readonly snippet: SnippetOf<typeof bandShader> & Snippet<'BAND_WIDTH'>;
  /** Lists the tiles that are crossed, and those round them. */
  readonly list: Pass[];
  private readonly tiling: Tiling['snippet'];

  constructor(
    scope: Scope,
    readonly grid: Grid,
    crossed?: Uint32Array,
  ) {
    const scaled = inCellUnits(grid);
    const tiling = new Tiling(scope, scaled, TILE, crossed);
    const tiles = tiling.list(scaled.spacing.map((side) => BAND_WIDTH / side));
    const [cells, freshCells] = [0, 1].map(() => tiles.expand(tiling.cellsPerTile, true));
    this.tiling = tiling.snippet;
    this.tileCount = tiling.count;
    this.crossed = tiling.marks;
    this.cells = cells.list;
    this.freshCells = freshCells.list;
    this.snippet = snippetOf(bandShader, { uses: [tiles.snippet], constants: { BAND_WIDTH } });
    this.list = [...tiles.update, cells.update, freshCells.update];
  }

  /** A band of all the tiles, once it is listed. */
  static everywhere(scope: Scope, grid: Grid): Band {
    return new Band(scope, grid, new Uint32Array(bandTileCount(grid)).fill(BOTH_MARKS));
  }

  /** Finds the band of a level set. */
  find(levelSet: DeviceBuffer): Pass[] {
    const marking = combine(this.tiling, { shaders: [findShader], bind: { levelSet, crossed: this.crossed } });
    return [{ ...marking, label: 'list tiles', kernel: 'markTile', over: this.tileCount, heavy: true }, ...this.list];
  }

  /** A pass over the band's cells. */
  pass(label: string, kernel: string, ...snippets: Snippet[]): Pass {
    return { ...combine(this.snippet, ...snippets), label, kernel, over: this.cells };
  }

  /** Sweeps that carry a value across the band: it moves by one cell along one axis in each. Always even. */
  sweepsFor(width: number): number {
    const steps = width * Math.hypot(...inCellUnits(this.grid).spacing.map((side) => 1 / side));
    return 2 * Math.ceil(steps / 2);
  }
}
