import { InputError, MeniscusError } from '../messages/errors.ts';
import { loadModel } from '../models/registry.ts';
import type { Feed, Params, SampledField, Scene, Shape } from '../scene/scene.ts';
import { parseScene } from './documents/parse.ts';
import { fieldOfResult, type ResultSource, shapesOfResult } from './result.ts';

/** This is the part of a simulation that a feed needs. */
interface FeedRun extends ResultSource {
  run(): Promise<unknown>;
  dispose(): void;
}

/**
 * Runs each feed of a scene to its stop, in a simulation that `start` makes. A feed's shapes go under the scene's own,
 * and a feed's field takes the place of its parameter.
 */
export async function resolveFeeds(
  { feeds = [], ...scene }: Scene,
  start: (source: Scene) => Promise<FeedRun>,
): Promise<Scene> {
  const shapes: Shape[] = [];
  const params: Params = { ...scene.params };
  for (const [index, feed] of feeds.entries()) {
    let run: FeedRun | undefined;
    try {
      run = await start({ format: scene.format, version: scene.version, ...feed.scene });
      if (feed.scene.stop) await run.run();
      if (feed.parameter) params[feed.parameter] = await fieldOfFeed(run, feed);
      else shapes.push(...(await shapesOfFeed(run, feed, scene.model)));
    } catch (error) {
      throw error instanceof MeniscusError ? new InputError(`feeds[${index}]: ${error.message}`) : error;
    } finally {
      run?.dispose();
    }
  }
  return parseScene({ ...scene, shapes: [...shapes, ...(scene.shapes ?? [])], params });
}

async function fieldOfFeed(run: FeedRun, { field = '', range }: Feed): Promise<SampledField> {
  const sampled = await fieldOfResult(run, field);
  return range ? { ...sampled, range } : sampled;
}

async function shapesOfFeed(run: FeedRun, { role }: Feed, targetModel: string): Promise<Shape[]> {
  const shapes = await shapesOfResult(run, await loadModel(targetModel));
  return role ? shapes.map((shape) => ({ ...shape, role })) : shapes;
}
