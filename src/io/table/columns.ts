import { InputError } from '../../messages/errors.ts';
import { quote } from '../../messages/wording.ts';
import { delimiterOf, linesOf, NUMBERS, type Table } from './table.ts';

export interface SheetColumn {
  readonly name?: string;
  /** A value is NaN where its cell is empty or is not a number. */
  readonly values: Float64Array;
  /** This message says where the column first holds something that is neither a number nor empty. */
  readonly fault?: string;
  /** This says whether the column holds any number at all. */
  readonly hasNumbers: boolean;
}

/** A sheet is a long table, stored column by column. */
export interface Sheet {
  readonly columns: readonly SheetColumn[];
  readonly rows: number;
  /** For a molecule, these are the first rows of its chains. */
  readonly chains?: readonly number[];
}

/** A report is told what fraction has been read, and says whether to go on. */
export type Report = (fraction: number) => boolean;

export const MAX_ROWS = 4_000_000;
const MAX_COLUMNS = 64;
/** This many characters are read between two reports. */
const CHUNK = 2 ** 19;
const COMMAS = 'Commas cannot both separate the cells and mark the decimals';
const MISSING = /^(|-+|\?|na|n\/a|nan|null|none|#n\/a)$/i;

const isNumber = (cell: string): boolean => NUMBERS['.'].test(cell) || NUMBERS[','].test(cell);
const widthOf = ({ cells }: Table['rows'][number]): number => cells.findLastIndex(Boolean) + 1;

/** Returns where the numbers start, how wide they usually are, and the names above them. */
function layoutOf(lines: Table['rows'], delimiter: string): { first: number; width: number; header?: string[] } {
  const counts = new Map<number, number>();
  for (const line of lines.filter(({ cells }) => cells.some(isNumber)))
    counts.set(widthOf(line), (counts.get(widthOf(line)) ?? 0) + 1);
  const byFrequency = [...counts].sort(([widthA, countA], [widthB, countB]) => countB - countA || widthB - widthA);
  const usual = byFrequency[0]?.[0] ?? 0;
  const typical = lines.findLast((line) => widthOf(line) === usual && line.cells.some(isNumber));
  if (!typical) throw new InputError('It holds no table of numbers. Give a row for each sample.');
  // A title may hold numbers, and so may a line that gives the table's size.
  const numeric = [...typical.cells.keys()].filter((at) => isNumber(typical.cells[at]));
  const fits = ({ cells }: Table['rows'][number]): boolean => {
    const numbers = numeric.filter((at) => isNumber(cells[at] ?? '')).length;
    const missing = numeric.filter((at) => MISSING.test(cells[at] ?? '')).length;
    // A first row with one bad cell is no title, and must be refused like any other.
    return (
      cells.length >= usual && numbers > 0 && (numbers + missing === numeric.length || 2 * numbers > numeric.length)
    );
  };
  const first = lines.findIndex(fits);
  const above = lines.slice(0, first).findLast((line) => widthOf(line) >= usual);
  // Between spaces, a title has more cells than a header.
  const header = above && (delimiter !== ' ' || widthOf(above) === usual) ? above.cells : undefined;
  const isNames = ({ cells }: Table['rows'][number]): boolean =>
    cells.length > 1 && cells.every((cell) => /^\p{L}\S*$/u.test(cell));
  if (
    delimiter === ',' &&
    !header &&
    first > 0 &&
    isNames(lines[first - 1]) &&
    typical.cells.every((cell) => /^-?\d+$/.test(cell))
  )
    throw new InputError(
      `Its rows have ${usual} cells, which is more than its header has. ${COMMAS}: save it with semicolons.`,
    );
  return { first: lines[first].line, width: Math.max(usual, 1 + (header?.findLastIndex(Boolean) ?? 0)), header };
}

function openingOf(text: string): string {
  return text.length <= CHUNK
    ? text
    : text.slice(0, Math.max(text.lastIndexOf('\n', CHUNK), text.lastIndexOf('\r', CHUNK), 1));
}

/** Tells whether a table has from three to twelve columns of numbers, and is much longer than it is wide. */
export function looksScattered(text: string): boolean {
  const lines = linesOf(openingOf(text), delimiterOf(text));
  const numbers = Math.max(0, ...lines.slice(-20).map(({ cells }) => cells.filter(isNumber).length));
  return numbers === 3 || (numbers > 3 && numbers <= 12 && lines.length > 3 * numbers);
}

/** Reads a table of any length a piece at a time, so that time and memory grow with it linearly. */
export async function readColumns(text: string, report: Report = () => true): Promise<Sheet> {
  const delimiter = delimiterOf(text);
  const { first, width, header } = layoutOf(linesOf(openingOf(text), delimiter), delimiter);
  if (width > MAX_COLUMNS)
    throw new InputError(`It has ${width} columns, and ${MAX_COLUMNS} is the most. Keep those that you need.`);
  const columns = Array.from({ length: width }, (_, at) => new ColumnReader(header?.[at] || undefined));
  const breaks = /\r\n?|\n/g;
  let rows = 0;
  let start = 0;
  let lineNumber = 1;
  while (start < text.length) {
    breaks.lastIndex = start + CHUNK;
    const end = breaks.exec(text) ? breaks.lastIndex : text.length;
    const piece = text.slice(start, end);
    for (const line of linesOf(piece, delimiter, lineNumber)) {
      if (line.line < first) continue;
      if (widthOf(line) > width && ', '.includes(delimiter)) throw tooWide(line, width, delimiter);
      if (++rows > MAX_ROWS) throw new InputError(`It has more than ${MAX_ROWS} rows. Keep every second one.`);
      // Between spaces an empty cell cannot be seen, so it is not known which one a short row lacks.
      const cells = delimiter === ' ' && line.cells.length < width ? [] : line.cells;
      for (let at = 0; at < width; at++) columns[at].add(cells[at] ?? '', line.line);
    }
    start = end;
    lineNumber += piece.match(/\r\n?|\n/g)?.length ?? 0;
    if (!report(end / text.length)) throw new InputError('Reading was cancelled.');
    if (end < text.length) await new Promise((resolve) => setTimeout(resolve));
  }
  return { rows, columns: columns.map((column) => column.finish()) };
}

function tooWide(line: Table['rows'][number], width: number, delimiter: string): InputError {
  const cause = delimiter === ',' ? COMMAS : 'A name with a space in it counts as two';
  return new InputError(
    `Line ${line.line} has ${widthOf(line)} cells, and the table has ${width}. ${cause}: save it with semicolons.`,
  );
}

class ColumnReader {
  private values = new Float64Array(1024);
  private length = 0;
  private hasNumbers = false;
  private fault: string | undefined;
  private mark: string | undefined;

  constructor(private readonly name: string | undefined) {}

  add(cell: string, line: number): void {
    if (this.length === this.values.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = this.numberOf(cell, line);
  }

  finish(): SheetColumn {
    const { name, fault, hasNumbers } = this;
    return { name, fault, hasNumbers, values: this.values.slice(0, this.length) };
  }

  private numberOf(cell: string, line: number): number {
    const number = isNumber(cell) ? Number(cell.replace('−', '-').replace(',', '.')) : Number.NaN;
    if (!Number.isFinite(Math.fround(number))) {
      if (!MISSING.test(cell))
        this.fault ??= `Line ${line} has ${quote(cell)}, which is not a number. Write one like 1200.5 or 1e-4, or leave the cell empty.`;
      return Number.NaN;
    }
    const mark = /[.,]/.exec(cell)?.[0];
    this.mark ??= mark;
    if (mark && mark !== this.mark)
      this.fault ??= `Line ${line} has ${quote(cell)}, and earlier lines have "${this.mark}" in that column, so one of the two may separate thousands. Use one decimal mark, and no other.`;
    this.hasNumbers = true;
    return number;
  }
}
