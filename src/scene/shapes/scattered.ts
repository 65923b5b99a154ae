import { extentOf } from '../../geometry/samples.ts';
import type { Bounds } from '../../geometry/types.ts';
import { fromDataUrl, toDataUrl } from '../../io/bytes/base64.ts';
import { InputError } from '../../messages/errors.ts';
import { AXES, type Column, type Shape } from '../scene.ts';

export type SamplesShape = Extract<Shape, { type: 'samples' }>;

/** These are the numbers of some samples, by column, before their offset is added. */
export type Columns = Partial<Record<Column, Float64Array>>;

/** The latest tables are cached, since a model is built again for each move of a slider. */
const unpacked: { data: string; key: string; columns: Columns; extents: number[][] }[] = [];
const MAX_KEPT = 12;

/** Packs a table, given row after row, into a shape. */
export function packSamples(columns: readonly Column[], rows: Float64Array): SamplesShape {
  const data = toDataUrl('application/octet-stream', new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength));
  return { type: 'samples', columns: [...columns], data };
}

function unpack({ data, columns: names }: SamplesShape): (typeof unpacked)[number] {
  const known = unpacked.find((each) => each.data === data && each.key === `${names}`);
  if (known) return known;
  const bytes = fromDataUrl(data);
  const count = bytes.length / 8 / names.length;
  const numbers = Number.isInteger(count) ? new Float64Array(bytes.slice().buffer) : Float64Array.of();
  if (numbers.length === 0 || !numbers.every((number) => Math.abs(number) < 1e30))
    throw new InputError(
      `shapes: the "data" of the samples is not rows of ${names.length} finite numbers in f64. Import the table again.`,
    );
  const columns: Columns = Object.fromEntries(
    names.map((name, at) => [name, new Float64Array(count).map((_, row) => numbers[row * names.length + at])]),
  );
  const made = {
    data,
    key: `${names}`,
    columns,
    extents: AXES.map((axis) => extentOf(columns[axis] ?? Float64Array.of(0))),
  };
  unpacked.unshift(made);
  unpacked.length = Math.min(unpacked.length, MAX_KEPT);
  return made;
}

export function columnsOf(shape: SamplesShape): Columns {
  return unpack(shape).columns;
}

export function boundsOfSamples(shape: SamplesShape, dimensions: number): Bounds {
  const extents = unpack(shape).extents.slice(0, dimensions);
  const { offset = [0, 0, 0] } = shape;
  return {
    min: extents.map(([low], axis) => low + offset[axis]),
    max: extents.map(([, high], axis) => high + offset[axis]),
  };
}
