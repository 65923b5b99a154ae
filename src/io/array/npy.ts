import { product } from '../../../gpu/core/grid.ts';
import { MAX_SAMPLES, type Samples } from '../../geometry/samples.ts';
import { InputError } from '../../messages/errors.ts';
import { toDataUrl } from '../bytes/base64.ts';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

/** The keys are NumPy's letter for the kind of number, and then its size in bytes. */
const READERS: Readonly<Record<string, Reader>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Reads an array that is indexed `[y, x]` or `[z, y, x]`. Axes of length 1 do not count. */
export function readNpy(bytes: Uint8Array): Samples {
  if (!isNpy(bytes) || bytes.length < 12) throw new InputError('It is not an NPY file. Write one with numpy.save.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const [, sides] = /'shape':\s*\(([\d,\sL]*)\)/.exec(header) ?? [];
  if (sides === undefined) throw new InputError('The header of the array is damaged or cut short. Save it again.');
  const [, order, type = ''] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  if (!Object.hasOwn(READERS, type))
    throw new InputError('The array does not hold plain real numbers. Save it with astype("float32").');

  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  const cells = shape.filter((side) => side !== 1).reverse();
  const count = product(cells);
  const size = Number(type[1]);
  if (cells.length < 2 || cells.length > 3 || count === 0)
    throw new InputError(`The array has the shape (${shape.join(', ')}). Give one with two or three axes.`);
  if (count > MAX_SAMPLES)
    throw new InputError(`The array has ${count} numbers, and ${MAX_SAMPLES} is the most. Take every second one.`);
  if (bytes.length < start + count * size) throw new InputError('The array is cut short. Save it again.');

  const isFortran = /'fortran_order':\s*True/.test(header);
  const [width, height, depth = 1] = cells;
  const values = new Float32Array(count);
  for (let index = 0; index < count; index++) {
    const row = Math.floor(index / width);
    const stored = isFortran ? ((index % width) * height + (row % height)) * depth + Math.floor(row / height) : index;
    values[index] = READERS[type](view, start + size * stored, order !== '>');
  }
  if (!values.every(Number.isFinite))
    throw new InputError(
      'The array holds NaN, infinity or a number beyond f32. Replace those, as by numpy.nan_to_num.',
    );
  return { cells, values };
}

/** Writes a NumPy file of f32. `cells` has x first, so the array is indexed `[y, x]`, or `[z, y, x]`. */
export function writeNpy(values: Float32Array, cells: readonly number[]): Uint8Array<ArrayBuffer> {
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${cells.toReversed().join(', ')},), }`;
  // The magic string, version 1.0 and the header's length take 10 bytes, and the data starts at a multiple of 64.
  const start = 64 * Math.ceil((10 + description.length + 1) / 64);
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set([...MAGIC, 1, 0, (start - 10) & 255, (start - 10) >> 8]);
  bytes.set(new TextEncoder().encode(`${description.padEnd(start - 11)}\n`), 10);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
  return bytes;
}

/** Encodes samples as the data URL that a scene carries. */
export function npyUrl({ cells, values }: Samples): string {
  return toDataUrl('application/x-npy', writeNpy(Float32Array.from(values), cells));
}
