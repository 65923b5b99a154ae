import { InputError } from '../../gpu/core/errors.ts';
import type { Domain, Edit, Params, Scene, Shape } from '../../src/index.ts';
import type { Model } from '../../src/models/model.ts';
import { loadModel, modelEntry } from '../../src/models/registry.ts';
import { sizeOf, VERSION, withReplaced } from '../../src/scene/scene.ts';

/** Cells along the longest side of a new grid, in 2D and in 3D. */
const USUAL_CELLS = 256;
const USUAL_CELLS_IN_SPACE = 64;

export async function blankScene(model: string): Promise<Scene> {
  const { blank = { min: [0, 0], max: [1, 1], cells: [USUAL_CELLS, USUAL_CELLS] } } = await loadModel(model);
  return { format: 'meniscus', version: VERSION, model, domain: blank };
}

/** Whether two values would be the same in JSON, whatever the order of their keys. */
export function isSame(a: unknown, b: unknown): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

/** A scene that starts with an edit already made. New shapes void its description and its stop. */
export function withEdit(scene: Scene, { shapes = [], params }: Edit): Scene {
  const edited = { ...scene, shapes: [...(scene.shapes ?? []), ...shapes], params: { ...scene.params, ...params } };
  return shapes.length > 0 ? { ...edited, description: undefined, stop: undefined } : edited;
}

/** A scene with one shape changed, or without it. */
export function withShape(scene: Scene, index: number, shape?: Shape): Scene {
  return {
    ...scene,
    shapes: withReplaced(scene.shapes ?? [], { index, shape }),
    description: undefined,
    stop: undefined,
  };
}

/** The same model, domain and settings, with nothing drawn. */
export function cleared({ format, version, model, domain, params }: Scene): Scene {
  return { format, version, model, domain, params };
}

/** The same without the region that moves. */
export function sceneryOf(scene: Scene): Scene {
  return { ...cleared(scene), shapes: scene.shapes?.filter(({ role = 'region' }) => role !== 'region') };
}

/** The same drawing under another model, with the roles and the parameters that the two share. */
export function withModel(scene: Scene, from: Model, model: Model): Scene {
  if (scene.domain.min.length === 3 && !model.dimensions.includes(3)) {
    throw new InputError(`${modelEntry(model.id).title} runs in 2D only. Choose 2D under Domain first.`);
  }
  const carries = (name: string): boolean => from.parameters[name]?.help === model.parameters[name]?.help;
  const carry = ({ shapes, params }: Edit): Edit => ({
    shapes: shapes?.filter(({ role = 'region' }) => role in model.roles),
    params: Object.fromEntries(Object.entries(params ?? {}).filter(([name]) => carries(name))) as Params,
  });
  const boundary =
    from.boundaries[0] === scene.domain.boundary
      ? undefined
      : model.boundaries.find((each) => each === scene.domain.boundary);
  return {
    ...scene,
    ...carry(scene),
    description: undefined,
    stop: undefined,
    model: model.id,
    domain: { ...scene.domain, boundary, cells: scene.domain.cells ?? squareCells(scene.domain) },
    events: scene.events?.map((event) => ({ step: event.step, ...carry(event) })),
  };
}

/** Cells as near to square as can be. */
export function squareCells(domain: Domain): number[] {
  const longest = domain.min.length === 3 ? USUAL_CELLS_IN_SPACE : USUAL_CELLS;
  return domain.max.map((end, axis) => Math.max(1, Math.round((longest * (end - domain.min[axis])) / sizeOf(domain))));
}
