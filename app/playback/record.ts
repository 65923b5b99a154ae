import type { Curve, Measures, Scene } from '../../src/index.ts';
import type { Exact } from '../../src/models/core/model.ts';
import { isSame } from '../../src/scene/same.ts';
import { pastOf } from '../../src/simulation/timeline.ts';

interface Entry {
  readonly step: number;
}

export interface Sample extends Entry {
  readonly time: number;
  readonly measures: Measures;
  readonly exact?: Exact['measures'];
}

/**
 * A record holds what has been seen of a run, with each list in order of steps. Going back in time keeps what came
 * later.
 */
export interface RunRecord {
  readonly samples: readonly Sample[];
  readonly trail: readonly (Entry & { readonly curves: Curve[] })[];
  /** These give the exact solution by time, where one is known. A new one starts at each event. */
  readonly laws: readonly (Entry & { readonly exactAt?: (time: number) => Exact })[];
}

export const EMPTY_RECORD: RunRecord = { samples: [], trail: [], laws: [] };

/** Returns the latest entry at or before a step. */
export function entryAt<Each extends Entry>(entries: readonly Each[], step: number): Each | undefined {
  return entries.findLast((each) => each.step <= step);
}

/** Inserts an entry in order. A list that has reached `maxLength` first drops every other entry. */
export function withEntry<Each extends Entry>(
  entries: readonly Each[],
  entry: Each,
  maxLength = Number.POSITIVE_INFINITY,
): Each[] {
  const kept = entries.length < maxLength ? entries : entries.filter((_, index) => index % 2 === 0);
  return [...kept.filter(({ step }) => step < entry.step), entry, ...kept.filter(({ step }) => step > entry.step)];
}

/** Returns the part of a record that still holds once its scene has become another. */
export function recordValidFor(record: RunRecord, old: Scene, scene: Scene): RunRecord {
  const steps = [0, ...[old, scene].flatMap(({ events = [] }) => events.map(({ step }) => step))].sort((a, b) => a - b);
  const firstDifference = steps.find((step) => !isSame(pastOf(old, step), pastOf(scene, step)));
  return firstDifference === undefined ? record : entriesBefore(record, firstDifference);
}

function entriesBefore({ samples, trail, laws }: RunRecord, step: number): RunRecord {
  const isEarlier = (entry: Entry): boolean => entry.step < step;
  return { samples: samples.filter(isEarlier), trail: trail.filter(isEarlier), laws: laws.filter(isEarlier) };
}
