import * as z from 'zod';
import { FormulaError, parseFormula, spaceTimeVariables } from '../../formula/parse.ts';
import { extentOf } from '../../geometry/samples.ts';
import { messageOf } from '../../messages/errors.ts';
import { quote } from '../../messages/wording.ts';
import { type Coefficient, isSampled, samplesOf, type Varying } from '../coefficient.ts';
import type { Attribute, Limits, MatrixParameter, Parameter } from '../parameter.ts';
import { AXES, type ParamValue, type SampledField } from '../scene.ts';
import { faultOf, strict } from './validate.ts';

const MAX_PHASES = 64;

export const count = z.int().min(0);

export const embedded = z.string().regex(/^data:[\w/+.-]*;base64,/, 'expected a file as "data:TYPE;base64,...".');

export function vectorOf<Entry>(dimensions: number, entry: z.ZodType<Entry>): z.ZodType<Entry[]> {
  return z.array(entry).length(dimensions, {
    error: ({ input }) => `expected ${dimensions} numbers, one for each axis, but got ${quote(input)}.`,
  });
}

/** Returns a refinement, with its options, that `max` is above `min` on every axis. */
export function ordered({
  mayBeFlat = false,
} = {}): [(box: { min: number[]; max: number[] }) => boolean, z.core.$ZodCustomParams] {
  return [
    ({ min, max }) => max.every((end, axis) => end > min[axis] || (mayBeFlat && end === min[axis])),
    {
      path: ['max'],
      error: `must be ${mayBeFlat ? 'at least' : 'greater than'} min on every axis. Swap the two corners.`,
    },
  ];
}

/** Returns a check that text is a formula. If it does not vary, its value must pass `number`. */
export function formulaCheck(
  variables: readonly string[],
  number?: z.ZodNumber,
): (value: unknown, context: z.RefinementCtx) => void {
  return (value: unknown, context: z.RefinementCtx): void => {
    if (typeof value !== 'string' && typeof value !== 'number') {
      context.addIssue(`expected a number or a formula, but got ${quote(value)}.`);
      return;
    }
    try {
      const expression = parseFormula(value, variables);
      const fault = typeof expression === 'number' && number && faultOf(number, expression);
      if (fault) context.addIssue(fault);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      context.addIssue(error.message);
    }
  };
}

/** Returns a number, a formula, or an array all of whose values pass `number`. */
function coefficientSchema(dimensions: number, number: z.ZodNumber): z.ZodType<Coefficient> {
  const corner = vectorOf(dimensions, z.number());
  const keys = { data: embedded, min: corner, max: corner, range: z.array(z.number()).length(2).optional() };
  const field = strict(keys).refine(...ordered());
  const faultOfValues = (given: SampledField): string | undefined => {
    try {
      const fault = extentOf(samplesOf(given).values)
        .map((value) => faultOf(number, value))
        .find(Boolean);
      return fault && `in the array, ${fault} Give it a "range".`;
    } catch (error) {
      return `its "data" cannot be read. ${messageOf(error)}`;
    }
  };
  return z.custom<Coefficient>().superRefine((value, context) => {
    if (!isSampled(value)) return formulaCheck(spaceTimeVariables(dimensions), number)(value, context);
    const fault = faultOf(field, value, { namesKey: true }) ?? faultOfValues(value);
    if (fault) context.addIssue(fault);
  });
}

function numberSchema({ above, atLeast, below, whole }: Limits): z.ZodNumber {
  let number = whole ? z.number().int() : z.number();
  if (above !== undefined) number = number.gt(above);
  if (atLeast !== undefined) number = number.gte(atLeast);
  return below === undefined ? number.min(-1e30).max(1e30) : number.lt(below);
}

function matrixSchema(symmetry: MatrixParameter['symmetry']): z.ZodType<number[][]> {
  const sign = symmetry === 'symmetric' ? 1 : -1;
  return z
    .array(z.array(numberSchema({})))
    .max(MAX_PHASES)
    .superRefine((rows, context) => {
      const fail = (path: number[], message: string): void => context.addIssue({ code: 'custom', path, message });
      for (const [i, row] of rows.entries()) {
        if (row.length !== rows.length)
          fail([i], `expected ${rows.length} numbers, since the matrix is square, but got ${row.length}.`);
        else if (row[i] !== 0) fail([i, i], 'must be 0, since a phase has no front with itself.');
        const j = row.findIndex((entry, column) => column < i && entry !== sign * rows[column][i]);
        if (j >= 0) fail([i, j], `must be ${sign * rows[j][i]}, since the matrix is ${symmetry}.`);
      }
    });
}

export function parameterSchema(parameter: Parameter | Attribute, dimensions: number): z.ZodType<ParamValue> {
  switch (parameter.type) {
    case 'boolean':
      return z.boolean();
    case 'choice':
      return z.enum(Object.keys(parameter.options));
    case 'vector':
      return vectorOf(
        dimensions,
        z.custom<Varying>().superRefine(formulaCheck(spaceTimeVariables(dimensions), numberSchema({}))),
      );
    case 'formula':
      return z.custom<Varying>().superRefine(formulaCheck(parameter.variables));
    case 'axes':
      return z.array(z.enum(AXES.slice(0, dimensions))).min(parameter.default === 'all' ? 1 : 0);
    case 'force':
      return vectorOf(dimensions, numberSchema({}));
    case 'list':
      return z.array(numberSchema(parameter)).max(MAX_PHASES);
    case 'schedule': {
      const value = numberSchema(parameter);
      const steps = numberSchema({ atLeast: 1, whole: true });
      return z.tuple([value, value, steps, steps, numberSchema({ atLeast: 0 })], {
        error:
          'expected five numbers: the first value, the last, the step of the first rise, the steps between rises, and their size.',
      });
    }
    case 'matrix':
      return matrixSchema(parameter.symmetry);
    case 'number':
      return parameter.varies ? coefficientSchema(dimensions, numberSchema(parameter)) : numberSchema(parameter);
  }
}
