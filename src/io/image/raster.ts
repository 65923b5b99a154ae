import type { Samples } from '../../geometry/samples.ts';

/** A raster is a decoded picture, the right way up. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** This says whether compression has blurred its colours. */
  readonly lossy: boolean;
  /** Returns the red, green, blue or opacity, from 0 to 1, of a pixel counted from the top left. */
  channel(pixel: number, channel: number): number;
}

/** Returns the luma of Rec. 709, from 0 for black to 1 for white. What is transparent shows `ground`. */
export function brightnessOf(raster: Raster, ground = 1): Samples {
  const { channel } = raster;
  return upright(raster, Float32Array, (pixel) => {
    const luma = 0.2126 * channel(pixel, 0) + 0.7152 * channel(pixel, 1) + 0.0722 * channel(pixel, 2);
    return ground + channel(pixel, 3) * (luma - ground);
  });
}

/** Returns each colour as one number, with 16 bits a channel. What is transparent is -1. */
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
