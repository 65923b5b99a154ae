import allCellsShader from '../../../shaders/ops/threshold/all-cells.wgsl';
import selectShader from '../../../shaders/ops/threshold/select.wgsl';
import thresholdShader from '../../../shaders/ops/threshold/threshold.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, product } from '../../core/grid.ts';
import { capacityOf, combine, gated, type List, type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { bufferOf, searchThreshold } from './search.ts';

export interface Threshold {
  /** Where to cut; see `createThreshold`. A sub-cell search for a volume starts from it and updates it. */
  readonly level: DeviceBuffer;
  /** How much the score changes across one cell at the front. 0 cuts to whole cells. */
  readonly width: number;
  /** If given, the level is whatever leaves this many cells. */
  readonly volume?: number | DeviceBuffer;
  /** Is told whether anything is left. */
  readonly progress: DeviceBuffer;
  /** Is added to the score. */
  readonly bias?: DeviceBuffer;
  /** The share of each cell that can be filled. For a cut to whole cells it must be 0 or 1. */
  readonly room?: DeviceBuffer;
  /** A u32 for each cell, which a `volume` in whole cells then sums in place of counting them. */
  readonly weights?: DeviceBuffer;
  /** `moved` is set to 1 if a share changes by more than `tolerance`. */
  readonly watch?: { readonly moved: DeviceBuffer; readonly tolerance: number };
}

/** The cells that a threshold visits. The snippet defines `cellOf` and `volumeElsewhere`, as all-cells.wgsl does. */
export interface Cells {
  readonly snippet: Snippet;
  readonly over: number | List;
}

/** Whether a threshold needs every cell, as the selection of a count does. */
export function needsAllCells({ width, volume }: Threshold): boolean {
  return width === 0 && volume !== undefined;
}

/** Cuts a score between 0 and 1: phase = room S((score + bias - level) / width), with S the spline step. */
export function threshold(scope: Scope, score: Field, phase: Field, options: Threshold, cells?: Cells): Pass[] {
  const { level, width, volume, progress, bias, room, weights, watch } = options;
  const { snippet, over } = cells ?? {
    snippet: { shaders: [allCellsShader], bind: {} },
    over: product(score.grid.cells),
  };
  // What a kernel declares must be bound, even where a constant rules out its use.
  const reading = combine(snippet, {
    shaders: [],
    constants: {
      BINARY: width === 0,
      HAS_BIAS: bias !== undefined,
      HAS_ROOM: room !== undefined,
      WATCHES: watch !== undefined,
    },
    bind: { score: score.buffer, bias: bias ?? score.buffer, room: room ?? score.buffer, phase: phase.buffer },
  });
  const moved = watch?.moved ?? scope.buffer('moved', 4);
  const writing = combine(reading, {
    shaders: [],
    bind: { progress, moved, watch: { tolerance: watch?.tolerance ?? 0 } },
  });
  if (volume !== undefined && width === 0)
    return keepLargest(scope, reading, writing, capacityOf(over), bufferOf(scope, volume), weights);

  const own = { shaders: [thresholdShader], bind: { level, cut: { width } } };
  const cut = { ...combine(writing, own), label: 'threshold', kernel: 'cutCell', over };
  return volume === undefined
    ? [cut]
    : [...searchThreshold(scope, { level, volume, trial: [], terms: combine(reading, own), over }), cut];
}

/** Fills exactly the `wanted` number of cells: those of highest score, and among equals those of lowest index. */
function keepLargest(
  scope: Scope,
  reading: Snippet,
  writing: Snippet,
  cells: number,
  wanted: DeviceBuffer,
  weights?: DeviceBuffer,
): Pass[] {
  const selection = scope.buffer('selection', 32);
  const histogram = scope.buffer('histogram', 4 * 256);
  const run = 64;
  const pass = (kernel: string, over: number, bind: Pass['bind'], base = reading): Pass => ({
    ...combine(base, {
      shaders: [selectShader],
      constants: { RUN: run, HAS_WEIGHTS: weights !== undefined },
      bind: { ...bind, wanted, candidates: { cells } },
    }),
    label: 'select',
    kernel,
    over,
    heavy: base === reading,
  });
  const round = gated(selection, [
    pass('countDigits', Math.ceil(cells / run), { selection, histogram, weights: weights ?? reading.bind.score }),
    pass('chooseDigit', 1, { nextSelection: selection, histogram }),
  ]);
  return [
    pass('begin', 1, { nextSelection: selection }),
    ...repeated(8, round),
    pass('keepCell', cells, { selection }, writing),
  ];
}
