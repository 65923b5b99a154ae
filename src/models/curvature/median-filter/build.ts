import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { BOTH_MARKS, Tiling, tileCountOf } from '../../../../gpu/ops/basic/tiles.ts';
import filterShader from '../../../../shaders/models/curvature/median-filter/filter.wgsl';
import networkShader from '../../../../shaders/models/curvature/median-filter/network.wgsl';
import tilesShader from '../../../../shaders/models/curvature/median-filter/tiles.wgsl';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { kernelOf, type MedianParams } from './kernel.ts';
import { observeNetwork, observeOne } from './observe.ts';
import { type Functions, startOf } from './start.ts';

const TILE = 4;
const ANY_CHANGE = 1e37;

export async function build(context: BuildContext<MedianParams>): Promise<FlatRun> {
  const { scope, domain, params, progress } = context;
  const grid = gridOf(domain);
  const kernel = kernelOf(scope, grid, params);
  const start = await startOf(context, kernel.radius / cellSize(domain));
  const { count, height } = start;
  const levelSet = scope.buffer('levels', start.levelSet);
  const filtered = scope.buffer('filtered levels', start.levelSet);
  const originals = start.originals ? scope.buffer('original picture', start.originals) : levelSet;
  const matrix = Float32Array.from({ length: count ** 2 }, (_, at) => {
    const i = at % count;
    const j = Math.floor(at / count);
    return params.tensions[i]?.[j] ?? Number(i !== j);
  });
  const tensions = scope.buffer('tensions', matrix);

  const tiling = new Tiling(scope, grid, TILE, new Uint32Array(tileCountOf(grid, TILE)).fill(BOTH_MARKS));
  const reach = grid.spacing.map((side) => kernel.radius / side);
  const tiles = tiling.list(reach.map((cells) => cells + 1));
  const cells = tiles.expand(tiling.cellsPerTile);
  const inTiles = combine(tiles.snippet, { shaders: [], bind: { plateau: { height, count } } });
  const keeping = combine(inTiles, {
    shaders: [tilesShader],
    bind: { levelSet, filtered, marks: tiling.marks, progress },
  });
  const keep = [
    { ...keeping, label: 'list tiles', kernel: 'keepTile', over: tiles.tiles },
    ...tiles.update,
    cells.update,
  ];

  const filter = (lowest: number, highest: number): Pass[] => {
    const fidelity = start.originals ? params.fidelity : 0;
    const own: Snippet =
      count > 1
        ? {
            shaders: [networkShader],
            bind: { levelSet, filtered, tensions, reach: { cells: reach.map((each) => 0.8 * each) } },
          }
        : {
            shaders: [filterShader],
            bind: { levelSet, filtered, originals, filtering: { fidelity, lowest, highest } },
          };
    return [
      { ...combine(inTiles, kernel.snippet, own), label: 'median', kernel: 'filterCell', over: cells.list },
      ...keep,
    ];
  };
  await scope.run([...tiles.update, ...keep]);

  const state = { start, levelSet, originals, tensions };
  return {
    step: [
      ...(params.twoStep && count === 1
        ? [...filter(-ANY_CHANGE, 0), ...filter(0, ANY_CHANGE)]
        : filter(-ANY_CHANGE, ANY_CHANGE)),
      { ...keeping, label: 'list tiles', kernel: 'surveyTile', over: tiling.count },
    ],
    empty: isEmpty(start, grid),
    ...(count > 1 ? observeNetwork : observeOne)(context, kernel, state),
    async save() {
      const arrays = {
        levels: await levelSet.readFloats(start.levelSet.length),
        ...(start.originals && { originals: start.originals }),
      };
      return new Saved({ count, height }, arrays);
    },
  };
}

function isEmpty({ count, levelSet, originals }: Functions, grid: Grid): boolean {
  return !originals && levelSet.subarray(0, product(grid.cells)).every((level) => level < 0 === count > 1);
}
