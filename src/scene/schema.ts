import * as z from 'zod';
import type { MatrixParameter, Model, Parameter } from '../models/model.ts';
import type { Domain, Edit, ParamValue, Scene, Stop } from './scene.ts';
import { count, formulaCheck, numberSchema, ordered, vectorOf } from './schema-parts.ts';
import { shapeSchema } from './shape-schema.ts';
import { quote, strict } from './validation.ts';

const MOST_PHASES = 64;

export const stopSchema: z.ZodType<Stop> = strict({ steps: count.optional(), time: z.number().min(0).optional() });

export function domainSchema(model: Model, dimensions: number): z.ZodType<Domain> {
  const corner = vectorOf(dimensions, z.number().min(-1e15).max(1e15));
  const cells = vectorOf(dimensions, z.int().min(1));
  const { id, boundaries } = model;
  const boundary = z.enum(boundaries, {
    error: ({ input }) => `${id} runs with ${boundaries.map(quote).join(' or ')}, but got ${quote(input)}.`,
  });
  return strict({
    min: corner,
    max: corner,
    cells: model.meshFree ? cells.optional() : cells,
    boundary: boundary.default(boundaries[0]),
  })
    .refine(...ordered(false))
    .refine(({ min, max }) => max.every((end, axis) => end - min[axis] > 1e-15 + 1e-9 * Math.abs(end)), {
      path: ['max'],
      error: 'is too close to min to tell them apart. Change the units, or move the box towards the origin.',
    });
}

function matrixSchema(symmetry: MatrixParameter['symmetry']): z.ZodType<number[][]> {
  const sign = symmetry === 'symmetric' ? 1 : -1;
  return z
    .array(z.array(numberSchema({})))
    .max(MOST_PHASES)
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

function parameterSchema(parameter: Parameter, dimensions: number): z.ZodType<ParamValue> {
  const varying = (number: z.ZodNumber) =>
    z.custom<number | string>().superRefine(formulaCheck(dimensions, true, number));
  switch (parameter.type) {
    case 'boolean':
      return z.boolean();
    case 'choice':
      return z.enum(Object.keys(parameter.options));
    case 'vector':
      return vectorOf(dimensions, varying(numberSchema({})));
    case 'list':
      return z.array(numberSchema(parameter)).max(MOST_PHASES);
    case 'matrix':
      return matrixSchema(parameter.symmetry);
    case 'number':
      return parameter.varies ? varying(numberSchema(parameter)) : numberSchema(parameter);
  }
}

function editKeys(model: Model, domain: Domain) {
  const parameters = Object.entries(model.parameters).map(([name, each]) => [
    name,
    parameterSchema(each, domain.min.length).optional(),
  ]);
  return {
    shapes: z.array(shapeSchema(model, domain)).optional(),
    params: (strict(Object.fromEntries(parameters)) as z.ZodType<Edit['params']>).optional(),
  };
}

export function editSchema(model: Model, domain: Domain): z.ZodType<Edit> {
  return strict(editKeys(model, domain));
}

const stateSchema = strict({
  step: count,
  time: z.number().min(0),
  values: z.record(z.string(), z.number()),
  arrays: z.record(z.string(), strict({ type: z.enum(['f32', 'u32']), length: count, data: z.string() })),
});

/** The keys of a scene. What most of them may hold depends on its model and its domain. */
export const SCENE_KEYS = {
  format: z.literal('meniscus'),
  version: z.int().min(1),
  title: z.string().max(500).optional(),
  description: z.string().max(5000).optional(),
  model: z.string(),
  domain: z.looseObject({}),
  shapes: z.unknown().optional(),
  params: z.unknown().optional(),
  stop: stopSchema.optional(),
  events: z.unknown().optional(),
  state: stateSchema.optional(),
};

export function sceneSchema(model: Model, domain: Domain): z.ZodType<Scene> {
  const edit = editKeys(model, domain);
  return strict({
    ...SCENE_KEYS,
    domain: domainSchema(model, domain.min.length),
    ...edit,
    events: z.array(strict({ step: count, ...edit })).optional(),
  });
}
