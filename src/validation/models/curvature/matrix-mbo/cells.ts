import { centreOf } from '../../../../../gpu/core/grid.ts';
import type { Shape } from '../../../../scene/scene.ts';
import { gridOf } from '../../../../scene/scene.ts';
import type { FieldValues } from '../../../../simulation/simulation.ts';

export interface Cell {
  readonly index: number;
  readonly centre: number[];
  readonly value: number;
}

export function cellsOf(field: FieldValues): Cell[] {
  const grid = gridOf(field);
  return Array.from(field.values, (value, index) => ({ index, centre: centreOf(grid, index), value }));
}

/** Gives the area by which a phase differs from an exact region, relative to the phase's own area. */
export function symmetricDifference(phase: Cell[], isInside: (point: number[]) => boolean): number {
  const differing = phase.filter(({ centre, value }) => value > 0.5 !== isInside(centre));
  return differing.length / phase.filter(({ value }) => value > 0.5).length;
}

/** Makes the shape in which a formula is negative. */
export function where(inside: string): Shape {
  return { type: 'formula', inside };
}
