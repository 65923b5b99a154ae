import type { Scene, Simulation } from '../../src/index.ts';
import { LOOP_PAUSE_MILLISECONDS } from '../playback/pacer.ts';
import { getState, setState } from '../state/store.ts';
import type { Tasks } from './tasks.ts';
import type { Workspace } from './workspace.ts';

/** The player is the app's clock. It runs only while there is something to move. */
export class Player {
  private ticking = false;

  /** `afterFrame` is part of each frame's task, and `drawn` is waited for between frames. */
  constructor(
    private readonly workspace: Workspace,
    private readonly tasks: Tasks,
    private readonly afterFrame: () => Promise<void>,
    private readonly drawn: () => Promise<unknown>,
  ) {}

  setPlaying(playing: boolean): void {
    setState({ playing });
    this.workspace.pacer.resume();
    void this.tick();
  }

  /** Starts the loop of frames, unless it is running already. */
  async tick(): Promise<void> {
    if (this.ticking) return;
    this.ticking = true;
    while (
      getState().playing &&
      !getState().lacks &&
      !getState().gpu?.isLost &&
      (!getState().ended || getState().looping)
    ) {
      await this.tasks.frame(() => this.frame());
      await Promise.all([this.drawn(), new Promise(requestAnimationFrame)]);
    }
    this.ticking = false;
  }

  private async frame(): Promise<void> {
    const { simulation, playing, looping, ended, pace, lacks } = getState();
    if (!simulation || !playing || lacks) return;
    const last = lastStep(simulation);
    if (looping && (ended || simulation.steps >= last)) {
      await new Promise((resolve) => setTimeout(resolve, LOOP_PAUSE_MILLISECONDS));
      if (getState().looping) await this.workspace.enterAtStart(getState().start as Scene);
      return;
    }
    const next = Math.min(last, simulation.steps + this.workspace.pacer.stepsDue(simulation, pace));
    if (next === simulation.steps) return;
    await this.workspace.advance(next, { mustMeasure: next === last });
    if (simulation.steps === last && !getState().looping) setState({ playing: false });
    await this.afterFrame();
  }
}

/** A scene pauses at its stop. Played again, or once painted on, it goes on without one. */
function lastStep(simulation: Simulation): number {
  const last = simulation.lastStep(getState().start?.stop ?? {});
  return last > simulation.steps || getState().looping ? last : Number.POSITIVE_INFINITY;
}
