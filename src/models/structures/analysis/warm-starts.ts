import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Saved } from '../../../scene/state.ts';
import type { Problem } from '../problem/problem.ts';

/** Names a buffer for each load case by the case's number, which an edit does not change. */
export function byCase(
  { cases }: Problem,
  name: string,
  buffers: readonly DeviceBuffer[],
): Record<string, DeviceBuffer> {
  return Object.fromEntries(buffers.map((buffer, index) => [`${name}${cases[index].number}`, buffer]));
}

/**
 * Fills a buffer with the vectors that were saved under a name, if there are so many, less what is held now. A guess that
 * is missing costs only time.
 */
export function recallGuess(buffer: DeviceBuffer, free: Float32Array, name: string, saved?: Saved): boolean {
  const length = buffer.bytes / 4;
  if (saved?.arrays[name]?.length !== length) return false;
  buffer.write(saved.floats(name, length).map((part, at) => (free[at % free.length] ? part : 0)));
  return true;
}

export async function readAll(buffers: Record<string, DeviceBuffer>): Promise<Record<string, Float32Array>> {
  const entries = Object.entries(buffers).map(async ([name, buffer]) => [
    name,
    await buffer.readFloats(buffer.bytes / 4),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}
