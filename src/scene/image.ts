import { contours } from 'd3-contour';
import { InputError, messageOf } from '../../gpu/core/errors.ts';
import { fromBase64 } from '../io/base64.ts';
import type { GreyImage } from '../io/grey.ts';
import { decodeGrey } from '../io/grey-png.ts';
import type { Polygons } from './polygons.ts';
import type { Geometry } from './scene.ts';

type ImageShape = Extract<Geometry, { type: 'image' }>;

/** The part of an embedded picture that is darker than its threshold, or lighter if it is inverted. */
export function outlineOfImage({ data, min, max, threshold = 0.5, invert = false }: ImageShape): Polygons {
  const { width, height, brightness } = decode(data);
  const depth = Array.from(brightness, (value) => (invert ? value - threshold : threshold - value));
  const { coordinates } = contours().size([width, height]).contour(depth, 0);
  return coordinates
    .flat()
    .map((ring) =>
      ring.map(([x, y]) => [min[0] + (x / width) * (max[0] - min[0]), max[1] - (y / height) * (max[1] - min[1])]),
    );
}

function decode(data: string): GreyImage {
  try {
    return decodeGrey(fromBase64(data.slice(data.indexOf(',') + 1)));
  } catch (error) {
    throw new InputError(
      `shapes: the "data" of an image cannot be read (${messageOf(error)}). Embed the picture again.`,
    );
  }
}
