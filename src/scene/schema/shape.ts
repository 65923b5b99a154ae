import * as z from 'zod';
import { spaceVariables } from '../../formula/parse.ts';
import { quote, suggest } from '../../messages/wording.ts';
import type { Declaration } from '../declaration.ts';
import { AXES, COLUMNS, type Domain, MAX_GRAINS, type Shape, sizeOf } from '../scene.ts';
import { count, embedded, formulaCheck, ordered, parameterSchema, vectorOf } from './parts.ts';
import { strict } from './validate.ts';

/** Shapes are resolved on a lattice of integers, which reaches this many box sizes from the box. */
const REACH = 1e6;

const IS_FLAT = 'is flat. In 3D, put it in the "profile" of an "extrusion" or a "revolution".';

/** These messages say what to write in place of a shape that belongs to the other number of dimensions. */
const MISPLACED: Record<string, string> = {
  polygon: `a polygon ${IS_FLAT}`,
  outline: `an outline ${IS_FLAT}`,
  image: `an image ${IS_FLAT}`,
  svg: `an svg ${IS_FLAT}`,
  mesh: 'a mesh needs a 3D domain, and cannot be part of a profile.',
  extrusion: 'an extrusion needs a 3D domain, and cannot be part of a profile.',
  revolution: 'a revolution needs a 3D domain, and cannot be part of a profile.',
};

export function shapeSchema(model: Declaration, domain: Domain): z.ZodType<Shape> {
  const roles = Object.keys(model.roles);
  const attributes = Object.values(model.roles).flatMap((role) => Object.entries(role.attributes ?? {}));
  const attributeKeys = {
    ...Object.fromEntries(
      attributes.map(([name, each]) => [name, parameterSchema(each, domain.min.length).optional()]),
    ),
    role: z.enum(roles).optional(),
  };
  return geometrySchema(domain.min, sizeOf(domain), attributeKeys).superRefine((given, context) => {
    const fail = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    if ((given.type === 'voronoi' || given.type === 'grains') && !model.takesGrains) {
      fail('type', `${model.id} cannot start from grains. Use the model "multiphase".`);
    }
    if (given.type === 'samples') {
      const { columns } = given;
      const needed = [...AXES.slice(0, domain.min.length), ...(model.columns?.needed ?? [])];
      const missing = needed.find((column) => !columns.includes(column));
      if (!model.columns)
        fail('type', `${model.id} takes no samples. Use "barnes" or "particle-surface", and feed it their result.`);
      else if (missing)
        fail('columns', `there is no ${quote(missing)}. ${model.id} needs ${needed.map(quote).join(', ')}.`);
      else if (new Set(columns).size < columns.length) fail('columns', 'two columns have one meaning. Name each once.');
    }
    for (const [name] of attributes) {
      const owners = roles.filter((role) => name in (model.roles[role].attributes ?? {}));
      if (!(name in given) || owners.includes(given.role ?? 'region')) continue;
      fail(name, `belongs to the role ${owners.map(quote).join(' or ')}. Set "role".`);
    }
  });
}

/** The shapes of a box with this corner and size. `attributeKeys` are further keys that each may have. */
function geometrySchema(
  corner: readonly number[],
  size: number,
  attributeKeys: z.ZodRawShape,
  slack = 0,
): z.ZodType<Shape> {
  const dimensions = corner.length;
  const tooFar = { error: 'is more than a million times the size of the domain. Check its units.' };
  const length = z
    .number()
    .positive()
    .max(REACH * size, tooFar);
  const point = vectorOf(dimensions, z.number()).refine(
    (at) =>
      at.length !== dimensions || at.every((value, axis) => Math.abs(value - corner[axis]) <= REACH * size + slack),
    tooFar,
  );
  const shape = <Type extends string, Keys extends z.ZodRawShape>(type: Type, keys: Keys) =>
    strict({
      type: z.literal(type),
      ...keys,
      ...(attributeKeys as Record<never, never>),
      op: z.enum(['add', 'subtract']).optional(),
    });

  const angles = z.union([z.number(), vectorOf(3, z.number())], {
    error: 'expected an angle about z, or three: about x, y and z.',
  });
  const file = { data: embedded, min: point, max: point };
  const brightness = { threshold: z.number().gt(0).lt(1).optional(), invert: z.boolean().optional() };
  const common = [
    shape('ball', { center: point, radius: length }),
    shape('ellipse', {
      center: point,
      radii: vectorOf(dimensions, length),
      rotation: (dimensions === 2 ? z.number() : angles).optional(),
    }),
    shape('box', { min: point, max: point }).refine(...ordered({ mayBeFlat: true })),
    shape('point', { at: point }),
    shape('stroke', { points: z.array(point).min(1), width: length }),
    shape('formula', {
      inside: z.string().superRefine(formulaCheck(spaceVariables(dimensions))),
      offset: vectorOf(dimensions, z.number().min(-1e15).max(1e15)).optional(),
    }),
    shape('samples', {
      data: embedded,
      columns: z.array(z.enum(COLUMNS)).min(1),
      offset: vectorOf(dimensions, z.number().min(-1e15).max(1e15)).optional(),
      skipped: count.optional(),
    }),
    shape('voronoi', { count: z.int().min(1).max(MAX_GRAINS), seed: count.max(2 ** 32 - 1).optional() }),
    shape('array', { ...file, ...brightness, threshold: z.number().optional() }).refine(...ordered()),
    shape('grains', { ...file, ...brightness }).refine(...ordered()),
  ] as const;
  const flat = () => [
    shape('polygon', { points: z.array(point).min(1) }),
    shape('outline', { loops: z.array(z.array(point).min(1)), rule: z.enum(['nonzero', 'evenodd']).optional() }),
    shape('image', { ...file, ...brightness }).refine(...ordered()),
    shape('svg', file).refine(...ordered()),
  ];
  const swept = () => {
    const keys = {
      axis: z.enum(AXES).optional(),
      profile: z.array(geometrySchema([0, 0], size, {}, Math.max(...corner.map(Math.abs)))),
    };
    const end = z.number().min(-1e15).max(1e15);
    return [
      shape('extrusion', { ...keys, from: end, to: end }).refine(({ from, to }) => to > from, {
        path: ['to'],
        error: 'must be greater than "from". Swap the two.',
      }),
      shape('revolution', { ...keys, center: point }),
      shape('mesh', file).refine(...ordered()),
    ];
  };

  const specific = dimensions === 2 ? flat() : swept();
  const shapes = [...common, ...specific] as const;
  const types = shapes.map((option) => option.shape.type.value);
  return z.discriminatedUnion('type', shapes, {
    error: (issue) => {
      if (issue.code !== 'invalid_union') return undefined;
      const type = (issue.input as { type?: unknown }).type;
      if (Object.hasOwn(MISPLACED, String(type))) return MISPLACED[String(type)];
      return `expected a kind of shape, but got ${quote(type)}. ${suggest(String(type), types)}`;
    },
  });
}
