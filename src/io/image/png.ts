import { zlibSync } from 'fflate';
import { InputError } from '../../messages/errors.ts';
import { expand, expanded } from '../bytes/expand.ts';
import { join } from '../bytes/limits.ts';

/** A snapshot travels in a compressed iTXt chunk with this keyword. */
const KEYWORD = 'meniscus';
/** After the keyword, these bytes say that the text is deflated, and has no language and no translated keyword. */
const TEXT_HEADER = new TextEncoder().encode(`${KEYWORD}\0\x01\0\0\0`);
const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
/** These are the signature and the IHDR chunk. */
const HEAD_BYTES = 33;
const MAX_TEXT_BYTES = 128 * 2 ** 20;

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, index) => bytes[index] === byte);
}

export function pngSize(bytes: Uint8Array): { width: number; height: number } {
  if (!isPng(bytes) || bytes.length < HEAD_BYTES) throw new InputError('The picture is cut short. Save it again.');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return { width: view.getUint32(16), height: view.getUint32(20) };
}

/** Returns a copy of a PNG file that also carries `text`. */
export function embedText(png: Uint8Array, text: string): Uint8Array<ArrayBuffer> {
  const body = join([new TextEncoder().encode('iTXt'), TEXT_HEADER, zlibSync(new TextEncoder().encode(text))]);
  const chunk = join([bigEndian(body.length - 4), body, bigEndian(crc32(body))]);
  return join([png.subarray(0, HEAD_BYTES), chunk, png.subarray(HEAD_BYTES)]);
}

/** Yields the chunks of a PNG file, each with all its bytes. The last may be cut short. */
function* chunksOf(png: Uint8Array): Generator<{ type: string; bytes: Uint8Array; data: Uint8Array }> {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  for (let at = SIGNATURE.length; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const bytes = png.subarray(at, at + 12 + view.getUint32(at));
    yield { type: String.fromCharCode(...bytes.subarray(4, 8)), bytes, data: bytes.subarray(8, -4) };
  }
}

/** Returns the text that `embedText` put in a PNG file, if there is any. */
export function embeddedText(png: Uint8Array): string | undefined {
  for (const { type, bytes, data } of chunksOf(png)) {
    if (type !== 'iTXt' || !TEXT_HEADER.every((byte, index) => data[index] === byte)) continue;
    let text: Uint8Array | undefined;
    try {
      if (`${bigEndian(crc32(bytes.subarray(4, -4)))}` !== `${Uint8Array.from(bytes.subarray(-4))}`)
        throw new RangeError('checksum');
      text = expanded(data.subarray(TEXT_HEADER.length), 'zlib', MAX_TEXT_BYTES);
    } catch {
      throw new InputError('The snapshot inside this PNG is damaged or cut short. Export or download it again.');
    }
    if (text) return new TextDecoder().decode(text);
    throw new InputError(
      `The snapshot inside this PNG is more than ${MAX_TEXT_BYTES / 2 ** 20} MiB. Ask for it as JSON.`,
    );
  }
  return undefined;
}

/**
 * Returns a PNG file with only the chunks that make its picture, whose data expands to no more than its size allows.
 */
export function barePng(png: Uint8Array): Uint8Array {
  const chunks = [...chunksOf(png)].filter(({ type }) => ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type));
  const { width, height } = pngSize(png);
  const packed = join(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data));
  // A pixel has at most eight bytes, and interlacing makes under twice the rows.
  if (
    !expand(packed, 'zlib', (8 * width + 16) * (height + 8)) ||
    chunks.findLastIndex(({ type }) => type === 'IHDR') !== 0
  )
    throw new InputError('The picture does not agree with its header. Save it again.');
  return join([Uint8Array.from(SIGNATURE), ...chunks.map(({ bytes }) => bytes)]);
}

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  return ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), ~0) >>> 0;
}

function bigEndian(word: number): Uint8Array {
  return Uint8Array.of(word >>> 24, word >>> 16, word >>> 8, word);
}
