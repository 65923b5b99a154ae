import * as z from 'zod';
import { FormulaError, parseFormula, variablesOf } from '../formula/parse.ts';
import type { Limits } from '../models/model.ts';
import { faultOf, quote } from './validation.ts';

export const count = z.int().min(0);

export function vectorOf<Entry>(dimensions: number, entry: z.ZodType<Entry>): z.ZodType<Entry[]> {
  return z.array(entry).length(dimensions, {
    error: ({ input }) => `expected ${dimensions} numbers, one for each axis, but got ${quote(input)}.`,
  });
}

/** A refinement, with its options, that `max` is above `min` on every axis. */
export function ordered(flat: boolean): [(box: { min: number[]; max: number[] }) => boolean, z.core.$ZodCustomParams] {
  return [
    ({ min, max }) => max.every((end, axis) => end > min[axis] || (flat && end === min[axis])),
    { path: ['max'], error: `must be ${flat ? 'at least' : 'greater than'} min on every axis. Swap the two corners.` },
  ];
}

/** A check that text is a formula. If it does not vary, its value must pass `number`. */
export function formulaCheck(dimensions: number, timed: boolean, number?: z.ZodNumber) {
  return (value: unknown, context: z.RefinementCtx): void => {
    if (typeof value !== 'string' && typeof value !== 'number') {
      context.addIssue(`expected a number or a formula, but got ${quote(value)}.`);
      return;
    }
    try {
      const expression = parseFormula(value, variablesOf(dimensions, timed));
      const fault = typeof expression === 'number' && number && faultOf(number, expression);
      if (fault) context.addIssue(fault);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      context.addIssue(error.message);
    }
  };
}

export function numberSchema({ above, atLeast, below, whole }: Limits): z.ZodNumber {
  let number = whole ? z.number().int() : z.number();
  if (above !== undefined) number = number.gt(above);
  if (atLeast !== undefined) number = number.gte(atLeast);
  return below === undefined ? number.min(-1e30).max(1e30) : number.lt(below);
}
