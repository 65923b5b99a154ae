import searchShader from '../../../shaders/ops/threshold/search.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { gated, type List, type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import { reduce } from '../basic/reduce.ts';

const THRESHOLD = structOf(searchShader, 'Threshold');

/** Newton's method takes two to four trials from the threshold of the step before. The rest are for bisection. */
const MAX_TRIALS = 12;
/** A search stops at this relative error of the volume, which is just above the rounding of an f32 sum. */
const TOLERANCE = 4e-7;

/** Makes a threshold between 0 and 1 that lives on the GPU, as the `Threshold` of shaders/lib/threshold.wgsl. */
export function createThreshold(scope: Scope, value: number): DeviceBuffer {
  return scope.buffer('threshold', packed(value));
}

export function setThreshold(threshold: DeviceBuffer, value: number): void {
  threshold.write(packed(value));
}

export async function readThreshold(threshold: DeviceBuffer): Promise<number> {
  return THRESHOLD.unpack(await threshold.read()).value;
}

function packed(value: number): Uint32Array {
  return THRESHOLD.pack({ searching: 0, value, low: 0, high: 1, trials: 0 });
}

/** A volume that is known beforehand, or a buffer whose first f32 a kernel sets to it. */
export type TargetVolume = number | DeviceBuffer;

export function bufferOfTarget(scope: Scope, volume: TargetVolume): DeviceBuffer {
  return typeof volume === 'number' ? scope.buffer('target volume', Float32Array.of(volume)) : volume;
}

export interface ThresholdSearch {
  /** The search starts from this, and leaves its result here. */
  readonly threshold: DeviceBuffer;
  readonly volume: TargetVolume;
  /** These passes run before each sum. When the search ends, what they wrote belongs to the final threshold. */
  readonly trial?: readonly Pass[];
  /** The first term sums to the volume, and the second to its derivative by the threshold, which is not positive. */
  readonly terms: Snippet;
  readonly over: number | List;
  /** Allow more than the default if the result may lie far from that of the search before. */
  readonly maxTrials?: number;
}

/**
 * Finds the threshold at which a volume is met, by Newton's method within a bracket. All trials are queued, and those
 * after the last do nothing, so there is no read-back. A Lagrange multiplier that is mapped to (0, 1) is found so too.
 */
export function searchThreshold(scope: Scope, search: ThresholdSearch): Pass[] {
  const { threshold, volume, trial = [], terms, over, maxTrials = MAX_TRIALS } = search;
  const label = 'find threshold';
  const sums = scope.buffer('volume and its derivative', 16);
  const newton = kernelsOf(searchShader, {
    label,
    bind: {
      threshold,
      trial: sums,
      targetVolume: bufferOfTarget(scope, volume),
      stopRule: { relativeTolerance: TOLERANCE, maxTrials },
    },
  });
  const round = [...trial, ...reduce(scope, { label, terms, over, result: sums }), newton.takeNewtonStep(1)];
  return [newton.beginSearch(1), ...repeated(maxTrials, gated(threshold, round))];
}
