import { InputError } from '../../messages/errors.ts';
import type { Model } from '../../models/core/model.ts';
import { modelEntry } from '../../models/registry.ts';
import type { Column, Edit, Scene, SceneEvent, Shape } from '../../scene/scene.ts';
import { squareCells } from '../../scene/scene.ts';

function takesSamples({ columns }: Model, given: readonly Column[]): boolean {
  return columns?.needed.every((column) => given.includes(column)) ?? false;
}

/** Returns the same drawing under another model, with the roles and the parameters that the two share. */
export function withModel(scene: Scene, from: Model, model: Model): Scene {
  if (from === model) return scene;
  if (scene.domain.min.length === 3 && !model.dimensions.includes(3)) {
    throw new InputError(`${modelEntry(model.id).title} runs in 2D only. Choose 2D under Domain first.`);
  }
  const isShared = (name: string): boolean => from.parameters[name]?.help === model.parameters[name]?.help;
  const carryShape = (shape: Shape): Shape[] => {
    const { role = 'region' } = shape;
    if (!(role in model.roles) || (shape.type === 'samples' && !takesSamples(model, shape.columns))) return [];
    const lost = Object.keys(from.roles[role].attributes ?? {}).filter((name) => !model.roles[role].attributes?.[name]);
    const kept = Object.fromEntries(Object.entries(shape).filter(([key]) => !lost.includes(key))) as Shape;
    return [lost.includes('phase') && shape.phase === 0 ? { ...kept, op: 'subtract' } : kept];
  };
  const carry = ({ shapes, params = {} }: Edit): Edit => ({
    shapes: shapes?.flatMap(carryShape),
    params: Object.fromEntries(Object.entries(params).filter(([name]) => isShared(name))),
  });
  // Replacements count shapes, so they hold only if every role has a place.
  const keepsCount = Object.entries(from.roles).every(
    ([name, { still }]) => model.roles[name] && model.roles[name].still === still,
  );
  const carryEvent = (event: SceneEvent): SceneEvent => ({
    ...event,
    ...carry(event),
    replace: keepsCount ? event.replace : undefined,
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
    events: scene.events?.map(carryEvent),
  };
}
