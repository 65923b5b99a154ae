import { Inflate, Unzlib } from 'fflate';

/** Deflate expands by at most 1,032 times, so a piece of this size gives no more than 8 MiB. */
const PIECE = 2 ** 13;

/** Hands on what some data expands to, a piece at a time. It stops, and says so with false, once that passes `maxBytes` bytes. */
export function expand(
  packed: Uint8Array,
  format: 'zlib' | 'raw',
  maxBytes: number,
  take: (piece: Uint8Array, at: number) => void = () => {},
): boolean {
  let length = 0;
  const stream = new (format === 'zlib' ? Unzlib : Inflate)((piece) => {
    if (length + piece.length <= maxBytes) take(piece, length);
    length += piece.length;
  });
  for (let start = 0; start < packed.length && length <= maxBytes; start += PIECE)
    stream.push(packed.subarray(start, start + PIECE), start + PIECE >= packed.length);
  return length <= maxBytes;
}

/**
 * Expands data to one array, unless that would pass `maxBytes`. The length is found first, so that what is too long
 * never takes memory.
 */
export function expanded(
  packed: Uint8Array,
  format: 'zlib' | 'raw',
  maxBytes: number,
): Uint8Array<ArrayBuffer> | undefined {
  let length = 0;
  const count = (piece: Uint8Array): void => {
    length += piece.length;
  };
  if (!expand(packed, format, maxBytes, count)) return undefined;
  const bytes = new Uint8Array(length);
  expand(packed, format, maxBytes, (piece, at) => bytes.set(piece, at));
  return bytes;
}
