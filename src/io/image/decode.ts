import { InputError, messageOf } from '../../../gpu/core/errors.ts';
import { MAX_SAMPLES } from '../../geometry/samples.ts';
import { barePng, isPng, pngSize } from './png.ts';
import type { Raster } from './raster.ts';
export function isJpeg(bytes: Uint8Array): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xd8;
}

/** Reads a JPEG, or a PNG of any colour type and depth. */
export async function readRaster(bytes: Uint8Array): Promise<Raster> {
  if (!isPng(bytes) && !isJpeg(bytes))
    throw new InputError('It is not a PNG or JPEG picture. Save it as one of those.');
  try {
    return isPng(bytes) ? await readPng(bytes) : (await import('./jpeg.ts')).readJpeg(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The picture is damaged or cut short (${messageOf(error)}). Save it again.`);
  }
}

async function readPng(bytes: Uint8Array): Promise<Raster> {
  const { width, height } = pngSize(bytes);
  if (width * height > MAX_SAMPLES)
    throw new InputError(`The picture has ${width} x ${height} pixels. Scale it down to at most 4096 x 4096.`);
  const { decode } = await import('fast-png');
  const { data, depth, channels, palette, transparency } = decode(barePng(bytes), { checkCrc: true });
  const largest = 2 ** depth - 1;
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return data[pixel * channels + channel];
    const bit = (pixel % width) * depth;
    const byte = data[Math.floor(pixel / width) * Math.ceil((width * depth) / 8) + (bit >> 3)];
    return (byte >> (8 - depth - (bit & 7))) & largest;
  };
  const channel = (pixel: number, index: number): number => {
    if (palette && channels === 1) return (palette[sample(pixel, 0)]?.[index] ?? 255) / 255;
    if (index < 3) return sample(pixel, channels >= 3 ? index : 0) / largest;
    if (channels % 2 === 0) return sample(pixel, channels - 1) / largest;
    return Number(!transparency?.every((clear, each) => sample(pixel, each) === clear));
  };
  return { width, height, lossy: false, channel };
}
