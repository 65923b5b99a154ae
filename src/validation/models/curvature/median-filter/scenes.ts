import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { outlinePoints, type Setup, simulate } from '../../../support/simulate.ts';

export const UNIT_SQUARE = { min: [-0.5, -0.5], max: [0.5, 0.5] };

export function inUnitSquare(cells: number, shapes: Shape[], params: Params): Setup {
  return { model: 'median-filter', domain: { ...UNIT_SQUARE, cells: [cells, cells] }, shapes, params };
}

export function outlineAfter(gpu: Gpu, setup: Setup, steps: number): Promise<number[][]> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.step(steps);
    return outlinePoints(simulation);
  });
}
