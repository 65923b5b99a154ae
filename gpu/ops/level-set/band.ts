/**
 * The narrow band of a level set is the list of the grid's tiles that lie within `BAND_WIDTH` of its front. Passes over
 * the band cost in proportion to the size of the front, and not of the grid.
 */
import bandShader from '../../../shaders/ops/level-set/band.wgsl';
import findShader from '../../../shaders/ops/level-set/find-band.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inCellUnits } from '../../core/grid.ts';
import type { List, Pass, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { BOTH_MARKS, Tiling, tileCountOf } from '../basic/tiles.ts';

/** Level sets are distances in cells, negative inside, and are cut off at this distance from the front. */
export const BAND_WIDTH = 7;
const TILE_SIDE = 8;

export function bandTileCount(grid: Grid): number {
  return tileCountOf(grid, TILE_SIDE);
}

export class Band {
  /** A word for each tile says whether the front crossed it when the band was last found. */
  readonly crossed: DeviceBuffer;
  readonly tileCount: number;
  readonly cells: List;
  /**
   * This is the same as `cells` once the band is listed, until its user empties it. Gated passes run over this, since a
   * software adapter pays for most of a thread even when its gate is shut.
   */
  readonly freshCells: List;
  /** This binds the grid, in cell units, and defines `fn bandCell(item: u32) -> vec3i`, which may lie beyond it. */
  readonly snippet: SnippetOf<typeof bandShader> & Snippet<'BAND_WIDTH'>;
  /** These passes list the tiles that are crossed, and those around them. */
  readonly list: Pass[];
  private readonly tiling: Tiling['snippet'];

  constructor(
    scope: Scope,
    readonly grid: Grid,
    crossed?: Uint32Array,
  ) {
    const inCells = inCellUnits(grid);
    const tiling = new Tiling(scope, inCells, TILE_SIDE, crossed);
    const tiles = tiling.list(inCells.spacing.map((side) => BAND_WIDTH / side));
    // One cell is too little work for a thread.
    const areLight = true;
    const cells = tiles.expand(tiling.cellsPerTile, { areLight });
    const freshCells = tiles.expand(tiling.cellsPerTile, { areLight });
    this.tiling = tiling.snippet;
    this.tileCount = tiling.count;
    this.crossed = tiling.marks;
    this.cells = cells.list;
    this.freshCells = freshCells.list;
    this.snippet = snippetOf(bandShader, { uses: [tiles.snippet], constants: { BAND_WIDTH } });
    this.list = [...tiles.update, cells.update, freshCells.update];
  }

  /** Makes a band that covers the whole grid, once it is listed. */
  static everywhere(scope: Scope, grid: Grid): Band {
    return new Band(scope, grid, new Uint32Array(bandTileCount(grid)).fill(BOTH_MARKS));
  }

  /** Makes the passes that mark the tiles which a level set's front crosses, and list the band around them. */
  find(levelSet: DeviceBuffer): Pass[] {
    const kernels = kernelsOf(findShader, {
      label: 'list tiles',
      uses: [this.tiling],
      bind: { levelSet, crossed: this.crossed },
    });
    return [kernels.markTile(this.tileCount, { heavy: true }), ...this.list];
  }

  /** Counts the sweeps that carry a value `width` cells in any direction, one cell along one axis at a time. It is even. */
  sweepsFor(width: number): number {
    const steps = width * Math.hypot(...inCellUnits(this.grid).spacing.map((side) => 1 / side));
    return 2 * Math.ceil(steps / 2);
  }
}
