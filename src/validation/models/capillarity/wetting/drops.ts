import type { Gpu } from '../../../../../gpu/core/device.ts';
import { type Scalars, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';

export const MAX_STEPS = 5000;
export const ENERGY_THEOREM =
  'Published: Xu and Ying (2021), Theorem 3.1, by which the volume is kept and the energy never rises.';

/** Runs a drop until it rests, and gives its measures and whether it did come to rest. */
export function runToRest(gpu: Gpu, setup: Setup): Promise<{ measures: Scalars; hasConverged: boolean }> {
  return simulate(gpu, setup, async (simulation) => {
    const ended = await simulation.run({ steps: MAX_STEPS });
    return { measures: await scalarsOf(simulation), hasConverged: ended === 'converged' };
  });
}

/** Gives the liquid's field after so many steps, and the number of cells that the last of them worked on. */
export function liquidAfter(
  gpu: Gpu,
  setup: Setup,
  steps: number,
): Promise<{ liquid: Float32Array; activeCells: number }> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.step(steps);
    const { values } = await simulation.field('phase');
    const { activeCells } = await scalarsOf(simulation);
    return { liquid: values, activeCells };
  });
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}
