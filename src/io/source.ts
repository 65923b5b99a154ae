import { boundsOfMesh } from '../geometry/meshes.ts';
import { boundsOf } from '../geometry/polygons.ts';
import type { Samples } from '../geometry/samples.ts';
import type { Bounds, Mesh } from '../geometry/types.ts';
import { InputError } from '../messages/errors.ts';
import { isNpy, npyUrl, readNpy } from './array/npy.ts';
import { toDataUrl } from './bytes/base64.ts';
import { decodeLoosely } from './bytes/text.ts';
import { isJpeg, readRaster } from './image/decode.ts';
import { isPng } from './image/png.ts';
import type { Raster } from './image/raster.ts';
import { readMesh } from './mesh/mesh-file.ts';
import { isBinaryStl } from './mesh/stl.ts';
import { type Artwork, readSvg } from './svg/read.ts';
import { looksScattered, type Report, readColumns, type Sheet } from './table/columns.ts';
import { readMolecule } from './table/molecule.ts';
import { pointsOfTable, readTable, samplesOfTable } from './table/table.ts';

/** A source is the contents of a file that a shape can be made of. `data` is the file as a shape carries it. */
export type Source = { readonly bounds: Bounds } & (
  | { readonly kind: 'picture'; readonly data: string; readonly raster: Raster }
  | { readonly kind: 'array'; readonly data: string; readonly samples: Samples }
  | { readonly kind: 'svg'; readonly data: string; readonly artwork: Artwork }
  | { readonly kind: 'mesh'; readonly data: string; readonly mesh: Mesh }
  | { readonly kind: 'points'; readonly points: number[][] }
);

/** People may well bring these unsupported files. Each entry matches how one begins, and gives the remedy. */
const FOREIGN: readonly [RegExp, string][] = [
  [
    /^(GIF8|BM.{4}\0{4}|II\*\0|MM\0\*|RIFF.{4}WEBP|.{4}ftyp)/s,
    'It is a picture or video of another kind. Save it as PNG.',
  ],
  [/^%PDF/, 'It is a PDF. Export the drawing as SVG.'],
  [/^PK/, 'It is an archive, such as NPZ, XLSX or 3MF. Save what it holds as NPY, CSV or STL.'],
  [/^\s*0\s+SECTION/, 'It is a DXF. Export the drawing as SVG.'],
  [/^(ply\s|glTF|ISO-10303)/, 'It is a 3D file of another kind. Export it as STL or OBJ.'],
];

/** Tells the kind of a file by its contents, and reads it. */
export async function readSource(bytes: Uint8Array): Promise<Source> {
  if (isPng(bytes) || isJpeg(bytes)) {
    const raster = await readRaster(bytes);
    const data = toDataUrl(isPng(bytes) ? 'image/png' : 'image/jpeg', bytes);
    return { kind: 'picture', data, raster, bounds: { min: [0, 0], max: [raster.width, raster.height] } };
  }
  if (isNpy(bytes)) return arraySource(readNpy(bytes));
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const [, remedy] = FOREIGN.find(([mark]) => mark.test(start)) ?? [];
  if (remedy) throw new InputError(remedy);

  const text = isBinaryStl(bytes) ? undefined : textOf(bytes);
  if (text === undefined || /^\s*solid/i.test(text) || (/^[ \t]*v[ \t]/m.test(text) && !/^\s*</.test(text))) {
    const mesh = readMesh(bytes);
    const type = text === undefined || /^\s*solid/i.test(text) ? 'model/stl' : 'model/obj';
    return { kind: 'mesh', data: toDataUrl(type, bytes), mesh, bounds: boundsOfMesh(mesh) };
  }
  if (/^\s*</.test(text)) {
    const artwork = readSvg(text);
    return { kind: 'svg', data: toDataUrl('image/svg+xml', bytes), artwork, bounds: artwork.bounds };
  }
  const table = readTable(text);
  const points = pointsOfTable(table);
  return points ? { kind: 'points', points, bounds: boundsOf(points) } : arraySource(samplesOfTable(table));
}

/**
 * Returns the columns of a molecule, or of a table that is long and narrow and has more than the x and y of an outline.
 * With `anyTable`, a table of any shape will do. Other files give nothing.
 */
export async function readSheet(
  bytes: Uint8Array,
  { anyTable = false, report }: { anyTable?: boolean; report?: Report } = {},
): Promise<Sheet | undefined> {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  if (isPng(bytes) || isJpeg(bytes) || isNpy(bytes) || isBinaryStl(bytes) || FOREIGN.some(([mark]) => mark.test(start)))
    return undefined;
  const text = textOf(bytes);
  if (/^\s*(<|solid)/i.test(text) || /^[ \t]*v[ \t]/m.test(text)) return undefined;
  return readMolecule(text) ?? (anyTable || looksScattered(text) ? readColumns(text, report) : undefined);
}

function arraySource(samples: Samples): Source {
  const bounds = { min: samples.cells.map(() => 0), max: [...samples.cells] };
  return { kind: 'array', data: npyUrl(samples), samples, bounds };
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length === 0) throw new InputError('It is empty. Save it again.');
  const text = decodeLoosely(bytes);
  const start = text.slice(0, 1000);
  if ((start.match(/[^\P{Cc}\s]|\ufffd/gu)?.length ?? 0) < 0.1 * start.length && /[ -~]/.test(start)) return text;
  throw new InputError(
    'It is none of a scene, PNG, JPEG, SVG, STL, OBJ, NPY, PDB, XYZ or CSV. Save it as one of those.',
  );
}
