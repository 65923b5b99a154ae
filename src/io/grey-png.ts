import { convertIndexedToRgb, decode } from 'fast-png';
import { pngSize } from './png.ts';

export interface GreyImage {
  readonly width: number;
  readonly height: number;
  /** From 0 for black to 1 for white, top row first. */
  readonly brightness: Float32Array;
}

const MOST_PIXELS = 4096 * 4096;

/** The luma of Rec. 709, from channels between 0 and 1. What is transparent shows `behind`. */
export function brightnessOf(red: number, green: number, blue: number, opacity: number, behind = 1): number {
  return opacity * (0.2126 * red + 0.7152 * green + 0.0722 * blue) + (1 - opacity) * behind;
}

/** Reads a PNG of any colour type and depth, as it looks on white. */
export function decodeGrey(bytes: Uint8Array): GreyImage {
  const { width, height } = pngSize(bytes);
  if (width * height > MOST_PIXELS) throw new Error(`it has ${width} x ${height} pixels, and 4096 x 4096 is the most`);
  const png = decode(bytes, { checkCrc: true });
  const samples = png.palette ? convertIndexedToRgb(png) : png.data;
  const channels = png.palette?.[0].length ?? png.channels;
  const depth = png.palette ? 8 : png.depth;
  const largest = 2 ** depth - 1;
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return samples[pixel * channels + channel] / largest;
    const bit = (pixel % width) * depth;
    const byte = samples[Math.floor(pixel / width) * Math.ceil((width * depth) / 8) + (bit >> 3)];
    return ((byte >> (8 - depth - (bit & 7))) & largest) / largest;
  };
  const [green, blue] = channels >= 3 ? [1, 2] : [0, 0];
  const brightness = Float32Array.from({ length: width * height }, (_, pixel) => {
    const opacity = channels % 2 === 0 ? sample(pixel, channels - 1) : 1;
    return brightnessOf(sample(pixel, 0), sample(pixel, green), sample(pixel, blue), opacity);
  });
  return { width, height, brightness };
}
