import * as z from 'zod';
import { loadModel, MODELS } from '../../models/registry.ts';
import { sceneSchema } from '../../scene/schema/scene.ts';

type Json = Record<string, unknown>;

/** Parts of the schema that are longer than this are defined once, and referred to. */
const MAX_INLINE_LENGTH = 120;

/**
 * Returns the JSON Schema of a scene. It knows each model's keys, types and ranges, but cannot check a formula or a
 * file.
 */
export async function jsonSchema(): Promise<Json> {
  const definitions = new Map<string, string>();
  const shared = (value: unknown, isSchema: boolean): unknown => {
    if (Array.isArray(value)) return value.map((item) => shared(item, true));
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(isSchema ? withFile(value as Json) : value);
    const part = Object.fromEntries(
      entries.map(([key, item]) => [key, shared(item, !isSchema || key !== 'properties')]),
    );
    const text = JSON.stringify(part);
    if (!isSchema || text.length <= MAX_INLINE_LENGTH) return part;
    definitions.set(text, definitions.get(text) ?? `d${definitions.size}`);
    return { $ref: `#/$defs/${definitions.get(text)}` };
  };
  const branches: Json[] = [];
  for (const { id } of MODELS) {
    const model = await loadModel(id);
    for (const dimensions of model.dimensions) {
      const domain = { min: Array(dimensions).fill(0), max: Array(dimensions).fill(1e15) };
      const options = { io: 'input', unrepresentable: 'any' } as const;
      const { $schema: _, ...schema } = z.toJSONSchema(sceneSchema(model, domain), options);
      const given = Object(schema.properties?.params).properties;
      for (const [name, { help }] of Object.entries(model.parameters))
        given[name] = { ...given[name], description: help };
      const axes = { type: 'array', [dimensions === 3 ? 'minItems' : 'maxItems']: dimensions };
      const properties: Json = { model: { const: id } };
      if (model.dimensions.length > 1) properties.domain = { type: 'object', properties: { min: axes } };
      branches.push({ if: { not: { properties } }, else: shared(schema, true) });
    }
  }
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'A Meniscus scene',
    type: 'object',
    required: ['format', 'version', 'model', 'domain'],
    properties: { model: { enum: MODELS.map(({ id }) => id) } },
    allOf: branches,
    $defs: Object.fromEntries([...definitions].map(([text, name]) => [name, JSON.parse(text)])),
  };
}

/** On the command line a `file` may stand for the contents of a shape, and for the keys that follow from those. */
function withFile(schema: Json): Json {
  const { type, data, points } = Object(schema.properties);
  if (!type?.const || !(data || (points && type.const === 'polygon'))) return schema;
  const { required, ...rest } = schema;
  const meanings = { type: 'array', items: { enum: [...(Object(schema.properties).columns?.items.enum ?? []), null] } };
  const properties = { ...Object(schema.properties), file: { type: 'string' } };
  if (type.const === 'samples') properties.columns = meanings;
  return { ...rest, properties, anyOf: [{ required }, { required: ['type', 'file'] }] };
}
