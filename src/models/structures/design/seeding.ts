import type { BuildContext } from '../../core/run.ts';

export type Seeding = 'auto' | 'always' | 'never';

export function isSeeded({ params: { seedHoles }, drawing }: BuildContext<{ seedHoles: Seeding }>): boolean {
  return seedHoles === 'always' || (seedHoles === 'auto' && drawing.withRole('hole').length === 0);
}

/** The elements across a mesh, which set the sizes of the holes and of what is kept round a load. */
export function breadthOf(cells: readonly number[]): number {
  return Math.max(20, Math.min(...cells));
}

/**
 * How far a place is inside the holes, both in elements. They are on every other point of a lattice with four steps across
 * the mesh, and take a quarter of it.
 */
export function patternAt(cells: readonly number[], at: readonly number[]): number {
  const step = breadthOf(cells) / 4;
  const place = at.map((along) => along / step);
  const offsets = place.map((at) => Math.abs(at - Math.round(at)));
  if (place.reduce((sum, at) => sum + Math.round(at), 0) % 2 === 0) {
    const farthest = offsets.indexOf(Math.max(...offsets));
    offsets[farthest] = 1 - offsets[farthest];
  }
  return step * ((place.length === 2 ? 0.4 : 0.5) - Math.hypot(...offsets));
}
