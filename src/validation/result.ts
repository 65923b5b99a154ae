import type { Check } from './support/check.ts';
import { passes, type Reading } from './support/reading.ts';

/**
 * Programs that read `validate --json` rely on these two keys for every kind of reading: they are finite, and
 * |measured - expected| <= tolerance exactly when the reading passes.
 */
interface SymmetricForm {
  readonly expected: number;
  readonly tolerance: number;
}

/** Tells where a reading was taken. `model` is the id of a model or of an operator. */
interface Origin {
  readonly model: string;
  readonly adapter: string;
}

/** A result is a reading with its verdict, as `validate --json` prints it. Its name starts with that of its check. */
export type Result = Reading &
  SymmetricForm &
  Origin & { readonly check: string; readonly source: string; readonly pass: boolean };

function symmetricFormOf(reading: Reading): SymmetricForm {
  const { measured } = reading;
  // JSON turns a number that is not finite into null, which arithmetic takes for 0. Nothing meets this tolerance.
  const unmeetable = { expected: 0, tolerance: -1 };
  if (!Number.isFinite(measured)) return unmeetable;
  if (reading.kind === 'value') {
    const { expected, tolerance } = reading;
    return Number.isFinite(expected + tolerance) ? { expected, tolerance } : unmeetable;
  }

  const min = 'min' in reading ? reading.min : Number.NEGATIVE_INFINITY;
  const max = 'max' in reading ? reading.max : Number.POSITIVE_INFINITY;
  if (Number.isNaN(min) || Number.isNaN(max)) return unmeetable;
  const centred =
    reading.kind === 'upperBound'
      ? { expected: 0, tolerance: max }
      : { expected: (min + max) / 2, tolerance: (max - min) / 2 };
  const agrees = Math.abs(measured - centred.expected) <= centred.tolerance === passes(reading);
  if (Number.isFinite(centred.tolerance) && agrees) return centred;

  // A lower bound has no centre, and rounding can spoil the ends of a range. The nearest passing value always works.
  return { expected: Math.min(Math.max(measured, min), max), tolerance: 0 };
}

export function resultOf(reading: Reading, check: Check, { model, adapter }: Origin): Result {
  const { name, measured, ...criterion } = reading;
  const { expected, tolerance } = symmetricFormOf(reading);
  const result = {
    model,
    name: `${check.name}: ${name}`,
    check: check.name,
    source: [check.source].flat().join(' '),
    adapter,
    expected,
    measured,
    tolerance,
    pass: passes(reading),
  };
  return criterion.kind === 'value' ? { ...result, kind: 'value' } : { ...result, ...criterion };
}
