import copyShader from '../../../shaders/ops/basic/copy.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass } from '../../core/pass.ts';

/** Each item is one vec4f. */
const VECTOR_BYTES = 16;

/** Copies as much as the shorter buffer holds. */
export function copy(label: string, source: DeviceBuffer, destination: DeviceBuffer): Pass {
  const vectorCount = Math.min(source.bytes, destination.bytes) / VECTOR_BYTES;
  return kernelsOf(copyShader, { label, bind: { source, destination } }).copy(vectorCount);
}

export function clear(label: string, destination: DeviceBuffer): Pass {
  return kernelsOf(copyShader, { label, bind: { destination } }).clear(destination.bytes / VECTOR_BYTES);
}
