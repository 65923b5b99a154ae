import selectShader from '../../shaders/ops/select.wgsl';
import thresholdShader from '../../shaders/ops/threshold.wgsl';
import type { DeviceBuffer } from '../core/buffer.ts';
import { type Field, product } from '../core/grid.ts';
import { gated, type Pass, repeated } from '../core/pass.ts';
import type { Scope } from '../core/scope.ts';
import { searchLevel } from './level.ts';

export interface Threshold {
  /** Where to cut; see `createLevel`. A sub-cell search for a volume starts from it and updates it. */
  readonly level: DeviceBuffer;
  /** How much the score changes across one cell at the front. 0 cuts to whole cells. */
  readonly width: number;
  /** If given, the level is whatever leaves this many cells. */
  readonly volume?: number;
  /** Is told whether anything is left. */
  readonly progress: DeviceBuffer;
}

/** Cuts a score between 0 and 1: phase = S((score - level) / width), with S the spline step. */
export function threshold(scope: Scope, score: Field, phase: Field, options: Threshold): Pass[] {
  const { level, width, volume, progress } = options;
  if (width === 0 && volume !== undefined) return keepLargest(scope, score, phase, Math.round(volume), progress);
  const over = product(score.grid.cells);
  const terms = {
    shaders: [thresholdShader],
    constants: { BINARY: width === 0 },
    bind: { score: score.buffer, level, cut: { width } },
  };
  const bind = { ...terms.bind, phase: phase.buffer, progress };
  const cut = { ...terms, label: 'threshold', kernel: 'cutCell', bind, over };
  return volume === undefined ? [cut] : [...searchLevel(scope, { level, volume, trial: [], terms, over }), cut];
}

/** Sets exactly `count` cells to 1: those of highest score, and among equals those of lowest index. */
function keepLargest(scope: Scope, score: Field, phase: Field, count: number, progress: DeviceBuffer): Pass[] {
  const cells = product(score.grid.cells);
  const selection = scope.buffer('selection', 32);
  const histogram = scope.buffer('histogram', 4 * 256);
  const run = 64;
  const pass = (kernel: string, over: number, bind: Pass['bind']): Pass => ({
    label: 'select',
    kernel,
    shaders: [selectShader],
    constants: { RUN: run },
    bind: { ...bind, wanted: { count, cells } },
    over,
    heavy: over !== cells,
  });
  const round = gated(selection, [
    pass('countDigits', Math.ceil(cells / run), { score: score.buffer, selection, histogram }),
    pass('chooseDigit', 1, { nextSelection: selection, histogram }),
  ]);
  return [
    pass('begin', 1, { nextSelection: selection }),
    ...repeated(8, round),
    pass('keepCell', cells, { score: score.buffer, selection, phase: phase.buffer, progress }),
  ];
}
