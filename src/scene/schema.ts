import * as z from 'zod';
import { FormulaError, parseFormula, variablesOf } from '../formula/parse.ts';
import type { Bounds, MatrixParameter, Model, Parameter } from '../models/model.ts';
import { type Domain, type Edit, type ParamValue, type Scene, type Shape, type Stop, sizeOf } from './scene.ts';
import { faultOf, quote, strict, suggest } from './validation.ts';

/** Shapes are resolved on a lattice of integers, which reaches this many box sizes from the box. */
const REACH = 1e6;

const MOST_GRAINS = 60_000;
const MOST_PHASES = 64;

const count = z.int().min(0);
const positive = z.number().positive();

export const stopSchema: z.ZodType<Stop> = strict({ steps: count.optional(), time: z.number().min(0).optional() });

function vectorOf<Entry>(dimensions: number, entry: z.ZodType<Entry>): z.ZodType<Entry[]> {
  return z.array(entry).length(dimensions, {
    error: ({ input }) => `expected ${dimensions} numbers, one for each axis, but got ${quote(input)}.`,
  });
}

/** A refinement, with its options, that `max` is above `min` on every axis. */
function ordered(flat: boolean): [(box: { min: number[]; max: number[] }) => boolean, z.core.$ZodCustomParams] {
  return [
    ({ min, max }) => max.every((end, axis) => end > min[axis] || (flat && end === min[axis])),
    { path: ['max'], error: `must be ${flat ? 'at least' : 'greater than'} min on every axis. Swap the two corners.` },
  ];
}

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

function shapeSchema(model: Model, domain: Domain): z.ZodType<Shape> {
  const dimensions = domain.min.length;
  const farthest = REACH * sizeOf(domain);
  const tooFar = { error: 'is more than a million times the size of the domain. Check its units.' };
  const length = positive.max(farthest, tooFar);
  const point = vectorOf(dimensions, z.number()).refine(
    (at) => at.length !== dimensions || at.every((value, axis) => Math.abs(value - domain.min[axis]) <= farthest),
    tooFar,
  );
  const roles = Object.keys(model.roles);
  const attributes = Object.values(model.roles).flatMap((role) => Object.entries(role.attributes ?? {}));
  const attributeKeys = Object.fromEntries(attributes.map(([name, each]) => [name, numberSchema(each).optional()]));
  const shape = <Type extends string, Keys extends z.ZodRawShape>(type: Type, keys: Keys) =>
    strict({
      type: z.literal(type),
      ...keys,
      ...(attributeKeys as Record<never, never>),
      role: z.enum(roles).optional(),
      op: z.enum(['add', 'subtract']).optional(),
    });
  const shapes = [
    shape('ball', { center: point, radius: length }),
    shape('ellipse', { center: point, radii: vectorOf(dimensions, length), rotation: z.number().optional() }),
    shape('box', { min: point, max: point }).refine(...ordered(true)),
    shape('point', { at: point }),
    shape('polygon', { points: z.array(point).min(1) }),
    shape('stroke', { points: z.array(point).min(1), width: length }),
    shape('formula', { inside: z.string().superRefine(formulaCheck(dimensions, false)) }),
    shape('voronoi', { count: z.int().min(1).max(MOST_GRAINS), seed: count.max(2 ** 32 - 1).optional() }).refine(
      () => model.takesGrains,
      {
        path: ['type'],
        error: `${model.id} cannot start from grains. Use the model "multiphase".`,
      },
    ),
    shape('image', {
      data: z.string().startsWith('data:image/png;base64,', 'expected a PNG picture as "data:image/png;base64,...".'),
      min: point,
      max: point,
      threshold: z.number().gt(0).lt(1).optional(),
      invert: z.boolean().optional(),
    }).refine(...ordered(false)),
  ] as const;
  const types = shapes.map((option) => option.shape.type.value);
  const union = z.discriminatedUnion('type', shapes, {
    error: (issue) => {
      if (issue.code !== 'invalid_union') return undefined;
      const { type } = issue.input as { type?: unknown };
      return `expected a kind of shape, but got ${quote(type)}. ${suggest(String(type), types)}`;
    },
  });
  return union.superRefine((given, context) => {
    for (const [name] of attributes) {
      const owners = roles.filter((role) => name in (model.roles[role].attributes ?? {}));
      if (!(name in given) || owners.includes(given.role ?? 'region')) continue;
      context.addIssue({
        code: 'custom',
        path: [name],
        message: `belongs to the role ${owners.map(quote).join(' or ')}. Set "role".`,
      });
    }
  });
}

/** A check that text is a formula. If it does not vary, its value must pass `number`. */
function formulaCheck(dimensions: number, timed: boolean, number?: z.ZodNumber) {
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

function numberSchema({ above, atLeast, below, whole }: Bounds): z.ZodNumber {
  let number = whole ? z.number().int() : z.number();
  if (above !== undefined) number = number.gt(above);
  if (atLeast !== undefined) number = number.gte(atLeast);
  return below === undefined ? number.min(-1e30).max(1e30) : number.lt(below);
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
