import type { Measures } from '../../../../models/core/measuring.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { inCells, periodic, type Setup } from '../../../support/simulate.ts';
import { sum } from '../../../support/statistics.ts';

export const FIXED_VOLUMES = { dt: 4, preserveVolume: true };

export function rectangle(phase: number, min: number[], max: number[]): Shape {
  return { type: 'box', min, max, phase };
}

/** Makes a periodic box of Voronoi grains, in units of cells. */
export function voronoiGrains(count: number, cells: number[], params: Params): Setup {
  return periodic(inCells('multiphase', cells, [{ type: 'voronoi', count, seed: 1 }], params));
}

/** Gives the volume of each phase. */
export function volumesOf(measures: Measures): number[] {
  return measures.volumes as number[];
}

/** Gives the mean number of sides of a grain, or of faces in 3D, from the histogram that a run measures. */
export function meanSides(measures: Measures): number {
  const grainsBySides = measures.sides as number[];
  return sum(grainsBySides.map((grains, sides) => grains * sides)) / sum(grainsBySides);
}
