import type { BuildContext } from '../../core/run.ts';
import type { SeedingParams } from '../params.ts';

/** Says whether a fresh level set starts with the pattern of seed holes. */
export function hasSeedHoles({ params: { seedHoles }, drawing }: BuildContext<SeedingParams>): boolean {
  return seedHoles === 'always' || (seedHoles === 'auto' && drawing.withRole('hole').length === 0);
}

/** Gives the number of elements across a mesh, which sets the size of the seed holes and of the pad round a load. */
export function breadthOf(cells: readonly number[]): number {
  return Math.max(20, Math.min(...cells));
}

/**
 * Gives the signed distance of a point to the seed holes, which is positive inside them. Both are in elements. The holes
 * lie on every other point of a lattice with four steps across the mesh, and take a quarter of its volume.
 */
export function seedHoleDepth(cells: readonly number[], point: readonly number[]): number {
  const step = breadthOf(cells) / 4;
  const onLattice = point.map((along) => along / step);
  const offsets = onLattice.map((along) => Math.abs(along - Math.round(along)));
  const nearestHasNoHole = onLattice.reduce((sum, along) => sum + Math.round(along), 0) % 2 === 0;
  if (nearestHasNoHole) {
    const farthest = offsets.indexOf(Math.max(...offsets));
    offsets[farthest] = 1 - offsets[farthest];
  }
  const radius = point.length === 2 ? 0.4 : 0.5;
  return step * (radius - Math.hypot(...offsets));
}
