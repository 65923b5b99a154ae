import { passesOf } from '../../../gpu/core/reach.ts';
import gatesShader from '../../../shaders/models/shared/gates.wgsl';
import { RunError } from '../../messages/errors.ts';
import type { FlatRun } from './flat-run.ts';
import type { BuildContext } from './run.ts';

const FAILED = 1;

/**
 * A step that the host steers. `take` says whether the run is done. If it throws a `RunError` the run stops with that
 * message, and `take` must have left it as it was.
 */
export function hostStep(
  { scope, progress }: BuildContext<unknown>,
  settled: boolean,
  take: () => Promise<boolean>,
): Pick<FlatRun, 'step' | 'settled' | 'faults' | 'outlivesFaults'> {
  const isDone = scope.buffer('done', Uint32Array.of(Number(settled)));
  const hostFault = scope.buffer('fault', 4);
  const control = passesOf({ shaders: [gatesShader], bind: { isDone, hostFault, progress } }, 'clock');
  const faults: Record<number, string> = {};
  let isOver = settled;
  const host = async (): Promise<void> => {
    if (isOver) return;
    try {
      isOver = await take();
      isDone.write(Uint32Array.of(Number(isOver)));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      isOver = true;
      faults[FAILED] = error.message;
      hostFault.write(Uint32Array.of(FAILED));
    }
  };
  return {
    step: [{ label: 'host', host }, control('passOnFault', 1), control('endStep', 1)],
    settled,
    faults,
    outlivesFaults: true,
  };
}
