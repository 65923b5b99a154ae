import type { Gpu } from '../../gpu/core/device.ts';
import { product } from '../../gpu/core/grid.ts';
import { flatten } from '../models/core/measuring.ts';
import { type Setup, simulate } from '../validation/support/simulate.ts';
import { type Timing, timeAgainstCopy } from './timing.ts';

export interface Benchmark {
  readonly name: string;
  readonly description: string;
  /** This is the ratio to the baseline that is aimed at on a software adapter. */
  readonly target?: number;
  /**
   * This names a case of scripts/baselines.py that does the same work, and says how many times faster ours should be.
   */
  readonly native?: { readonly name: string; readonly case: string; readonly target?: number };
  run(gpu: Gpu): Promise<Timing & { bytesPerCell?: number; solverSteps?: number; memoryRatio?: number }>;
}

/** Times a step of a model, against a copy of one of its fields. Memory includes what measuring takes. */
export function stepCase(setup: Setup, field?: string): Benchmark['run'] {
  return (gpu) => {
    const before = gpu.usage.bytes;
    return simulate(gpu, setup, async (simulation) => {
      await simulation.measure();
      const { program, run } = simulation.current;
      const cells = product((field ? run.viewing.fields[field] : Object.values(run.viewing.fields)[0]).grid.cells);
      const bytesPerCell = (gpu.usage.bytes - before) / cells;
      const timing = await timeAgainstCopy(gpu, program, 'the field', 4 * cells);
      return { ...timing, bytesPerCell, solverSteps: flatten(await simulation.measure()).solverSteps };
    });
  };
}
