/** The command line, the app and docs/validation.md all print readings with these functions. */
import { rounded } from '../messages/wording.ts';
import type { Criterion, Reading } from './support/reading.ts';

const DIGITS = 5;
const TOLERANCE_DIGITS = 2;

function formatNumber(value: number, digits = DIGITS): string {
  const short = rounded(value, digits);
  const isPlain = short === 0 || (Math.abs(short) >= 1e-3 && Math.abs(short) < 1e7);
  return isPlain ? String(short) : short.toExponential();
}

export function formatMeasured({ measured }: Reading): string {
  return formatNumber(measured);
}

/** Gives "3 ± 0.15", "exactly 2", "at most 490", "at least 0.8" or "59 to 62.5". */
export function formatCriterion(criterion: Criterion): string {
  switch (criterion.kind) {
    case 'value':
      if (criterion.tolerance === 0) return `exactly ${formatNumber(criterion.expected)}`;
      return `${formatNumber(criterion.expected)} ± ${formatNumber(criterion.tolerance, TOLERANCE_DIGITS)}`;
    case 'upperBound':
      return `at most ${formatNumber(criterion.max)}`;
    case 'lowerBound':
      return `at least ${formatNumber(criterion.min)}`;
    case 'range':
      return `${formatNumber(criterion.min)} to ${formatNumber(criterion.max)}`;
  }
}

/** Tells how near a passing reading is to failing, from 0 for far to 1 for at its limit. */
export function nearnessToLimit(reading: Reading): number {
  const { measured } = reading;
  const ratio = (part: number, whole: number): number => (part === 0 ? 0 : part / whole);
  switch (reading.kind) {
    case 'value':
      return ratio(Math.abs(measured - reading.expected), reading.tolerance);
    case 'upperBound':
      return reading.max > 0 ? ratio(measured, reading.max) : ratio(reading.max, measured);
    case 'lowerBound':
      return reading.min >= 0 ? ratio(reading.min, measured) : ratio(measured, reading.min);
    case 'range':
      return ratio(Math.abs(2 * measured - reading.min - reading.max), reading.max - reading.min);
  }
}
