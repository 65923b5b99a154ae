import { InputError, messageOf } from '../../src/messages/errors.ts';
import { holdsScene, readFragment } from '../../src/simulation/documents/link.ts';
import { getState, setState } from '../state/store.ts';
import { fetchScene, openGalleryScene } from './files.ts';
import type { Session } from './session.ts';
import { listCards, readTabMemory, writeTabMemory } from './storage.ts';

const OPENING_SCENE = 'spiral';

/** Opens the first of these that works: the address's scene, the work that was open last, and the opening scene. */
export async function startUp(session: Session): Promise<void> {
  window.addEventListener('hashchange', () => openLink(session));
  const errors: (string | undefined)[] = [];
  for (const attempt of [openLink, restore, () => openGalleryScene(session, OPENING_SCENE)]) {
    await attempt(session);
    await new Promise<void>((resolve) => session.tasks.request('Opening', async () => resolve()));
    errors.push(getState().error);
    if (getState().simulation) break;
  }
  writeTabMemory('restoring', '');
  setState({ error: errors.find(Boolean) });
}

/**
 * Opens the scene in the address. The fragment is then taken off, so that a reload brings back the work and not the
 * link.
 */
function openLink(session: Session): void {
  const fragment = location.hash;
  const [, name] = /^#gallery=([\w-]+)$/.exec(fragment) ?? [];
  if (!name && !holdsScene(fragment)) return;
  history.replaceState(null, '', location.pathname + location.search);
  session.open(
    () =>
      (name ? fetchScene(name) : readFragment(fragment)).catch((error: unknown) => {
        throw new InputError(`The link was not opened. ${messageOf(error)}`);
      }),
    { loop: true },
  );
}

async function restore(session: Session): Promise<void> {
  const cards = await listCards().catch(() => []);
  const card = cards.find(({ id }) => id === readTabMemory('work')) ?? cards[0];
  if (!card) return;
  // A work that brings the tab down must not do so at every reload.
  if (readTabMemory('restoring'))
    return setState({ error: 'Your last work did not finish opening. It is still in the gallery.' });
  writeTabMemory('restoring', 'yes');
  session.resume(() => session.autosave.load(card.id));
}
