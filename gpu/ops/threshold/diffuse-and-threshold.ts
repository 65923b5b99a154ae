import activeShader from '../../../shaders/ops/threshold/active-cells.wgsl';
import cutShader from '../../../shaders/ops/threshold/blur-cut.wgsl';
import blurShader from '../../../shaders/ops/threshold/blur-tiles.wgsl';
import surveyShader from '../../../shaders/ops/threshold/survey-tiles.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import { reached } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { plus } from '../../core/vectors.ts';
import { chain } from '../basic/chain.ts';
import { reduce, valuesOf } from '../basic/reduce.ts';
import type { Expansion } from '../basic/scan.ts';
import { type TileList, Tiling } from '../basic/tiles.ts';
import { blur, endingIn } from '../diffusion/blur.ts';
import { diffuse, heatWeights, type Kernel, methodFor } from '../diffusion/diffuse.ts';
import { needsAllCells, type Threshold, threshold } from './threshold.ts';

/** Which tiles a step works on. */
export type Sparsity = 'auto' | 'all' | 'front';

export interface ThresholdStep {
  readonly passes: Pass[];
  /** Brings the step up to date after something else has changed the phase. It has been run once. */
  readonly survey: Pass[];
  /** The cells that the next step will cut. */
  activeCells(): Promise<number>;
}

/** Below this many cells, in 2D and in 3D, the tiles near a front are so much of the grid that they do not pay. */
const SPARSE_FROM = [600 ** 2, 160 ** 3];

/**
 * A step of threshold dynamics. A tile whose surroundings are all full or all empty stays so, and a sparse step passes
 * it over: it blurs and cuts only the tiles within the kernel's radius of a front, with the same result. `restless`
 * has, for each cell, the marks that it has whatever the phase: where a bias alone could fill or empty it.
 */
export async function diffuseAndThreshold(
  scope: Scope,
  phase: Field,
  heat: Field,
  kernel: Kernel,
  cut: Threshold,
  sparsity: Sparsity,
  restless?: DeviceBuffer,
): Promise<ThresholdStep> {
  const { grid } = phase;
  const wanted = sparsity === 'auto' ? product(grid.cells) >= SPARSE_FROM[grid.cells.length - 2] : sparsity === 'front';
  if (!wanted || methodFor(grid, kernel) !== 'blur' || needsAllCells(cut)) {
    const passes = joined(diffuse(scope, phase, heat, kernel), threshold(scope, heat, phase, cut));
    return { passes, survey: [], activeCells: async () => product(grid.cells) };
  }

  const tiling = new Tiling(scope, grid, grid.cells.length === 3 ? 8 : 16);
  const terms = heatWeights(grid, kernel);
  // The tail of a wider term is far too weak to fill or empty a cell by itself.
  const reach = terms[0].map(({ length }) => length - 1);
  const lists = new Map<string, { tiles: TileList; lines: Expansion }>();
  const listWithin = (cells: number[]) => {
    const known = lists.get(`${cells}`);
    const tiles = known?.tiles ?? tiling.list(cells, true);
    const listed = known ?? { tiles, lines: tiles.expand(tiling.cellsPerTile / tiling.side) };
    lists.set(`${cells}`, listed);
    return listed;
  };
  const blurs = terms.flatMap((weights, term) => {
    const stages = blur(scope, grid, weights, term > 0).map((stage, axis) => {
      // The blur along an axis must also cover what the later axes will read.
      const read = weights.map(({ length }, other) => (other > axis ? Math.ceil((length - 1) / tiling.side) : 0));
      const { tiles, lines } = listWithin(plus(reach, read, tiling.side));
      const own = { shaders: [blurShader], constants: { RUN: tiling.side, AXIS: axis }, bind: {} };
      return { ...stage, ...combine(stage, tiles.snippet, own), kernel: 'blurTileLine', over: lines.list };
    });
    return chain(scope, phase.buffer, stages, heat.buffer);
  });

  const active = listWithin(reach).tiles;
  const cells = active.expand(tiling.cellsPerTile, true);
  const volumes = scope.buffer('tile volumes', 4 * tiling.count);
  const total = scope.buffer('total volume', 16);
  const surveying = combine(active.snippet, {
    shaders: [surveyShader],
    constants: { HAS_ROOM: cut.room !== undefined, HAS_RESTLESS: restless !== undefined },
    bind: {
      phase: phase.buffer,
      room: cut.room ?? phase.buffer,
      restless: restless ?? phase.buffer,
      marks: tiling.marks,
      volumes,
    },
  });
  const listing = [
    ...[...lists.values()].flatMap(({ tiles, lines }) => [...tiles.update, lines.update]),
    cells.update,
    ...(cut.volume === undefined
      ? []
      : reduce(scope, { label: 'list tiles', terms: valuesOf(volumes), over: tiling.count, result: total })),
  ];
  const survey = [
    { ...surveying, label: 'list tiles', kernel: 'surveyTile', over: tiling.count, heavy: true },
    ...listing,
  ];
  await scope.run(survey);

  const visited = {
    snippet: combine(active.snippet, { shaders: [activeShader], bind: { totalVolume: total } }),
    over: cells.list,
  };
  return {
    passes: [
      ...joined(blurs, threshold(scope, heat, phase, cut, visited)),
      { ...surveying, label: 'list tiles', kernel: 'surveyListedTile', over: active.tiles },
      ...listing,
    ],
    survey,
    activeCells: async () => (await cells.list.header.readIntegers(4))[3],
  };
}

/** A cut at a level that is known beforehand goes into the last pass of a blur, and the heat is then never stored. */
function joined(heating: readonly Pass[], cutting: readonly Pass[]): Pass[] {
  const last = heating[heating.length - 1];
  const [cut] = cutting;
  if (last.label !== 'blur' || last.constants?.ADDS || cutting.length > 1) return [...heating, ...cutting];
  const ending = reached({ ...cut, shaders: [...cut.shaders, cutShader] }, 'keepBlurred');
  const bind = { ...ending.bind, progress: cut.bind.progress };
  return [...heating.slice(0, -1), endingIn(last, { ...ending, bind })];
}
