import searchShader from '../../../shaders/ops/threshold/search.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { gated, type List, type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { Struct } from '../../core/struct.ts';
import { reduce } from '../basic/reduce.ts';

const LEVEL = new Struct([searchShader], 'Threshold');

/** Newton's method takes two to four trials from the level of the step before. The rest is for bisection. */
const TRIALS = 12;
/** The relative miss at which a search stops: just above the rounding of an f32 sum. */
const TOLERANCE = 4e-7;

/** A threshold between 0 and 1 that lives on the GPU, as the `Level` of shaders/lib/threshold.wgsl. */
export function createThreshold(scope: Scope, value: number): DeviceBuffer {
  return scope.buffer('level', LEVEL.pack({ searching: 0, value, low: 0, high: 1, trials: 0 }));
}

export function setThreshold(level: DeviceBuffer, value: number): void {
  level.write(LEVEL.pack({ searching: 0, value, low: 0, high: 1, trials: 0 }));
}

export async function readThreshold(level: DeviceBuffer): Promise<number> {
  return LEVEL.unpack(await level.read()).value;
}

export function bufferOf(scope: Scope, volume: number | DeviceBuffer): DeviceBuffer {
  return typeof volume === 'number' ? scope.buffer('volume', Float32Array.of(volume)) : volume;
}

export interface ThresholdSearch {
  readonly level: DeviceBuffer;
  /** If it is a buffer, its first f32. */
  readonly volume: number | DeviceBuffer;
  /** Passes that cut at the current level. When the search ends, what they wrote belongs to the final level. */
  readonly trial: readonly Pass[];
  /** Terms that sum to the volume of the cut, and to its derivative by the level, which is not positive. */
  readonly terms: Snippet;
  readonly over: number | List;
  /** The most, if the level may be far from that of the search before. */
  readonly trials?: number;
}

/** Finds the level that encloses a volume, by Newton's method within a bracket. Trials after the last do nothing. */
export function searchThreshold(scope: Scope, search: ThresholdSearch): Pass[] {
  const { level, volume, trial, terms, over, trials = TRIALS } = search;
  const label = 'find level';
  const totals = scope.buffer('volume and slope', 16);
  const bind = { level, totals, goal: bufferOf(scope, volume), rule: { tolerance: TOLERANCE, trials } };
  const control = { label, shaders: [searchShader], bind, over: 1, heavy: true };
  const round = [...trial, ...reduce(scope, { label, terms, over, result: totals }), { ...control, kernel: 'improve' }];
  return [{ ...control, kernel: 'begin' }, ...repeated(trials, gated(level, round))];
}
