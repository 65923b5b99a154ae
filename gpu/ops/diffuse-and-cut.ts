import activeShader from '../../shaders/ops/active-cells.wgsl';
import blurShader from '../../shaders/ops/blur-tiles.wgsl';
import surveyShader from '../../shaders/ops/survey-tiles.wgsl';
import type { DeviceBuffer } from '../core/buffer.ts';
import { type Field, product } from '../core/grid.ts';
import { combine, type Pass } from '../core/pass.ts';
import type { Scope } from '../core/scope.ts';
import { blur } from './blur.ts';
import { chain } from './chain.ts';
import { diffuse, heatWeights, methodFor } from './diffuse.ts';
import { reduce, valuesOf } from './reduce.ts';
import { needsAllCells, type Threshold, threshold } from './threshold.ts';
import { Tiling } from './tiles.ts';

/** Which tiles a step works on. */
export type Sparsity = 'auto' | 'all' | 'front';

export interface ThresholdStep {
  readonly passes: Pass[];
  /** Brings the step up to date after something else has changed the phase. It has been run once. */
  readonly survey: Pass[];
  /** The cells that the next step will cut. */
  activeCells(): Promise<number>;
}

/** Below this many cells, the tiles near a front are so much of the grid that listing them does not pay. */
const SPARSE_FROM = 600 ** 2;

/**
 * A step of threshold dynamics. A tile whose surroundings are all full or all empty stays so, and a sparse step passes
 * it over: it blurs and cuts only the tiles within the kernel's radius of a front, with the same result. `restless`
 * has, for each cell, the marks that it has whatever the phase: where a bias alone could fill or empty it.
 */
export async function diffuseAndCut(
  scope: Scope,
  phase: Field,
  heat: Field,
  time: number,
  cut: Threshold,
  sparsity: Sparsity,
  restless?: DeviceBuffer,
): Promise<ThresholdStep> {
  const { grid } = phase;
  const wanted = sparsity === 'auto' ? product(grid.cells) >= SPARSE_FROM : sparsity === 'front';
  if (!wanted || methodFor(grid, time) !== 'blur' || needsAllCells(cut)) {
    const passes = [...diffuse(scope, phase, heat, time), ...threshold(scope, heat, phase, cut)];
    return { passes, survey: [], activeCells: async () => product(grid.cells) };
  }

  const tiling = new Tiling(scope, grid, grid.cells.length === 3 ? 8 : 16);
  const weights = heatWeights(grid, time);
  const radii = weights.map(({ length }) => length - 1);
  // The blur along an axis must also cover what the later axes will read.
  const lists = radii.map((_, axis) =>
    tiling.list(
      radii.map((radius, other) => radius + (other > axis ? tiling.side * Math.ceil(radius / tiling.side) : 0)),
      true,
    ),
  );
  const lines = lists.map((list) => list.expand(tiling.cellsPerTile / tiling.side));
  const stages = blur(scope, grid, weights).map((stage, axis) => ({
    ...stage,
    ...combine(stage, lists[axis].snippet, {
      shaders: [blurShader],
      constants: { RUN: tiling.side, AXIS: axis },
      bind: {},
    }),
    kernel: 'blurTileLine',
    over: lines[axis].list,
  }));

  const active = lists[lists.length - 1];
  const cells = active.expand(tiling.cellsPerTile);
  const [volumes, total] = [scope.buffer('tile volumes', 4 * tiling.count), scope.buffer('total volume', 16)];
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
    ...[...lists, ...lines, cells].flatMap(({ update }) => update),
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
      ...chain(scope, phase.buffer, stages, heat.buffer),
      ...threshold(scope, heat, phase, cut, visited),
      { ...surveying, label: 'list tiles', kernel: 'surveyListedTile', over: active.tiles },
      ...listing,
    ],
    survey,
    activeCells: async () => (await cells.list.header.readIntegers(4))[3],
  };
}
