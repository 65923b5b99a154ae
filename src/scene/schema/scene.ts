import * as z from 'zod';
import { quote } from '../../messages/wording.ts';
import type { Declaration } from '../declaration.ts';
import { type Domain, type Edit, type Feed, MAX_RIVALS, type Params, type Scene, type Stop } from '../scene.ts';
import { count, ordered, parameterSchema, vectorOf } from './parts.ts';
import { shapeSchema } from './shape.ts';
import { strict } from './validate.ts';

export const stopSchema: z.ZodType<Stop> = strict({ steps: count.optional(), time: z.number().min(0).optional() });

export function domainSchema(model: Declaration, dimensions: number): z.ZodType<Domain> {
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
    .refine(...ordered())
    .refine(({ min, max }) => max.every((end, axis) => end - min[axis] > 1e-15 + 1e-9 * Math.abs(end)), {
      path: ['max'],
      error: 'is too close to min to tell them apart. Change the units, or move the box towards the origin.',
    });
}

function editKeys(model: Declaration, domain: Domain) {
  const parameters = Object.entries(model.parameters).map(([name, each]) => [
    name,
    parameterSchema(each, domain.min.length).optional(),
  ]);
  return {
    shapes: z.array(shapeSchema(model, domain)).optional(),
    params: (strict(Object.fromEntries(parameters)) as z.ZodType<Edit['params']>).optional(),
  };
}

export function editSchema(model: Declaration, domain: Domain) {
  const replacement = strict({ index: count, shape: shapeSchema(model, domain).optional() });
  return strict({ ...editKeys(model, domain), replace: z.array(replacement).optional() });
}

const stateSchema = strict({
  step: count,
  time: z.number().min(0),
  values: z.record(z.string(), z.number()),
  arrays: z.record(z.string(), strict({ type: z.enum(['f32', 'u32']), length: count, data: z.string() })),
});

const MAX_FEEDS = 8;
const anything = z.unknown().optional();
const feedSchema = strict({
  scene: strict({ model: z.string(), domain: z.looseObject({}), shapes: anything, params: anything, stop: anything }),
  role: z.string().optional(),
  parameter: z.string().optional(),
  field: z.string().optional(),
  range: z.array(z.number()).length(2).optional(),
}) as z.ZodType<unknown> as z.ZodType<Feed>;

/** These are the keys of a scene. What most of them may hold depends on its model and its domain. */
export const SCENE_KEYS = {
  $schema: z.string().optional(),
  format: z.literal('meniscus'),
  version: z.int().min(1),
  title: z.string().max(500).optional(),
  description: z.string().max(5000).optional(),
  model: z.string(),
  domain: z.looseObject({}),
  shapes: z.unknown().optional(),
  params: z.unknown().optional(),
  feeds: z.array(feedSchema).max(MAX_FEEDS).optional(),
  stop: stopSchema.optional(),
  events: z.unknown().optional(),
  compare: z
    .array(strict({ model: z.string().optional(), params: z.custom<Params>().optional() }))
    .max(MAX_RIVALS)
    .optional(),
  state: stateSchema.optional(),
};

export function sceneSchema(model: Declaration, domain: Domain): z.ZodType<Scene> {
  return strict({
    ...SCENE_KEYS,
    domain: domainSchema(model, domain.min.length),
    ...editKeys(model, domain),
    events: z.array(strict({ step: count, ...editSchema(model, domain).shape })).optional(),
  });
}
