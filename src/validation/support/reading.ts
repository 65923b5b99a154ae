/** A criterion says which measured values pass. Its limits are inclusive. */
export type Criterion =
  | { readonly kind: 'value'; readonly expected: number; readonly tolerance: number }
  | { readonly kind: 'upperBound'; readonly max: number }
  | { readonly kind: 'lowerBound'; readonly min: number }
  | { readonly kind: 'range'; readonly min: number; readonly max: number };

/** A reading is one number that a check measured, with its criterion. Its name makes sense without the others. */
export type Reading = Criterion & { readonly name: string; readonly measured: number };

export function near(name: string, measured: number, expected: number, tolerance: number): Reading {
  return { name, measured, kind: 'value', expected, tolerance };
}

/** Expects a value to within a tolerance that is relative to it. */
export function nearRelative(name: string, measured: number, expected: number, relativeTolerance: number): Reading {
  return near(name, measured, expected, relativeTolerance * Math.abs(expected));
}

export function exactly(name: string, measured: number, expected: number): Reading {
  return near(name, measured, expected, 0);
}

/** Expects a statement to be true. The reading is 1 if it is, and 0 if it is not. */
export function holds(statement: string, isTrue: boolean): Reading {
  return exactly(`${statement} (1 if true)`, Number(isTrue), 1);
}

/** Sets an upper bound. An error that can have either sign is `near` zero instead. */
export function atMost(name: string, measured: number, max: number): Reading {
  return { name, measured, kind: 'upperBound', max };
}

export function atLeast(name: string, measured: number, min: number): Reading {
  return { name, measured, kind: 'lowerBound', min };
}

export function within(name: string, measured: number, min: number, max: number): Reading {
  return { name, measured, kind: 'range', min, max };
}

/** A measurement that is not finite never passes, so neither does the maximum of an empty list. */
export function passes(reading: Reading): boolean {
  const { measured } = reading;
  if (!Number.isFinite(measured)) return false;
  switch (reading.kind) {
    case 'value':
      return Math.abs(measured - reading.expected) <= reading.tolerance;
    case 'upperBound':
      return measured <= reading.max;
    case 'lowerBound':
      return measured >= reading.min;
    case 'range':
      return measured >= reading.min && measured <= reading.max;
  }
}
