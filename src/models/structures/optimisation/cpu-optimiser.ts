import { RunError } from '../../../messages/errors.ts';
import { hostStep } from '../../core/host-step.ts';
import type { Measuring } from '../../core/measuring.ts';
import type { BuildContext, Stepping } from '../../core/run.ts';
import type { History } from './history.ts';

/**
 * An optimiser whose steps are decided on the CPU. Each iteration reads its responses back, and so waits for the GPU.
 * Its designs need not be feasible on the way, so it records the best feasible one in its history.
 */
export interface CpuOptimiser {
  readonly history: History;
  /** If the drawing allows no optimisation, this is the error message that says why. */
  readonly lacks?: string;
  /** These are the optimiser's own measures and warnings. */
  readonly measuring: Measuring;
  /** Says whether the design is wanted as it stands, so that the run ends without an iteration. */
  isIdle?(): boolean;
  /** Gives the error message, once there is no more hope of a feasible design. */
  whyHopeless(): string | undefined;
  /** Updates the design, solves it, and records it if it is the best. It may throw a `RunError`. */
  iterate(): Promise<void>;
  /** Says whether to end the run. There must be a feasible design by then. */
  hasFinished(): boolean;
  /** Solves the best design, which has just been restored. */
  solveResult(): Promise<void>;
  /** Brings the measures and the picture back into line with the design, after a failed iteration has been undone. */
  recover(): Promise<void>;
}

/** Plans the step. An iteration that fails is undone, and the run ends on its best feasible design. */
export function optimiseOnCpu(context: BuildContext<unknown>, optimiser: CpuOptimiser): Stepping {
  const { tally, previous, best } = optimiser.history;
  const takeStep = async (): Promise<boolean> => {
    if (optimiser.isIdle?.()) return true;
    const hopeless = optimiser.whyHopeless();
    if (hopeless) throw new RunError(hopeless);

    const tallyBefore = { ...tally };
    await previous.record();
    try {
      await optimiser.iterate();
      if (!optimiser.hasFinished()) return false;
      await best.restore();
      await optimiser.solveResult();
      tally.isDone = 1;
      return true;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      Object.assign(tally, tallyBefore);
      await previous.restore();
      await optimiser.recover();
      throw new RunError(`${error.message} The last good design is kept.`);
    }
  };
  return { ...hostStep(context, tally.isDone > 0, takeStep), lacks: optimiser.lacks };
}
