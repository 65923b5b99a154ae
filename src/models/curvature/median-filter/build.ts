import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { BOTH_MARKS, Tiling, tileCountOf } from '../../../../gpu/ops/basic/tiles.ts';
import filterShader from '../../../../shaders/models/curvature/median-filter/filter.wgsl';
import networkShader from '../../../../shaders/models/curvature/median-filter/network.wgsl';
import tilesShader from '../../../../shaders/models/curvature/median-filter/tiles.wgsl';
import { scaled } from '../../../geometry/vectors.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { kernelOf } from './kernel.ts';
import { observeFunction, observeNetwork } from './measure.ts';
import type { MedianParams } from './params.ts';
import { type Functions, paintFunctions } from './start.ts';

/** A tile has this many cells along a side. */
const TILE = 4;
/** No change of a value is as large as this. */
const UNLIMITED = 1e37;

/**
 * The median filter (Esedoğlu, Guo and Li, 2022). With r = √(2 dt) in 2D, a step is
 *
 *     φ(x) <- the median of φ(y) on the ring |y - x| = r
 *
 * That is threshold dynamics on every level set of φ at once, so each moves by its curvature. The two-step filter only
 * lowers φ and then only raises it, so that the energy cannot rise. In a network each phase has a function, and its new
 * value is the one at which that phase becomes the cheapest under the tensions (the paper's Algorithm 6).
 */
export async function build(context: BuildContext<MedianParams>): Promise<Run> {
  const { scope, domain, params, progress } = context;
  const grid = gridOf(domain);
  const kernel = kernelOf(scope, grid, params);
  const functions = await paintFunctions(context, kernel.radius / cellSize(domain));
  const { count, height, levelSet, originals, tensions } = functions;
  const filtered = scope.buffer('filtered functions', functions.painted);

  // Only the tiles within the kernel's reach of a slope can change.
  const tiling = new Tiling(scope, grid, TILE, new Uint32Array(tileCountOf(grid, TILE)).fill(BOTH_MARKS));
  const reach = grid.spacing.map((side) => kernel.radius / side);
  const active = tiling.list(reach.map((cells) => cells + 1));
  const activeCells = active.expand(tiling.cellsPerTile);
  const bind = { levelSet, filtered, plateau: { height, count } };
  const tiles = kernelsOf(tilesShader, {
    label: 'list tiles',
    uses: [active.snippet],
    bind: { ...bind, marks: tiling.marks, progress },
  });
  const commit = [tiles.commitTile(active.tiles), ...active.update, activeCells.update];
  await scope.run([...active.update, ...commit]);

  const onTiles = { label: 'median', uses: [active.snippet, kernel.snippet] } as const;
  const filterNetwork = (): Pass[] => {
    const network = kernelsOf(networkShader, {
      ...onTiles,
      bind: { ...bind, tensions, probes: { reach: scaled(reach, 0.8) } },
    });
    return [network.filterCell(activeCells.list), ...commit];
  };
  const filterOne = (minChange: number, maxChange: number): Pass[] => {
    const filtering = { fidelity: originals ? params.fidelity : 0, minChange, maxChange };
    const filter = kernelsOf(filterShader, {
      ...onTiles,
      bind: { ...bind, originals: originals?.buffer ?? levelSet, filtering },
    });
    return [filter.filterCell(activeCells.list), ...commit];
  };
  const step: Pass[] = [];
  if (count > 1) step.push(...filterNetwork());
  else if (params.twoStep) step.push(...filterOne(-UNLIMITED, 0), ...filterOne(0, UNLIMITED));
  else step.push(...filterOne(-UNLIMITED, UNLIMITED));
  step.push(tiles.markPresentInTile(tiling.count));

  const observe = count > 1 ? observeNetwork : observeFunction;
  return { stepping: { step, empty: isEmpty(functions, grid) }, ...observe(context, kernel, functions) };
}

/** A picture is never empty. A network is if phase 0 has every cell, and one region is if no cell is inside. */
function isEmpty({ count, painted, originals }: Functions, grid: Grid): boolean {
  if (originals) return false;
  const first = painted.subarray(0, product(grid.cells));
  return count > 1 ? first.every((value) => value < 0) : first.every((value) => value >= 0);
}
