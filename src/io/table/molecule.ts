import { InputError } from '../../messages/errors.ts';
import { quote } from '../../messages/wording.ts';
import { MAX_ROWS, type Sheet } from './columns.ts';

/** These van der Waals radii are in ångströms, after Bondi (1964). Other elements get that of carbon. */
const RADII: Readonly<Record<string, number>> = {
  H: 1.2,
  D: 1.2,
  C: 1.7,
  N: 1.55,
  O: 1.52,
  F: 1.47,
  P: 1.8,
  S: 1.8,
  CL: 1.75,
  BR: 1.85,
  I: 1.98,
  SE: 1.9,
};
/** These are the hydropathy indices of the amino acids, after Kyte and Doolittle (1982). */
const HYDROPATHY: Readonly<Record<string, number>> = {
  ILE: 4.5,
  VAL: 4.2,
  LEU: 3.8,
  PHE: 2.8,
  CYS: 2.5,
  MET: 1.9,
  ALA: 1.8,
  GLY: -0.4,
  THR: -0.7,
  SER: -0.8,
  TRP: -0.9,
  TYR: -1.3,
  PRO: -1.6,
  HIS: -3.2,
  GLU: -3.5,
  GLN: -3.5,
  ASP: -3.5,
  ASN: -3.5,
  LYS: -3.9,
  ARG: -4.5,
};
const ATOM = /^(ATOM {2}|ATOM \d|HETATM)/;

type Atom = [x: number, y: number, z: number, size: number, property: number];

/**
 * Returns the atoms of the first model of a PDB file or the first frame of an XYZ file. Any other text gives nothing.
 */
export function readMolecule(given: string): Sheet | undefined {
  const text = given.replaceAll('\u00a0', ' ');
  if (/^data_/.test(text) && text.includes('_atom_site.'))
    throw new InputError('It is an mmCIF file. Save the molecule as PDB or XYZ.');
  if (new RegExp(ATOM.source, 'm').test(text)) return readPdb(text.split(/\r\n?|\n/));
  const [count, , atom = ''] = text
    .slice(0, 10_000)
    .trimStart()
    .split(/\r\n?|\n/, 3);
  return /^\d+\s*$/.test(count) && /^\s*[a-z]{1,2}\d*(\s+\S+){3}/i.test(atom)
    ? readXyz(text.trimStart().split(/\r\n?|\n/))
    : undefined;
}

/** Water is left out, and so is every place of an atom but its first. */
function readPdb(lines: readonly string[]): Sheet {
  const atoms: Atom[] = [];
  const chains: number[] = [];
  let chain: string | undefined;
  for (const [index, line] of lines.entries()) {
    if (line.startsWith('ENDMDL')) break;
    const residue = line.slice(17, 20).trim();
    if (!ATOM.test(line) || residue === 'HOH' || !' A1'.includes(line[16])) continue;
    const element = line.slice(76, 78).trim() || line.slice(12, 14).replace(/[\d ]/g, '');
    if (line[21] !== chain && line.startsWith('ATOM')) {
      chain = line[21];
      chains.push(chains.length > 0 ? atoms.length : 0);
    }
    const place = [30, 38, 46].map((start) => line.slice(start, start + 8));
    atoms.push(
      atomOf(
        line.length < 54 ? [] : place,
        /^H/.test(element) && !line.slice(76, 78).trim() ? 'H' : element,
        HYDROPATHY[residue] ?? 0,
        index,
      ),
    );
  }
  return { ...sheetOf(atoms), chains };
}

function readXyz(lines: readonly string[]): Sheet {
  const count = Number(lines[0]);
  const rows = lines.slice(2, 2 + count).filter((line) => line.trim());
  if (rows.length < count)
    throw new InputError(
      `Its first line promises ${count} atoms, and it has ${rows.length}. It may be cut short: save it again.`,
    );
  return sheetOf(
    rows.map((line, index) => {
      const [element, ...numbers] = line.trim().split(/\s+/);
      return atomOf(numbers.slice(0, 3), element.replace(/\d+$/, ''), Number(numbers[3]) || 0, index + 2);
    }),
  );
}

function atomOf(place: readonly string[], element: string, property: number, index: number): Atom {
  const x = Number(place[0]?.trim() || Number.NaN);
  const y = Number(place[1]?.trim() || Number.NaN);
  const z = Number(place[2]?.trim() || Number.NaN);
  if (![x, y, z, property].every((number) => Math.abs(number) < 1e15))
    throw new InputError(
      `Line ${index + 1} has ${quote(place.join(' '))} for the place of an atom, which is not three numbers. Mend it, or save the file again.`,
    );
  return [x, y, z, RADII[element.toUpperCase()] ?? RADII.C, property];
}

function sheetOf(atoms: readonly Atom[]): Sheet {
  if (atoms.length === 0 || atoms.length > MAX_ROWS)
    throw new InputError(`It has ${atoms.length} atoms besides water. Give from 1 to ${MAX_ROWS}.`);
  const columns = ['x', 'y', 'z', 'size', 'property'].map((name, at) => ({
    name,
    hasNumbers: true,
    values: Float64Array.from(atoms, (atom) => atom[at]),
  }));
  return { rows: atoms.length, columns };
}
