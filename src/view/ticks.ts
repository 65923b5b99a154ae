import { roundInterval } from '../../gpu/ops/picture/picture.ts';

const MAX_TICKS = 200;
/** A tick that misses an end of its range by this fraction of an interval has missed it only by rounding. */
const ROUNDING = 1e-6;

/** Returns the round numbers of a range that are at least `minInterval` apart. The floor in 3D is ruled likewise. */
export function ticksBetween(from: number, to: number, minInterval: number): number[] {
  const interval = roundInterval(minInterval);
  const first = Math.ceil(from / interval - ROUNDING);
  const count = Math.min(MAX_TICKS, Math.floor(to / interval + ROUNDING) - first + 1);
  return Array.from({ length: Math.max(0, count) }, (_, index) => (first + index) * interval);
}
