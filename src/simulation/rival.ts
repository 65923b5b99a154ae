import { InputError } from '../messages/errors.ts';
import { loadModel, modelEntry } from '../models/registry.ts';
import type { Rival, Scene, SceneEvent } from '../scene/scene.ts';
import { withModel } from './documents/carry.ts';
import { parseScene } from './documents/parse.ts';
import { timelineOf } from './timeline.ts';

/**
 * Returns a scene under a rival's model and settings. Each event comes at the same time, and so at another step, and
 * leaves alone what the rival sets itself.
 */
export async function sceneOfRival(scene: Scene, { model: id = scene.model, params = {} }: Rival): Promise<Scene> {
  const [from, model] = await Promise.all([loadModel(scene.model), loadModel(id)]);
  if ('dt' in from.parameters !== 'dt' in model.parameters) {
    const first = modelEntry(from.id).title;
    const second = modelEntry(model.id).title;
    throw new InputError(`${first} and ${second} cannot share a clock, since only one has time. Choose another model.`);
  }
  const { events: carried = [], compare: _, ...start } = withModel(scene, from, model);
  const rival = { ...start, stop: undefined, params: { ...start.params, ...params } };
  const clock = timelineOf(from, scene);
  const events: SceneEvent[] = [];
  for (const event of carried) {
    const step = timelineOf(model, { ...rival, events }).lastStep({ time: clock.timeAt(event.step) });
    const followed = Object.entries(event.params ?? {}).filter(([name]) => !(name in params));
    if (followed.length > 0 || event.shapes?.length || event.replace?.length)
      events.push({ ...event, step, params: Object.fromEntries(followed) });
  }
  return parseScene({ ...rival, events });
}
