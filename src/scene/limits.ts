import { InputError } from '../messages/errors.ts';

const MAX_SHAPES = 50_000;
const MAX_POINTS = 1_000_000;
const MAX_EVENTS = 100_000;
/** All the arrays of a state may expand to this many bytes. */
export const MAX_STATE_BYTES = 2 ** 30;

/** No shape is deeper in a scene than this. */
const MAX_DEPTH = 12;

/** Counts what a scene holds before it is checked in detail, which would take long for one that is far too large. */
export function checkCounts(scene: unknown): void {
  const counts = { shapes: 0, points: 0, events: 0 };
  const visit = (value: unknown, key: string, depth: number): void => {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return;
    if (!Array.isArray(value)) for (const [name, item] of Object.entries(value)) visit(item, name, depth + 1);
    else if (key === 'points') counts.points += value.length;
    else {
      if (key === 'events') counts.events += value.length;
      if (['shapes', 'profile', 'replace'].includes(key)) counts.shapes += value.length;
      for (const item of value) visit(item, key === 'loops' ? 'points' : '', depth + 1);
    }
  };
  visit(scene, '', 0);
  checkCount('shapes', counts.shapes, MAX_SHAPES, 'shapes. Join some into an outline, or use a picture.');
  checkCount('shapes', counts.points, MAX_POINTS, 'points. Simplify the outlines.');
  checkCount('events', counts.events, MAX_EVENTS, 'events. Use a formula in t for what changes all the time.');
}

function checkCount(path: string, count: number, max: number, nounAndRemedy: string): void {
  if (count > max) throw new InputError(`${path}: the most is ${max}, and the scene has ${count} ${nounAndRemedy}`);
}
