import Papa from 'papaparse';
import type { Samples } from '../../geometry/samples.ts';
import { InputError } from '../../messages/errors.ts';
import { quote } from '../../messages/wording.ts';

export interface Table {
  /** This is the last line of text above the numbers, cell by cell. */
  readonly header?: string[];
  readonly rows: { readonly line: number; readonly cells: string[] }[];
  readonly width: number;
  readonly decimalMark: '.' | ',';
}

export const NUMBERS = { '.': /^[-+−]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i, ',': /^[-+−]?(\d+,?\d*|,\d+)(e[-+]?\d+)?$/i };
/** The delimiters are tried in this order. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
/** A comment begins with #, but so do a spreadsheet's errors, which are cells. */
const COMMENT = /^#(?![A-Z/\d]+[!?]$|N\/A$)/;

/** Finds the delimiter from the first lines. Between numbers that spaces separate already, commas are decimal marks. */
export function delimiterOf(text: string): string {
  const sample = text
    .slice(0, 200_000)
    .split(/[\r\n]+/, 200)
    .filter((line) => /\d/.test(line) && !line.startsWith('#'));
  const isUsual = (holds: (line: string) => boolean): boolean =>
    sample.filter((line) => holds(line.trim())).length > sample.length / 2;
  const delimiter = DELIMITERS.find((mark) => isUsual((line) => line.includes(mark))) ?? ',';
  const isSpaced = (line: string): boolean =>
    line.includes(' ') && line.split(/ +/).every((cell) => NUMBERS[','].test(cell));
  return delimiter === ',' && isUsual(isSpaced) ? ' ' : delimiter;
}

/**
 * Returns the cells of the lines of a text that are not empty and no comments. Its own first line has the number
 * `first`.
 */
export function linesOf(text: string, delimiter: string, first = 1): Table['rows'] {
  return Papa.parse<string[]>(text.replace(/\r\n?/g, '\n'), { delimiter, newline: '\n' })
    .data.map((cells, index) => ({
      line: index + first,
      cells: cells.map((cell) => cell.trim()).filter((cell) => cell || delimiter !== ' '),
    }))
    .filter(({ cells }) => cells.some(Boolean) && !COMMENT.test(cells[0]));
}

/** Reads a table from CSV or the like. Titles above it, comments, and empty rows and margins are passed over. */
export function readTable(text: string): Table {
  const delimiter = delimiterOf(text);
  const lines = linesOf(text, delimiter);
  const hasCommas =
    delimiter !== ',' && lines.some(({ cells }) => cells.some((cell) => cell.includes(',') && NUMBERS[','].test(cell)));
  const decimalMark = hasCommas ? ',' : '.';

  const first = lines.findIndex(({ cells }) => cells.some((cell) => NUMBERS[decimalMark].test(cell)));
  if (first < 0) throw new InputError('It holds no table of numbers. Give rows of x and y, or a matrix.');
  const body = lines.slice(first);
  const left = body.reduce((min, { cells }) => Math.min(min, cells.findIndex(Boolean)), Number.POSITIVE_INFINITY);
  const right = body.reduce((max, { cells }) => Math.max(max, cells.findLastIndex(Boolean) + 1), 0);
  const rows = body.map(({ line, cells }) => ({ line, cells: cells.slice(left, right) }));
  return { header: lines[first - 1]?.cells.slice(left, right), rows, width: right - left, decimalMark };
}

/** Returns the numbers in some columns, row by row. The other columns may hold anything. */
function numbersIn({ rows, decimalMark }: Table, columns: readonly number[]): number[][] {
  return rows.map(({ line, cells }) =>
    columns.map((column) => {
      const cell = cells[column] ?? '';
      const number = NUMBERS[decimalMark].test(cell) ? Number(cell.replace('−', '-').replace(',', '.')) : Number.NaN;
      if (Number.isFinite(Math.fround(number))) return number;
      const found = cell ? `${quote(cell)}, which is not a number` : 'an empty cell';
      throw new InputError(`Line ${line} has ${found}. Write a number like 1200${decimalMark}5 or 1e-4.`);
    }),
  );
}

/** Returns the points of a table that has two columns, or columns named x and y. */
export function pointsOfTable(table: Table): number[][] | undefined {
  const named = ['x', 'y'].map(
    (axis) => table.header?.findIndex((name) => new RegExp(`^${axis}\\b`, 'i').test(name)) ?? -1,
  );
  if (named.includes(-1) && table.width !== 2) return undefined;
  if (table.rows.length < 3) throw new InputError('An outline needs three points or more. Add rows of x and y.');
  return numbersIn(table, named.includes(-1) ? [0, 1] : named);
}

/** Returns a matrix as it looks, with its first row at the top. */
export function samplesOfTable(table: Table): Samples {
  const { rows, width } = table;
  if (rows.length < 4 || width < 4) {
    throw new InputError(
      `The table has ${rows.length} rows of ${width}. Give columns named x and y, or a matrix of at least 4 by 4.`,
    );
  }
  const values = Float32Array.from(
    numbersIn(table, [...Array(width).keys()])
      .reverse()
      .flat(),
  );
  return { cells: [width, rows.length], values };
}
