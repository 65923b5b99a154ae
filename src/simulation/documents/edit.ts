import { loadModel } from '../../models/registry.ts';
import { type Edit, type Scene, type Shape, VERSION, withReplaced } from '../../scene/scene.ts';

export async function blankScene(model: string): Promise<Scene> {
  const { blank = { min: [0, 0], max: [1, 1], cells: [256, 256] } } = await loadModel(model);
  return { format: 'meniscus', version: VERSION, model, domain: blank };
}

/** Returns a scene that starts with an edit already made. New shapes void its description and its stop. */
export function withEdit(scene: Scene, { shapes = [], params }: Edit): Scene {
  const edited = { ...scene, shapes: [...(scene.shapes ?? []), ...shapes], params: { ...scene.params, ...params } };
  return shapes.length > 0 ? { ...edited, description: undefined, stop: undefined } : edited;
}

/** Returns a scene with one shape changed, or without it. */
export function withShape(scene: Scene, index: number, shape?: Shape): Scene {
  return {
    ...scene,
    shapes: withReplaced(scene.shapes ?? [], { index, shape }),
    description: undefined,
    stop: undefined,
  };
}

/** Returns the same model, domain and settings, with nothing drawn. */
export function cleared({ format, version, model, domain, params }: Scene): Scene {
  return { format, version, model, domain, params };
}

/** Returns the cleared scene with its scenery, but without the region that moves. */
export function withoutRegion(scene: Scene): Scene {
  return { ...cleared(scene), shapes: scene.shapes?.filter(({ role = 'region' }) => role !== 'region') };
}
