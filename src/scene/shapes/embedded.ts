import { contours } from 'd3-contour';
import { boundsOfMesh } from '../../geometry/meshes.ts';
import { mapping, type Polygons } from '../../geometry/polygons.ts';
import { extentOf, type Samples, withAxes } from '../../geometry/samples.ts';
import type { Bounds, Mesh, Point } from '../../geometry/types.ts';
import { readNpy } from '../../io/array/npy.ts';
import { fromDataUrl } from '../../io/bytes/base64.ts';
import { decodeLoosely } from '../../io/bytes/text.ts';
import { readRaster } from '../../io/image/decode.ts';
import { brightnessOf } from '../../io/image/raster.ts';
import { InputError, messageOf } from '../../messages/errors.ts';
import type { Shape } from '../scene.ts';

type Embedded<Type> = Extract<Shape, { data: string }> & { type: Type };

/** Reads the file that a shape carries. */
export async function readData<Result>(
  { type, data }: Embedded<string>,
  read: (bytes: Uint8Array) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await read(fromDataUrl(data));
  } catch (error) {
    throw new InputError(`shapes: the "data" of the ${type} cannot be read. ${messageOf(error)}`);
  }
}

/** Returns the samples of a picture or of an array, as depths that are positive inside the shape. */
export async function depthsOf(shape: Embedded<'image' | 'array'>): Promise<Samples> {
  const isImage = shape.type === 'image';
  const { cells, values } = await readData(shape, async (bytes) =>
    isImage ? brightnessOf(await readRaster(bytes)) : withAxes(shape.min.length, readNpy(bytes)),
  );
  const [low, high] = isImage ? [0, 1] : extentOf(values);
  const { threshold = (low + high) / 2, invert = false } = shape;
  const sign = isImage === invert ? 1 : -1;
  return { cells, values: values.map((value) => sign * (value - threshold)) };
}

export async function outlineOfSamples(shape: Embedded<'image' | 'array'>): Promise<Polygons> {
  const { cells, values } = await depthsOf(shape);
  const place = mapping({ min: [0, 0], max: [...cells] }, shape);
  const { coordinates } = contours()
    .size([cells[0], cells[1]])
    .contour(values as unknown as number[], Number.MIN_VALUE);
  return coordinates.flat().map((ring) => ring.map((point) => place(point) as Point));
}

/** Returns the shapes that an SVG paints, stretched so that its ink fills the box. */
export async function partsOfSvg(shape: Embedded<'svg'>): Promise<Shape[]> {
  const { readSvg } = await import('../../io/svg/read.ts');
  const { shapes, bounds } = await readData(shape, (bytes) => readSvg(decodeLoosely(bytes)));
  const place = mapping(bounds, shape);
  const scale = Math.sqrt(areaOfBox(shape) / areaOfBox(bounds));
  return shapes.map((part) =>
    part.type === 'stroke'
      ? { ...part, points: part.points.map(place), width: scale * part.width }
      : { ...part, loops: part.loops.map((loop) => loop.map(place)) },
  );
}

/** Returns the surface of a shape, stretched to fill its box. */
export async function meshOf(shape: Embedded<'mesh'>): Promise<Mesh> {
  const mesh = await readData(shape, (await import('../../io/mesh/mesh-file.ts')).readMesh);
  const place = mapping(boundsOfMesh(mesh), shape);
  for (let at = 0; at < mesh.vertices.length; at += 3)
    mesh.vertices.set(place([...mesh.vertices.subarray(at, at + 3)]), at);
  return mesh;
}

function areaOfBox({ min, max }: Bounds): number {
  return (max[0] - min[0]) * (max[1] - min[1]);
}
