import bandShader from '../../../shaders/ops/level-set/band.wgsl';
import findShader from '../../../shaders/ops/level-set/find-band.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inCellUnits, inSpace, onGrid, product } from '../../core/grid.ts';
import { combine, type List, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { compact } from '../scan.ts';

/** Level sets are distances in cells, negative inside, and are cut off at this distance from the front. */
export const BAND_WIDTH = 7;
const TILE = 8;

export function tileCountOf({ cells }: Grid): number {
  return product(cells.map((count) => Math.ceil(count / TILE)));
}

/** The tiles of a grid that lie within `BAND_WIDTH` of a front. Passes over its cells cost in proportion to the front. */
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
  readonly snippet: Snippet;
  /** Lists the tiles that are crossed, and those round them. */
  readonly list: Pass[];
  private readonly tiling: Snippet;

  constructor(
    scope: Scope,
    readonly grid: Grid,
    crossed?: Uint32Array,
  ) {
    const scaled = inCellUnits(grid);
    const tiles = grid.cells.map((count) => Math.ceil(count / TILE));
    // Across periodic sides, a last tile that is not whole does not reach as far.
    const reach = scaled.spacing.map(
      (side, axis) => Math.ceil(BAND_WIDTH / side / TILE) + Number(grid.periodic && grid.cells[axis] % TILE > 0),
    );
    const perTile = TILE ** grid.cells.length;
    this.tileCount = tileCountOf(grid);
    this.crossed = scope.buffer('crossed tiles', crossed ?? 4 * this.tileCount);
    this.cells = scope.list('band size', perTile * this.tileCount);
    this.freshCells = scope.list('fresh band size', this.cells.capacity);
    const list = scope.list('tile count', this.tileCount);
    const entries = scope.buffer('band tiles', 8 * this.tileCount);
    const bind = { tiling: { tiles: inSpace(tiles, 1), reach: inSpace(reach, 0) } };
    this.tiling = combine(onGrid(scaled), {
      shaders: [bandShader],
      constants: { TILE, PER_TILE: perTile, BAND_WIDTH },
      bind,
    });
    this.snippet = combine(this.tiling, { shaders: [], bind: { bandTiles: entries } });
    this.list = [
      ...compact(scope, { label: 'find band', keep: this.finding({}), over: this.tileCount, list, entries }),
      {
        ...this.finding({ tileList: list.header, cellList: this.cells.header, freshList: this.freshCells.header }),
        label: 'find band',
        kernel: 'countCells',
        over: 1,
      },
    ];
  }

  /** Finds the band of a level set. */
  find(levels: DeviceBuffer): Pass[] {
    return [
      { ...this.finding({ levels }), label: 'find band', kernel: 'markTile', over: this.tileCount, heavy: true },
      ...this.list,
    ];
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

  private finding(bind: Pass['bind']): Snippet {
    return combine(this.tiling, { shaders: [findShader], bind: { crossed: this.crossed, ...bind } });
  }
}
