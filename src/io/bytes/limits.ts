import { InputError } from '../../messages/errors.ts';

/** This is the largest file that is read. A snapshot of 256 x 256 x 256 cells is well below it. */
export const MAX_BYTES = 256 * 2 ** 20;

export function checkSize(bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  const mebibytes = (count: number): number => Math.ceil(count / 2 ** 20);
  throw new InputError(
    `It has ${mebibytes(bytes)} MiB, and ${mebibytes(MAX_BYTES)} MiB is the most. Use a coarser one.`,
  );
}

export function join(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Expands zlib data, and checks its sum. Gives nothing if the result would pass `maxBytes` bytes. */
export async function inflate(packed: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined> {
  const reader = streamOf(packed).pipeThrough(new DecompressionStream('deflate')).getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; length <= maxBytes; ) {
    const { value } = await reader.read();
    if (!value) return join(parts);
    parts.push(value);
    length += value.length;
  }
  await reader.cancel();
  return undefined;
}

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
}
