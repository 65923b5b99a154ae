import { encode } from 'fast-png';
import { mapping } from '../../src/geometry/polygons.ts';
import { extentOf, type Samples } from '../../src/geometry/samples.ts';
import type { Bounds } from '../../src/geometry/types.ts';
import type { Shape } from '../../src/index.ts';
import { toDataUrl } from '../../src/io/bytes/base64.ts';
import type { Raster } from '../../src/io/image/raster.ts';
import type { Source } from '../../src/io/source.ts';
import { InputError } from '../../src/messages/errors.ts';
import { asPhases, findGrains, grainsBetweenWalls } from '../../src/scene/shapes/grains.ts';
import { MAX_PICTURE_PIXELS, type ThresholdCut } from './threshold.ts';

/** A reading says what a file is taken as. */
export type Reading = 'shape' | 'labels' | 'micrograph' | 'coefficient';

/**
 * A choice holds a file and the settings with which it is read. `grey` is a picture or an array, scaled from 0 to 1.
 */
export interface Choice {
  readonly source: Source;
  readonly reading: Reading;
  readonly grey?: Samples;
  readonly cut: ThresholdCut;
}

/** Returns the grains of a file that is read as such. */
export function phasesOf({ source, reading, grey, cut }: Choice): Samples | undefined {
  if (reading === 'micrograph' && grey) return grainsBetweenWalls(grey, cut.threshold, !cut.above);
  if (reading !== 'labels') return undefined;
  if (source.kind === 'array') return asPhases(source.samples);
  return source.kind === 'picture' ? findGrains(thinned(source.raster), {}) : undefined;
}

/** Returns the shape that a file stands for, filling a box. */
export function shapeOf(choice: Choice, box: Bounds): Shape {
  const { source, grey, cut } = choice;
  const { min, max } = box;
  const phases = phasesOf(choice);
  if (source.kind === 'points') return { type: 'polygon', points: source.points.map(mapping(source.bounds, box)) };
  if (source.kind === 'svg' || source.kind === 'mesh') return { type: source.kind, data: source.data, min, max };
  if (phases) return { type: 'grains', data: source.kind === 'array' ? source.data : labelsPng(phases), min, max };
  const [low, high] = extentOf(source.kind === 'array' ? source.samples.values : (grey as Samples).values);
  if (low === high) throw new InputError('It has one value all over, so there is no shape in it. Choose another file.');
  if (source.kind === 'array')
    return {
      type: 'array',
      data: source.data,
      min,
      max,
      threshold: low + cut.threshold * (high - low),
      invert: !cut.above,
    };
  return { type: 'image', data: greyPng(grey as Samples), min, max, threshold: cut.threshold, invert: cut.above };
}

/** Subsamples a large picture. It does not average, since a mean would be no grain's colour. */
function thinned(raster: Raster): Raster {
  const stride = Math.max(1, Math.floor(Math.max(raster.width, raster.height) / MAX_PICTURE_PIXELS));
  const width = Math.ceil(raster.width / stride);
  const height = Math.ceil(raster.height / stride);
  const channel: Raster['channel'] = (pixel, index) =>
    raster.channel(stride * (Math.floor(pixel / width) * raster.width + (pixel % width)), index);
  return { ...raster, width, height, channel };
}

/** Returns the values from the top row down. */
export function topDown({ cells: [width, height], values }: Samples): Float32Array {
  return Float32Array.from(
    { length: width * height },
    (_, pixel) => values[(height - 1 - Math.floor(pixel / width)) * width + (pixel % width)],
  );
}

function greyPng(grey: Samples): string {
  const data = Uint8Array.from(topDown(grey), (value) => Math.round(255 * value));
  return toDataUrl('image/png', encode({ width: grey.cells[0], height: grey.cells[1], channels: 1, data }));
}

/** Encodes each phase as one 16-bit grey, with phase 0 transparent. */
function labelsPng(phases: Samples): string {
  const values = topDown(phases);
  const data = new Uint16Array(2 * values.length);
  for (const [pixel, phase] of values.entries()) {
    data[2 * pixel] = phase;
    data[2 * pixel + 1] = phase > 0 ? 0xffff : 0;
  }
  return toDataUrl(
    'image/png',
    encode({ width: phases.cells[0], height: phases.cells[1], channels: 2, depth: 16, data }),
  );
}
