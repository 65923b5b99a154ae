import type { Gpu } from '../../../../../gpu/core/device.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';

/** The measures of a drop at rest, and whether it got there. */
export function atRest(gpu: Gpu, setup: Setup): Promise<Record<string, number>> {
  return simulate(gpu, setup, async (simulation) => {
    const converged = Number((await simulation.run({ steps: 5000 })) === 'converged');
    return { ...flatten(await simulation.measure()), converged };
  });
}
