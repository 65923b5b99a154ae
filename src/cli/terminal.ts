import type { Gpu, GpuOptions } from '../../gpu/core/device.ts';
import { openGpu } from '../node/dawn.ts';

const CLEAR_LINE = '\r\x1b[K';
const LOG_MILLISECONDS = 60_000;

let nextLogged = LOG_MILLISECONDS;

/** Prints data to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Prints a message to standard error. */
export function say(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${text}\n`);
}

/** Shows a line of progress. On a terminal the next line replaces it, and a log gets one only now and then. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text.slice(0, process.stderr.columns - 1));
  else if (text && performance.now() > nextLogged) {
    say(text);
    nextLogged = performance.now() + LOG_MILLISECONDS;
  }
}

/** Formats rows of cells in aligned columns. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : cell)));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function formatNumber(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-3
    ? Number(value.toPrecision(4)).toExponential()
    : String(Number(value.toPrecision(7)));
}

export async function withGpu<Result>(work: (gpu: Gpu) => Promise<Result>, options?: GpuOptions): Promise<Result> {
  const gpu = await openGpu(options);
  try {
    return await work(gpu);
  } finally {
    showProgress('');
    gpu.dispose();
  }
}
