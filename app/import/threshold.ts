import { extentOf, forEachNeighbour, type Samples, shrunk } from '../../src/geometry/samples.ts';
import { brightnessOf, type Raster } from '../../src/io/image/raster.ts';

/** A picture is scaled down to this many pixels on its longer side, which keeps its scene small. */
export const MAX_PICTURE_PIXELS = 768;

/** Samples between 0 and 1 are cut at `threshold`, and `above` says whether the higher part is the shape. */
export interface ThresholdCut {
  readonly threshold: number;
  readonly above: boolean;
}

/** Scales samples to run from 0 to 1, so that a dim 16-bit picture keeps its shades. */
export function normalised({ cells, values }: Samples): Samples {
  const [low, high] = extentOf(values);
  return { cells, values: values.map((value) => (value - low) / (high - low || 1)) };
}

/** Converts a picture to greys. Light ink on a transparent ground is put on black, and anything else on white. */
export function greyOf(raster: Raster): Samples {
  const onGrey = shrunk(brightnessOf(raster, 0.5), MAX_PICTURE_PIXELS);
  return normalised(shrunk(brightnessOf(raster, mean(onGrey.values) > 0.5 ? 0 : 1), MAX_PICTURE_PIXELS));
}

/** Suggests Otsu's threshold. The side of it that holds most of the border is taken as the background. */
export function suggestCut({ cells, values }: Samples): ThresholdCut {
  const threshold = Math.min(0.99, Math.max(0.01, otsuThreshold(values)));
  const border = values.filter((_, index) => {
    let neighbours = 0;
    forEachNeighbour(cells, index, () => neighbours++);
    return neighbours < 2 * cells.length;
  });
  return { threshold, above: mean(border.map((value) => Number(value < threshold))) > 0.5 };
}

/**
 * Splits 256 greys into the two classes that have the largest variance between them (Otsu, 1979), and returns the
 * value halfway between the means of those classes, to two decimals.
 */
function otsuThreshold(values: Samples['values']): number {
  const histogram = new Array<number>(256).fill(0);
  for (const value of values) histogram[Math.round(255 * value)]++;
  const total = 255 * mean(values) * values.length;
  let best = { variance: 0, threshold: 0.5 };
  let darkCount = 0;
  let darkSum = 0;
  for (let grey = 0; grey < 255; grey++) {
    darkCount += histogram[grey];
    darkSum += grey * histogram[grey];
    const lightCount = values.length - darkCount;
    if (darkCount === 0 || lightCount === 0) continue;
    const darkMean = darkSum / darkCount;
    const lightMean = (total - darkSum) / lightCount;
    const variance = darkCount * lightCount * (lightMean - darkMean) ** 2;
    const halfway = (darkMean + lightMean) / 2 / 255;
    if (variance > best.variance) best = { variance, threshold: Math.round(100 * halfway) / 100 };
  }
  return best.threshold;
}

export function mean(values: Samples['values']): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}
