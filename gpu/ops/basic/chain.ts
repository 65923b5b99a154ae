import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

/** A pass that reads the array `source` and writes `bytes` to `destination`, both of which are `deferred`. */
export interface Stage extends Pass {
  readonly bytes: number;
}

/**
 * Feeds each stage the output of the one before, through the scope's two scratch buffers. `input` is kept. It may also
 * be the `output` if there is more than one stage.
 */
export function chain(scope: Scope, input: DeviceBuffer, stages: readonly Stage[], output: DeviceBuffer): Pass[] {
  let source = input;
  return stages.map(({ bytes, ...pass }, index) => {
    const slot = index % 2 === 0 ? 0 : 1;
    const destination = index === stages.length - 1 ? output : scope.scratch(slot, bytes);
    const bind = { ...pass.bind, source, destination };
    source = destination;
    return { ...pass, bind };
  });
}
