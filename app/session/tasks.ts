import { messageOf } from '../../src/messages/errors.ts';
import { getState, setState } from '../state/store.ts';

/** Work on a lost device can fail a moment before the loss is reported. */
const LOSS_MILLISECONDS = 30;

/** Shows an error, unless the device is lost, which is mended and reported by itself. */
export async function showFailure(error: unknown, { pauses = false } = {}): Promise<void> {
  const { gpu } = getState();
  await new Promise((resolve) => setTimeout(resolve, LOSS_MILLISECONDS));
  if (gpu?.isLost) return;
  setState({ error: messageOf(error) });
  if (pauses) setState({ playing: false });
}

/** Runs tasks one at a time. One that fails shows its message. */
export class Tasks {
  private last: Promise<void> = Promise.resolve();
  private current: AbortController | undefined;

  /** `onFailure` is called after a task has failed or was cancelled. */
  constructor(private readonly onFailure: () => void) {}

  get isCancelled(): boolean {
    return this.current?.signal.aborted ?? false;
  }

  /** Queues a task that the user asked for. The app is busy until it is done, and offers to cancel it. */
  request(label: string, task: () => Promise<void>): void {
    setState({ waiting: getState().waiting + 1 });
    this.last = this.last.then(async () => {
      const cancelling = new AbortController();
      this.current = cancelling;
      setState({ progress: { label, cancel: () => cancelling.abort() } });
      await task().catch(async (error: unknown) => {
        if (error !== cancelling.signal.reason) await showFailure(error);
        this.onFailure();
      });
      this.current = undefined;
      setState({ waiting: getState().waiting - 1, progress: undefined });
    });
  }

  /** Queues a frame of the clock. Its failure pauses the run. */
  frame(task: () => Promise<void>): Promise<void> {
    this.last = this.last.then(task).catch(async (error: unknown) => {
      await showFailure(error, { pauses: true });
      this.onFailure();
    });
    return this.last;
  }

  /** Shows how far the request in hand has come, and says whether it is to go on. */
  report(fraction: number): boolean {
    const { progress } = getState();
    if (progress) setState({ progress: { ...progress, fraction } });
    return !this.isCancelled;
  }

  stopIfCancelled(): void {
    this.current?.signal.throwIfAborted();
  }

  /** Waits for something that cannot be stopped. On cancelling it is left to finish, and then freed. */
  orCancel<Made extends { dispose(): void }>(making: Promise<Made>): Promise<Made> {
    const signal = this.current?.signal;
    return new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason));
      making.then((made) => {
        if (!signal?.aborted) return resolve(made);
        made.dispose();
        reject(signal.reason);
      }, reject);
    });
  }
}
