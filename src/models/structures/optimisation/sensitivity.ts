import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import sensitivityShader from '../../../../shaders/models/structures/optimisation/sensitivity.wgsl';

export const SENSITIVITY = structOf(sensitivityShader, 'Sensitivity');

/** Makes a buffer with the derivatives of the objective and of the constraint, for each of so many variables. */
export function createSensitivities(scope: Scope, count: number): DeviceBuffer {
  return scope.buffer('sensitivities', SENSITIVITY.bytes * count);
}
