import { InputError, messageOf } from '../../gpu/core/errors.ts';
import type { Model } from '../models/model.ts';
import { loadModel } from '../models/registry.ts';
import { checkCounts } from './limits.ts';
import { type Domain, type Feed, type Scene, shapesOf, VERSION, withReplaced } from './scene.ts';
import { domainSchema, editSchema, SCENE_KEYS, sceneSchema } from './schema.ts';
import { quote, strict, suggest, validate } from './validation.ts';

/**
 * Checks a scene or a snapshot, and returns a copy with its boundary filled in and its events in order.
 * It needs no GPU. A fault is an `InputError` whose message starts with the path of the field.
 */
export async function parseScene(input: unknown): Promise<Scene> {
  checkVersion(input);
  checkCounts(input);
  const head = validate(strict(SCENE_KEYS), input);
  const model = await loadModel(head.model);
  const given = Array.isArray(head.domain.min) ? head.domain.min.length : 2;
  if (given === 3 && !model.dimensions.includes(3)) {
    throw new InputError(`domain.min: ${model.id} runs in 2D only. Give two numbers for each point.`);
  }
  const domain = validate(domainSchema(model, given === 3 ? 3 : 2), head.domain, 'domain');
  const scene = validate(sceneSchema(model, domain), input);
  scene.events?.sort((a, b) => a.step - b.step);
  checkReplacements(model, scene);
  for (const [index, { model: id = model.id, params }] of scene.compare?.entries() ?? []) {
    const rival = await loadModel(id, `compare[${index}].model`);
    validate(editSchema(rival, domain), { params }, `compare[${index}]`);
  }
  for (const [index, feed] of scene.feeds?.entries() ?? []) await checkFeed(model, domain, feed, `feeds[${index}]`);
  return scene;
}

async function checkFeed(
  { roles, parameters }: Model,
  domain: Domain,
  { scene, role, parameter, field }: Feed,
  path: string,
): Promise<void> {
  const source = await parseScene({ format: 'meniscus', version: VERSION, ...scene }).catch((error: unknown) => {
    throw new InputError(`${path}.scene.${messageOf(error)}`);
  });
  const check = (key: string, name: string, known: string[]): void => {
    if (!known.includes(name))
      throw new InputError(
        `${path}.${key}: ${quote(name)} will not do. ${known.length > 0 ? suggest(name, known) : 'This model has none that would.'}`,
      );
  };
  if (source.domain.min.length !== domain.min.length)
    throw new InputError(
      `${path}.scene.domain: it must have ${domain.min.length} axes, as the scene that it feeds has.`,
    );
  if (parameter === undefined && field === undefined) return check('role', role ?? 'region', Object.keys(roles));
  check(
    'parameter',
    parameter ?? '',
    Object.keys(parameters).filter((name) => 'varies' in parameters[name]),
  );
  check('field', field ?? '', Object.keys((await loadModel(source.model)).fields));
}

/** This comes first, since another format's keys, or a later version's, would only give misleading errors. */
function checkVersion(input: unknown): void {
  const { format, version } = Object(input);
  if (format !== 'meniscus') {
    throw new InputError('format: this is not a Meniscus scene, which is a JSON object with "format": "meniscus".');
  }
  if (Number.isInteger(version) && version > VERSION) {
    throw new InputError(
      `version: this scene has format version ${version}, which is newer than the version ${VERSION} that this ` +
        'release reads. Update Meniscus to open it.',
    );
  }
}

/** Only a shape that stands still can be replaced. One that moves has become part of the state. */
export function checkReplacements({ roles }: Model, { shapes, events = [] }: Scene): void {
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
