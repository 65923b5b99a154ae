import { MOST_SAMPLES, type Samples } from '../../geometry/samples.ts';
import { InputError, messageOf } from '../../messages/errors.ts';
import { barePng, isPng, pngSize } from './png.ts';

/** A decoded picture, the right way up. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Whether compression has blurred its colours. */
  readonly lossy: boolean;
  /** Red, green, blue or opacity, from 0 to 1, of a pixel counted from the top left. */
  channel(pixel: number, channel: number): number;
}

export function isJpeg(bytes: Uint8Array): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xd8;
}

/** Reads a JPEG, or a PNG of any colour type and depth. */
export async function readRaster(bytes: Uint8Array): Promise<Raster> {
  if (!isPng(bytes) && !isJpeg(bytes)) throw new InputError('It is no PNG or JPEG picture. Save it as one of those.');
  try {
    return isPng(bytes) ? await readPng(bytes) : (await import('./jpeg.ts')).readJpeg(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The picture is damaged or cut short (${messageOf(error)}). Save it again.`);
  }
}

async function readPng(bytes: Uint8Array): Promise<Raster> {
  const { width, height } = pngSize(bytes);
  if (width * height > MOST_SAMPLES)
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

/** The luma of Rec. 709, from 0 for black to 1 for white. What is transparent shows `ground`. */
export function brightnessOf(raster: Raster, ground = 1): Samples {
  const { channel } = raster;
  return upright(raster, Float32Array, (pixel) => {
    const luma = 0.2126 * channel(pixel, 0) + 0.7152 * channel(pixel, 1) + 0.0722 * channel(pixel, 2);
    return ground + channel(pixel, 3) * (luma - ground);
  });
}

/** Each colour as one number, with 16 bits a channel. What is transparent is -1. */
export function coloursOf(raster: Raster): Samples {
  const word = (pixel: number, index: number): number => Math.round(0xffff * raster.channel(pixel, index));
  return upright(raster, Float64Array, (pixel) =>
    word(pixel, 3) < 0x8000 ? -1 : 2 ** 32 * word(pixel, 0) + 2 ** 16 * word(pixel, 1) + word(pixel, 2),
  );
}

function upright(
  { width, height }: Raster,
  Values: Float32ArrayConstructor | Float64ArrayConstructor,
  valueOfPixel: (pixel: number) => number,
): Samples {
  const values = new Values(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values[y * width + x] = valueOfPixel((height - 1 - y) * width + x);
  }
  return { cells: [width, height], values };
}
