import { InputError, messageOf } from '../../messages/errors.ts';
import { quote, suggest } from '../../messages/wording.ts';
import type { Model } from '../../models/core/model.ts';
import { loadModel } from '../../models/registry.ts';
import { checkCounts } from '../../scene/limits.ts';
import { type Domain, type Feed, type Scene, VERSION } from '../../scene/scene.ts';
import { parseAgainst } from '../../scene/schema/parse.ts';
import { editSchema, SCENE_KEYS } from '../../scene/schema/scene.ts';
import { strict, validate } from '../../scene/schema/validate.ts';

/**
 * Checks a scene or a snapshot, and returns a copy with its boundary filled in and its events in order.
 * It needs no GPU. A fault is an `InputError` whose message starts with the path of the field.
 */
export async function parseScene(input: unknown): Promise<Scene> {
  checkVersion(input);
  checkCounts(input);
  const model = await loadModel(validate(strict(SCENE_KEYS), input).model);
  const scene = parseAgainst(model, input);
  const { domain } = scene;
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
        `${path}.${key}: ${quote(name)} is not valid here. ${known.length > 0 ? suggest(name, known) : 'This model has none that would be.'}`,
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
