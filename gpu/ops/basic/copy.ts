import copyShader from '../../../shaders/ops/basic/copy.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass } from '../../core/pass.ts';

/** Copies as much as the shorter buffer holds. */
export function copy(label: string, source: DeviceBuffer, destination: DeviceBuffer): Pass {
  const over = Math.min(source.bytes, destination.bytes) / 16;
  return { label, kernel: 'copy', shaders: [copyShader], bind: { source, destination }, over };
}

export function clear(label: string, destination: DeviceBuffer): Pass {
  return { label, kernel: 'clear', shaders: [copyShader], bind: { destination }, over: destination.bytes / 16 };
}
