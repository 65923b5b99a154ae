import type { Sheet } from '../../io/table/columns.ts';
import { InputError } from '../../messages/errors.ts';
import { quote, suggest } from '../../messages/wording.ts';
import { AXES, COLUMNS, type Column } from '../scene.ts';
import { packSamples, type SamplesShape } from './scattered.ts';

/** The meanings say what each column of a sheet is, if anything. */
export type Meanings = (Column | null)[];

/** A header has a meaning if its first word matches that pattern. */
const NAMES: Readonly<Record<Column, RegExp>> = {
  x: /^(x|lon|long|lng|longitude|easting)$/,
  y: /^(y|lat|latitude|northing)$/,
  z: /^z$/,
  value: /^(value|val|f)$/,
  weight: /^(weight|w|mass|certainty)$/,
  size: /^(size|radius|r|h)$/,
  property: /^(property|charge|q|hydrophobicity)$/,
};

function meaningOf(name = ''): Column | null {
  const [word = ''] = name.toLowerCase().match(/[\p{L}]+/u) ?? [];
  return COLUMNS.find((column) => NAMES[column].test(word)) ?? null;
}

export function namesLatitude({ columns }: Sheet): boolean {
  return columns.some(({ name = '' }) => /^lat/i.test(name));
}

/**
 * Tells the columns by their names. Those of numbers that are left over are the missing axes, in order, and then the value.
 * With a `doubt` that is only a guess. A table of x, y and z in 2D has z as its value.
 */
export function guessMeanings({ columns }: Sheet, dimensions?: number): { found: Meanings; doubt?: string } {
  const named = columns.map(({ name, hasNumbers }) => (hasNumbers ? meaningOf(name) : null));
  const twice = named.find((meaning, at) => meaning && named.indexOf(meaning) < at);
  const found = named.map((meaning, at) =>
    named.indexOf(meaning) < at || (meaning === 'z' && dimensions === 2) ? null : meaning,
  );
  const spare = [...columns.keys()].filter((at) => columns[at].hasNumbers && !found[at]);
  const wanted = [...AXES.slice(0, dimensions ?? 2), 'value' as const].filter((column) => !found.includes(column));
  for (const [place, at] of spare.entries()) found[at] = wanted[place] ?? null;
  if (twice) return { found, doubt: `Two columns are named like ${quote(twice)}.` };
  const isOpen = spare.length > wanted.length && wanted.length > 0;
  return {
    found,
    doubt: isOpen
      ? `It has ${spare.length} columns of numbers that could be ${wanted.map(quote).join(', ')}.`
      : undefined,
  };
}

/** Returns the rows from `first` up to `end` that have all of the chosen columns. The others are counted. */
export function shapeOfSheet(sheet: Sheet, meanings: readonly unknown[], first = 0, end = sheet.rows): SamplesShape {
  const chosen = [...meanings.keys()].filter((at) => meanings[at] !== null);
  for (const at of chosen) {
    if (!COLUMNS.some((column) => column === meanings[at]))
      throw new InputError(
        `A column cannot be ${quote(meanings[at])}. ${suggest(String(meanings[at]), COLUMNS)} Use null for one that is not wanted.`,
      );
    if (at >= sheet.columns.length)
      throw new InputError(`It has only ${sheet.columns.length} columns. Name no more than that.`);
    if (sheet.columns[at].fault) throw new InputError(sheet.columns[at].fault);
  }
  const columns = chosen
    .sort((a, b) => COLUMNS.indexOf(meanings[a] as Column) - COLUMNS.indexOf(meanings[b] as Column))
    .map((at) => sheet.columns[at].values);
  const numbers = new Float64Array(columns.length * (end - first));
  let kept = 0;
  for (let row = first; row < end; row++) {
    if (columns.some((values) => Number.isNaN(values[row]))) continue;
    for (let at = 0; at < columns.length; at++) numbers[kept * columns.length + at] = columns[at][row];
    kept++;
  }
  if (kept === 0 || columns.length === 0)
    throw new InputError('No row has a number in every chosen column. Choose others.');
  const shape = packSamples(
    chosen.map((at) => meanings[at] as Column),
    numbers.subarray(0, kept * columns.length),
  );
  return kept < end - first ? { ...shape, skipped: end - first - kept } : shape;
}
