import { InputError } from '../../messages/errors.ts';
import type { Declaration } from '../declaration.ts';
import { type Scene, shapesOf, withReplaced } from '../scene.ts';
import { domainSchema, SCENE_KEYS, sceneSchema } from './scene.ts';
import { strict, validate } from './validate.ts';

/** Checks a scene against a model's declaration, and returns a copy with its boundary filled in and its events sorted. */
export function parseAgainst(model: Declaration, input: unknown): Scene {
  const head = validate(strict(SCENE_KEYS), input);
  const given = Array.isArray(head.domain.min) ? head.domain.min.length : 2;
  if (given === 3 && !model.dimensions.includes(3)) {
    throw new InputError(`domain.min: ${model.id} runs in 2D only. Give two numbers for each point.`);
  }
  const domain = validate(domainSchema(model, given === 3 ? 3 : 2), head.domain, 'domain');
  const scene = validate(sceneSchema(model, domain), input);
  scene.events?.sort((a, b) => a.step - b.step);
  checkReplacements(model, scene);
  return scene;
}

/** Only a shape that stands still can be replaced. One that moves has become part of the state. */
export function checkReplacements({ roles }: Declaration, { shapes, events = [] }: Scene): void {
  for (const [number, { replace = [] }] of events.entries()) {
    let before = replace.length > 0 ? shapesOf({ shapes, events: events.slice(0, number) }) : [];
    for (const [at, change] of replace.entries()) {
      const path = `events[${number}].replace[${at}]`;
      const old = before[change.index];
      if (!old)
        throw new InputError(`${path}.index: there are only ${before.length} shapes by then. Count them from 0.`);
      const moving = [old, change.shape ?? old].map(({ role = 'region' }) => role).find((role) => !roles[role].still);
      if (moving)
        throw new InputError(
          `${path}: a shape of the role "${moving}" cannot be replaced during a run. Paint over it.`,
        );
      before = withReplaced(before, change);
    }
  }
}
