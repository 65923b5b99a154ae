import { createStore, delMany, get, getMany, keys, setMany, type UseStore } from 'idb-keyval';
import { type Params, parseScene, type Scene } from '../../src/index.ts';
import { InputError } from '../../src/messages/errors.ts';
import { loadModel } from '../../src/models/registry.ts';
import { withDefaults } from '../../src/scene/declaration.ts';
import { isSame } from '../../src/scene/same.ts';
import { Saved } from '../../src/scene/state.ts';
import { EMPTY_RECORD, type Sample } from '../playback/record.ts';
import type { Moment } from './history.ts';

/** A card holds what the gallery shows of a stored work. */
export interface Card {
  readonly id: string;
  readonly title: string;
  readonly model: string;
  readonly steps: number;
  /** The time is in milliseconds since 1970. */
  readonly savedAt: number;
  readonly thumbnail?: Blob;
}

/** The browser stores a moment in this form. Later releases must read this, so only add to it. */
interface Stored {
  readonly scene: Scene;
  readonly start: Scene;
  /** These are all the parameters at step 0, as the release that stored them had them. */
  readonly params: Params;
  readonly state?: { step: number; values: Saved['values']; arrays: Saved['arrays'] };
  readonly samples: readonly Sample[];
  readonly loop: boolean;
}

/** A scene that has only been watched is stored under this one name. */
export const WATCHED = 'watched';

let opened: UseStore | undefined;

function store(): UseStore {
  opened ??= createStore('meniscus', 'works');
  return opened;
}

/** Lists the stored works, with the latest first. */
export async function listCards(): Promise<Card[]> {
  const names = (await keys<string>(store())).filter((key) => key.startsWith('card/'));
  return (await getMany<Card>(names, store()))
    .filter((card) => card !== undefined)
    .sort((a, b) => b.savedAt - a.savedAt);
}

export function readCard(id: string): Promise<Card | undefined> {
  return get(`card/${id}`, store());
}

export async function writeWork(card: Card, moment: Moment, loop: boolean): Promise<void> {
  const { scene, start, interventions, title, compare, checkpoint, record } = moment;
  const stored: Stored = {
    scene: { ...scene, title, compare: [...compare] },
    start: interventions?.at(-1)?.start ?? start,
    params: withDefaults(await loadModel(scene.model), scene.domain, scene.params),
    state: checkpoint && !loop ? { step: checkpoint.step, ...checkpoint.saved } : undefined,
    samples: loop ? [] : (record?.samples ?? []),
    loop,
  };
  await setMany(
    [
      [`card/${card.id}`, card],
      [`work/${card.id}`, stored],
    ],
    store(),
  );
}

export async function readWork(id: string): Promise<Moment & { loop: boolean }> {
  const stored = await get<Stored>(`work/${id}`, store());
  if (!stored) throw new InputError('This work has been deleted, perhaps in another tab.');
  const { state, samples, loop } = stored;
  const { compare = [], ...scene } = await parseScene(stored.scene);
  const today = withDefaults(await loadModel(scene.model), scene.domain, scene.params);
  const outdated = Object.entries(stored.params).filter(([name, value]) => !isSame(today[name], value));
  return {
    work: id === WATCHED ? undefined : id,
    scene: { ...scene, params: { ...scene.params, ...Object.fromEntries(outdated) } },
    start: await parseScene(stored.start),
    title: scene.title ?? '',
    compare: compare as Moment['compare'],
    checkpoint: state && { step: state.step, saved: new Saved(state.values, state.arrays) },
    record: { ...EMPTY_RECORD, samples },
    loop,
  };
}

export function deleteWork(id: string): Promise<void> {
  return delMany([`card/${id}`, `work/${id}`], store());
}

type TabKey = 'work' | 'restoring';

/** Reads what this tab has kept across a reload. */
export function readTabMemory(key: TabKey): string | undefined {
  try {
    return sessionStorage.getItem(`meniscus/${key}`) || undefined;
  } catch {
    return undefined;
  }
}

export function writeTabMemory(key: TabKey, value: string): void {
  try {
    sessionStorage.setItem(`meniscus/${key}`, value);
  } catch {
    // A browser that blocks this has no stored work either, so there is nothing to remember.
  }
}
