import type { Gpu } from '../../gpu/core/device.ts';
import { InputError, MeniscusError } from '../messages/errors.ts';
import { loadModel } from '../models/registry.ts';
import type { Scene, Shape } from '../scene/scene.ts';
import { parseScene } from './documents/parse.ts';
import { fieldOfResult, shapesOfResult } from './result.ts';
import { createSimulation } from './simulation.ts';

/** Runs each feed of a scene to its stop. Its shapes go under the scene's own, and its field takes the parameter's place. */
export async function resolveFeeds(gpu: Gpu, { feeds = [], ...scene }: Scene): Promise<Scene> {
  const shapes: Shape[] = [];
  const params: Scene['params'] & object = { ...scene.params };
  for (const [index, { scene: source, role, parameter, field = '', range }] of feeds.entries()) {
    const named = (error: unknown): never => {
      throw error instanceof MeniscusError ? new InputError(`feeds[${index}]: ${error.message}`) : error;
    };
    const simulation = await createSimulation(gpu, { format: scene.format, version: scene.version, ...source }).catch(
      named,
    );
    try {
      if (source.stop) await simulation.run();
      if (parameter) params[parameter] = { ...(await fieldOfResult(simulation, field)), ...(range && { range }) };
      else
        shapes.push(
          ...(await shapesOfResult(simulation, await loadModel(scene.model))).map((shape) =>
            role ? { ...shape, role } : shape,
          ),
        );
    } catch (error) {
      named(error);
    } finally {
      simulation.dispose();
    }
  }
  return parseScene({ ...scene, shapes: [...shapes, ...(scene.shapes ?? [])], params });
}
