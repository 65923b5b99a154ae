import { getState, setState } from '../state/store.ts';
import type { Moment } from './history.ts';
import { readCard, readWork, WATCHED, writeTabMemory, writeWork } from './storage.ts';
import type { Workspace } from './workspace.ts';

/** During a run, saving waits this long, and takes at most a twentieth of the time. */
const MIN_WAIT_MILLISECONDS = 5000;
const WAIT_PER_COST = 20;

/** Keeps the open work in the browser's storage. */
export class Autosave {
  /** This is when each work was last stored, as far as this tab knows. */
  private readonly known = new Map<string, number | undefined>();
  private due = 0;
  private hasFailed = false;

  constructor(private readonly workspace: Workspace) {}

  async load(id: string): Promise<Moment & { loop: boolean }> {
    this.known.set(id, (await readCard(id))?.savedAt);
    return readWork(id);
  }

  /** `keeps` gives a scene that was only watched a place of its own. A failure is reported once, and stops nothing. */
  async save({ keeps = false, thumbnail }: { keeps?: boolean; thumbnail?: Blob } = {}): Promise<void> {
    const start = performance.now();
    if (keeps) this.workspace.work ??= crypto.randomUUID();
    try {
      await this.write(thumbnail);
      this.hasFailed = false;
    } catch (error) {
      const cause =
        error instanceof DOMException && error.name === 'QuotaExceededError'
          ? 'its storage is full. Delete old work in the gallery'
          : 'it blocks storage for this site. Allow site data';
      if (!this.hasFailed) setState({ error: `This browser cannot keep your work: ${cause}, or export a snapshot.` });
      this.hasFailed = true;
    }
    this.due = performance.now() + Math.max(MIN_WAIT_MILLISECONDS, WAIT_PER_COST * (performance.now() - start));
  }

  /** Saves after a frame, if enough time has passed. A run that has just stopped is always saved. */
  async saveIfDue(): Promise<void> {
    const { looping, playing, ended } = getState();
    if (!looping && (!playing || ended || performance.now() > this.due)) await this.save();
  }

  /** Saves a work that another may be about to replace, with its picture for the gallery. */
  async leave(): Promise<void> {
    if (!this.workspace.work) return;
    const { thumbnailOf } = await import('../picture/still.ts');
    await this.save({ thumbnail: await thumbnailOf(getState()).catch(() => undefined) });
  }

  private async write(thumbnail?: Blob): Promise<void> {
    const moment = await this.workspace.moment();
    // What a lost device leaves must not replace what was stored.
    if (!moment || getState().gpu?.isLost) return;
    let id = moment.work ?? WATCHED;
    const old = await readCard(id);
    if (moment.work && old && old.savedAt !== this.known.get(id)) {
      // Another tab has it open too, so this one goes on with a copy.
      id = crypto.randomUUID();
      this.workspace.work = id;
    }
    const { title, scene, checkpoint } = moment;
    const card = {
      id,
      title,
      model: scene.model,
      steps: checkpoint?.step ?? 0,
      savedAt: Date.now(),
      thumbnail: thumbnail ?? old?.thumbnail,
    };
    await writeWork(card, moment, getState().looping);
    this.known.set(id, card.savedAt);
    writeTabMemory('work', id);
  }
}
