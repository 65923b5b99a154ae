import { unzlibSync, zlibSync } from 'fflate';
import { InputError } from '../../gpu/core/errors.ts';
import { join } from './bytes.ts';

/** A snapshot travels in a compressed iTXt chunk with this keyword. */
const KEYWORD = 'meniscus';
/** The keyword, then: compressed, by deflate, with no language and no translated keyword. */
const TEXT_HEADER = new TextEncoder().encode(`${KEYWORD}\0\x01\0\0\0`);
const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
/** The signature and the IHDR chunk. */
const HEAD_BYTES = 33;

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, index) => bytes[index] === byte);
}

export function pngSize(bytes: Uint8Array): { width: number; height: number } {
  if (!isPng(bytes) || bytes.length < HEAD_BYTES) throw new InputError('The picture is cut short. Save it again.');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return { width: view.getUint32(16), height: view.getUint32(20) };
}

/** A copy of a PNG file that also carries `text`. */
export function embedText(png: Uint8Array, text: string): Uint8Array<ArrayBuffer> {
  const body = join([new TextEncoder().encode('iTXt'), TEXT_HEADER, zlibSync(new TextEncoder().encode(text))]);
  const chunk = join([bigEndian(body.length - 4), body, bigEndian(crc32(body))]);
  return join([png.subarray(0, HEAD_BYTES), chunk, png.subarray(HEAD_BYTES)]);
}

/** The text that `embedText` put in a PNG file, if there is any. */
export function embeddedText(png: Uint8Array): string | undefined {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  for (let at = SIGNATURE.length; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const end = at + 8 + view.getUint32(at);
    const isText = String.fromCharCode(...png.subarray(at + 4, at + 8)) === 'iTXt';
    if (!isText || !TEXT_HEADER.every((byte, index) => png[at + 8 + index] === byte)) continue;
    try {
      if (view.getUint32(end) === crc32(png.subarray(at + 4, end))) {
        return new TextDecoder().decode(unzlibSync(png.subarray(at + 8 + TEXT_HEADER.length, end)));
      }
    } catch {
      // Reported below.
    }
    throw new InputError('The snapshot inside this PNG is damaged or cut short. Export or download it again.');
  }
  return undefined;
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
