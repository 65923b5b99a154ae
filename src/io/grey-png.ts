import { decode } from 'fast-png';
import { brightnessOf, type GreyImage } from './grey.ts';
import { pngSize } from './png.ts';

const MOST_PIXELS = 4096 * 4096;

/** Reads a PNG of any colour type and depth, as it looks on white. */
export function decodeGrey(bytes: Uint8Array): GreyImage {
  const { width, height } = pngSize(bytes);
  if (width * height > MOST_PIXELS) throw new Error(`it has ${width} x ${height} pixels, and 4096 x 4096 is the most`);
  const png = decode(bytes, { checkCrc: true });
  const { data, depth, channels, palette } = png;
  const largest = 2 ** depth - 1;
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return data[pixel * channels + channel];
    const bit = (pixel % width) * depth;
    const byte = data[Math.floor(pixel / width) * Math.ceil((width * depth) / 8) + (bit >> 3)];
    return (byte >> (8 - depth - (bit & 7))) & largest;
  };
  const [green, blue] = channels >= 3 ? [1, 2] : [0, 0];
  const shades = palette?.map(([r, g, b, a = 255]) => brightnessOf(r / 255, g / 255, b / 255, a / 255));
  const brightness = Float32Array.from({ length: width * height }, (_, pixel) => {
    if (shades) return shades[sample(pixel, 0)] ?? 1;
    const share = (channel: number): number => sample(pixel, channel) / largest;
    return brightnessOf(share(0), share(green), share(blue), channels % 2 === 0 ? share(channels - 1) : 1);
  });
  return { width, height, brightness };
}
