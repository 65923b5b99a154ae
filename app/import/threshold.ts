import { extentOf, forEachNeighbour, type Samples, shrunk } from '../../src/geometry/samples.ts';
import { brightnessOf, type Raster } from '../../src/io/image/raster.ts';

/** A picture is scaled down to this many pixels on its longer side, which keeps its scene small. */
export const LONGEST = 768;

/** Where samples between 0 and 1 are cut, and whether the part above that is the shape. */
export interface Level {
  readonly threshold: number;
  readonly above: boolean;
}

/** From 0 at the least to 1 at the greatest, so that a dim 16-bit picture keeps its shades. */
export function normalised({ cells, values }: Samples): Samples {
  const [low, high] = extentOf(values);
  return { cells, values: values.map((value) => (value - low) / (high - low || 1)) };
}

/** Light ink on a clear ground is put on black, and anything else on white. */
export function greyOf(raster: Raster): Samples {
  const onGrey = shrunk(brightnessOf(raster, 0.5), LONGEST);
  return normalised(shrunk(brightnessOf(raster, mean(onGrey.values) > 0.5 ? 0 : 1), LONGEST));
}

/** Otsu's threshold, with whichever side holds most of the border taken as the background. */
export function suggestLevel({ cells, values }: Samples): Level {
  const counts = new Array<number>(256).fill(0);
  for (const value of values) counts[Math.round(255 * value)]++;
  const total = 255 * mean(values) * values.length;
  let best = { spread: 0, threshold: 0.5 };
  for (let level = 0, below = 0, sum = 0; level < 255; level++) {
    below += counts[level];
    sum += level * counts[level];
    const above = values.length - below;
    if (below === 0 || above === 0) continue;
    const dark = sum / below;
    const light = (total - sum) / above;
    const spread = below * above * (light - dark) ** 2;
    if (spread > best.spread) best = { spread, threshold: Math.round((dark + light) / 5.1) / 100 };
  }
  const threshold = Math.min(0.99, Math.max(0.01, best.threshold));
  const border = values.filter((_, index) => {
    let neighbours = 0;
    forEachNeighbour(cells, index, () => neighbours++);
    return neighbours < 2 * cells.length;
  });
  return { threshold, above: mean(border.map((value) => Number(value < threshold))) > 0.5 };
}

export function mean(values: Samples['values']): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}
