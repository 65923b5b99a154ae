import { resolve } from 'node:path';
import { fitted } from '../geometry/polygons.ts';
import type { Bounds } from '../geometry/types.ts';
import { minus } from '../geometry/vectors.ts';
import { npyUrl } from '../io/array/npy.ts';
import { brightnessOf } from '../io/image/raster.ts';
import type { Source } from '../io/source.ts';
import { InputError, messageOf } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import { readBytes } from './files.ts';
import { say } from './terminal.ts';

/** These are the kinds of file that each type of shape can be made of. A coefficient has no type. */
const KINDS: Readonly<Record<string, readonly Source['kind'][]>> = {
  image: ['picture'],
  array: ['array'],
  grains: ['picture', 'array'],
  svg: ['svg'],
  mesh: ['mesh'],
  polygon: ['points'],
  undefined: ['array', 'picture'],
};
/** This is the fraction of the box that an SVG fills, unless it is placed. */
const SVG_FILL = 0.8;
/** No place in a scene that takes a file is deeper. */
const MAX_DEPTH = 10;
/** A table with more bytes than this is read with reports of progress. */
const LONG_FILE = 2 ** 23;

/**
 * Returns a copy of a scene, not yet checked, with the contents of each `file` in its place. Paths count from `folder`.
 */
export async function withFiles(document: unknown, folder: string): Promise<unknown> {
  const { min, max } = Object(Object(document).domain);
  const domain = Array.isArray(min) && Array.isArray(max) ? { min, max } : undefined;

  const visit = async (value: unknown, path: string, depth: number): Promise<unknown> => {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH || /\.(points|loops)$/.test(path))
      return value;
    if (Array.isArray(value))
      return Promise.all(value.map((item, index) => visit(item, `${path}[${index}]`, depth + 1)));
    const { file, ...rest } = value as Record<string, unknown>;
    if (depth > 1 && typeof file === 'string' && (rest.type === 'samples' || Object.hasOwn(KINDS, String(rest.type)))) {
      try {
        if (rest.type === 'samples')
          return { ...rest, ...(await samplesIn(await readBytes(resolve(folder, file)), rest.columns, domain)) };
        const source = await (await import('../io/source.ts')).readSource(await readBytes(resolve(folder, file)));
        return { ...keysOf(source, String(rest.type), domain), ...rest };
      } catch (error) {
        throw new InputError(`${path.slice(1)}.file: ${quote(file)} was not read. ${messageOf(error)}`);
      }
    }
    const entries = Object.entries(value).map(async ([key, item]) => [
      key,
      await visit(item, `${path}.${key}`, depth + 1),
    ]);
    return Object.fromEntries(await Promise.all(entries));
  };
  return visit(document, '', 0);
}

/** `meanings` has an entry for each column of the file. Without it they are told from the header, or from their order. */
async function samplesIn(bytes: Uint8Array, meanings: unknown, domain?: Bounds): Promise<object> {
  const [{ readSheet }, { guessMeanings, shapeOfSheet }] = await Promise.all([
    import('../io/source.ts'),
    import('../scene/shapes/meanings.ts'),
  ]);
  const sheet = await readSheet(bytes, { anyTable: true, report: bytes.length > LONG_FILE ? reporter() : undefined });
  if (!sheet) throw new InputError('It is neither a table nor a molecule. Give a CSV, PDB or XYZ file.');
  if (Array.isArray(meanings)) return shapeOfSheet(sheet, meanings);
  const { found, doubt } = guessMeanings(sheet, domain?.min.length);
  if (doubt) throw new InputError(`${doubt} Say what each column is, as in "columns": ["x", "y", null, "value"].`);
  return shapeOfSheet(sheet, found);
}

/** Makes a function that reports each quarter of the reading. */
function reporter(): (fraction: number) => boolean {
  let said = 0;
  return (fraction) => {
    if (Math.floor(4 * fraction) > said) say(`Read ${25 * ++said}% of the table`);
    return true;
  };
}

function keysOf(source: Source, type: string, domain?: Bounds): object {
  if (!KINDS[type].includes(source.kind)) {
    const fitting = Object.keys(KINDS).find((each) => KINDS[each].includes(source.kind));
    throw new InputError(`It is a file for a shape of the type "${fitting}". Change the type, or the file.`);
  }
  if (source.kind === 'points') return { points: source.points };
  const { data, bounds } = source;
  if (source.kind === 'mesh') return { data, ...bounds };
  if (type === 'undefined')
    return { data: source.kind === 'picture' ? npyUrl(brightnessOf(source.raster)) : data, ...domain };
  const fraction = source.kind === 'svg' ? SVG_FILL : 1;
  if (domain?.min.length !== bounds.min.length) return { data };
  return { data, ...fitted(minus(bounds.max, bounds.min), domain, fraction) };
}
