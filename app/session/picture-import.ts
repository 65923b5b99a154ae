import type { Domain, Shape } from '../../src/index.ts';
import { toBase64 } from '../../src/io/base64.ts';
import { brightnessOf, type GreyImage } from '../../src/io/grey.ts';

/** A picture is scaled down to this many pixels on its longer side, which keeps its scene small. */
const LONGEST = 768;

export interface Cut {
  readonly threshold: number;
  /** Whether the light part is the shape. */
  readonly invert: boolean;
}

/** A picture in grey. Light ink on a clear ground is put on black, and anything else on white. */
export function greyOf(picture: ImageBitmap): GreyImage {
  const scale = Math.min(1, LONGEST / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('This browser cannot read pictures.');
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  const on = (ground: number): Float32Array =>
    Float32Array.from({ length: width * height }, (_, pixel) => {
      const channel = (index: number): number => data[4 * pixel + index] / 255;
      return brightnessOf(channel(0), channel(1), channel(2), channel(3), ground);
    });
  const inkIsLight = mean(on(0.5)) > 0.5;
  return { width, height, brightness: on(inkIsLight ? 0 : 1) };
}

/** Otsu's threshold, with whichever side holds most of the border taken as the background. */
export function suggestCut({ width, height, brightness }: GreyImage): Cut {
  const counts = new Array<number>(256).fill(0);
  for (const value of brightness) counts[Math.round(255 * value)]++;
  const total = 255 * mean(brightness) * brightness.length;
  let best = { spread: 0, threshold: 0.5 };
  for (let level = 0, below = 0, sum = 0; level < 255; level++) {
    below += counts[level];
    sum += level * counts[level];
    const above = brightness.length - below;
    if (below === 0 || above === 0) continue;
    const [dark, light] = [sum / below, (total - sum) / above];
    const spread = below * above * (light - dark) ** 2;
    if (spread > best.spread) best = { spread, threshold: Math.round((dark + light) / 5.1) / 100 };
  }
  const threshold = Math.min(0.99, Math.max(0.01, best.threshold));
  const isBorder = (pixel: number): boolean =>
    pixel < width || pixel >= width * (height - 1) || pixel % width === 0 || pixel % width === width - 1;
  const darkBorder = brightness.filter((_, pixel) => isBorder(pixel)).map((value) => Number(value < threshold));
  return { threshold, invert: mean(darkBorder) > 0.5 };
}

/** The picture as a shape, as large as fits in the domain. */
export async function shapeOfPicture(
  { width, height, brightness }: GreyImage,
  cut: Cut,
  domain: Domain,
): Promise<Shape> {
  const { encode } = await import('fast-png');
  const png = encode({
    width,
    height,
    channels: 1,
    data: Uint8Array.from(brightness, (value) => Math.round(255 * value)),
  });
  const sides = domain.max.map((end, axis) => end - domain.min[axis]);
  const scale = Math.min(sides[0] / width, sides[1] / height);
  const margins = [width, height].map((pixels, axis) => (sides[axis] - scale * pixels) / 2);
  const min = domain.min.map((start, axis) => start + margins[axis]);
  const max = domain.max.map((end, axis) => end - margins[axis]);
  return { type: 'image', min, max, ...cut, data: `data:image/png;base64,${toBase64(png)}` };
}

function mean(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
