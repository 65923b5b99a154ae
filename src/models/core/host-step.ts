import { kernelsOf } from '../../../gpu/core/bind.ts';
import gatesShader from '../../../shaders/models/shared/gates.wgsl';
import { RunError } from '../../messages/errors.ts';
import type { BuildContext, Stepping } from './run.ts';

const HOST_FAULT = 1;

/**
 * Makes a step that is decided on the CPU, and so waits for the GPU. `takeStep` says whether the run has converged. If it
 * throws a `RunError`, the run stops with that message, and `takeStep` must have left the state as it found it.
 * `settled` says whether the run had converged before it was built.
 */
export function hostStep(
  { scope, progress }: BuildContext<unknown>,
  settled: boolean,
  takeStep: () => Promise<boolean>,
): Stepping {
  const isDone = scope.buffer('done', Uint32Array.of(Number(settled)));
  const hostFault = scope.buffer('fault', 4);
  const gates = kernelsOf(gatesShader, { label: 'clock', bind: { isDone, hostFault, progress } });
  const faults: Record<number, string> = {};
  let hasStopped = settled;
  const host = async (): Promise<void> => {
    if (hasStopped) return;
    try {
      hasStopped = await takeStep();
      isDone.write(Uint32Array.of(Number(hasStopped)));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      hasStopped = true;
      faults[HOST_FAULT] = error.message;
      hostFault.write(Uint32Array.of(HOST_FAULT));
    }
  };
  return {
    step: [{ label: 'host', host }, gates.raiseHostFault(1), gates.endStep(1)],
    settled,
    faults,
    outlivesFaults: true,
  };
}
