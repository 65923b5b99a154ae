import Papa from 'papaparse';
import { InputError } from '../../gpu/core/errors.ts';
import { quote } from '../scene/validation.ts';
import type { Samples } from './samples.ts';

export interface Table {
  /** The last line of text above the numbers, cell by cell. */
  readonly header?: string[];
  readonly rows: number[][];
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** In the order in which they are tried. With the first two, a comma may be the decimal mark. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** Reads a table of numbers from CSV or the like. Titles above it, comments and empty rows are passed over. */
export function readTable(text: string): Table {
  const sample = text.split(/[\r\n]+/, 200).filter((line) => /^[\s"]*[-+−.\d]/.test(line));
  const delimiter =
    DELIMITERS.find((mark) => sample.filter((line) => line.trim().includes(mark)).length > sample.length / 2) ?? ',';
  const { data } = Papa.parse<string[]>(text.replace(/\r\n?/g, '\n'), { delimiter, newline: '\n' });
  const spelt = (cell: string): string => cell.replace('−', '-').replace(delimiter === ',' ? /^$/ : ',', '.');

  const rows: number[][] = [];
  let header: string[] | undefined;
  for (const [index, line] of data.entries()) {
    const trimmed = line.map((cell) => cell.trim());
    const cells =
      delimiter === ' '
        ? trimmed.filter(Boolean)
        : trimmed.slice(trimmed.findIndex(Boolean), trimmed.findLastIndex(Boolean) + 1);
    if (cells.length === 0 || cells[0].startsWith('#')) continue;
    const isNumber = (cell: string): boolean => NUMBER.test(spelt(cell)) && Number.isFinite(Math.fround(+spelt(cell)));
    if (rows.length === 0 && !cells.some(isNumber)) {
      header = cells;
      continue;
    }
    const wrong = cells.find((cell) => !isNumber(cell));
    if (wrong !== undefined)
      throw new InputError(`Line ${index + 1} has ${quote(wrong)}, which is not a number. Write it like 0.25 or 1e-4.`);
    if (cells.length !== (rows[0] ?? cells).length)
      throw new InputError(
        `Line ${index + 1} has ${cells.length} numbers, and the first row ${rows[0].length}. Fill every cell.`,
      );
    rows.push(cells.map((cell) => Number(spelt(cell))));
  }
  if (rows.length === 0) throw new InputError('It holds no table of numbers. Give rows of x and y, or a matrix.');
  return { header, rows };
}

/** The points of a table that has two columns, or columns named x and y. */
export function pointsOfTable({ header = [], rows }: Table): number[][] | undefined {
  const named = ['x', 'y'].map((axis) => header.findIndex((name) => new RegExp(`^${axis}\\b`, 'i').test(name)));
  const isNamed = header.length === rows[0].length && !named.includes(-1);
  if (!isNamed && rows[0].length !== 2) return undefined;
  if (rows.length < 3) throw new InputError('An outline needs three points or more. Add rows of x and y.');
  return rows.map((row) => (isNamed ? named.map((column) => row[column]) : row));
}

/** A matrix as it looks, with its first row at the top. */
export function samplesOfTable({ rows }: Table): Samples {
  if (rows.length < 4 || rows[0].length < 4) {
    throw new InputError(
      `The table has ${rows.length} rows of ${rows[0].length}. Give columns named x and y, or a matrix of at least 4 by 4.`,
    );
  }
  return { cells: [rows[0].length, rows.length], values: Float32Array.from(rows.toReversed().flat()) };
}
