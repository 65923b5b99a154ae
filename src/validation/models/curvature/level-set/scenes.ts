import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Setup } from '../../../support/simulate.ts';

export const DISC_CENTRE = [0.5, 0.75];
export const DISC_RADIUS = 0.15;
export const DISC: Shape = { type: 'ball', center: DISC_CENTRE, radius: DISC_RADIUS };

/** This velocity turns the square once anticlockwise in unit time. */
export const ROTATION = ['2*pi*(0.5 - y)', '2*pi*(x - 0.5)'];

export function inUnitSquare(cells: number, shapes: Shape[], params: Params): Setup {
  return { model: 'level-set', domain: { min: [0, 0], max: [1, 1], cells: [cells, cells] }, shapes, params };
}
