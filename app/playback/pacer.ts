import type { Simulation } from '../../src/index.ts';

/** A scene with a stop takes about this long, on a GPU that can keep up. */
const SCENE_SECONDS = 12;
const DEFAULT_STEPS_PER_SECOND = 60;
/** This is the time that the steps of one frame may take. */
const FRAME_MILLISECONDS = { software: 60, hardware: 9 };
/** This is how long the end of a looping scene stays on screen. */
export const LOOP_PAUSE_MILLISECONDS = 900;
/** Measuring takes no more than this fraction of the time. */
const MEASURING_SHARE = 0.2;

/** Decides how many steps each frame takes, and when to measure. */
export class Pacer {
  /** The paced run may take this fraction of a frame's time. The rest goes to its rivals. */
  fraction = 1;
  /** At a pace of 1, the run takes this many steps a second. */
  private naturalRate = DEFAULT_STEPS_PER_SECOND;
  private stepsOwed = 0;
  private lastFrame = 0;
  private nextReading = 0;
  private recent: { at: number; steps: number }[] = [];

  /** Returns the steps of a whole scene. */
  get length(): number {
    return Math.round(this.naturalRate * SCENE_SECONDS);
  }

  adopt(simulation: Simulation): void {
    const length = simulation.lastStep(simulation.document.stop ?? {});
    const perSecond = Number.isFinite(length) ? length / SCENE_SECONDS : DEFAULT_STEPS_PER_SECOND;
    this.naturalRate = Math.min(Math.max(perSecond, 3), 1000);
  }

  /** Forgets the time spent paused. */
  resume(): void {
    this.lastFrame = performance.now();
    this.stepsOwed = 1;
    this.recent = [];
  }

  /**
   * Returns the steps that are due now, and that fit in a frame. Time that the GPU could not keep up with is let go.
   */
  stepsDue(simulation: Simulation, pace: number): number {
    const now = performance.now();
    const fit = simulation.current.program.runsWithin(
      this.fraction * FRAME_MILLISECONDS[simulation.gpu.software ? 'software' : 'hardware'],
    );
    this.stepsOwed = Math.min(
      fit,
      this.stepsOwed + (pace * this.naturalRate * Math.max(now - this.lastFrame, 1e-3)) / 1000,
    );
    this.lastFrame = now;
    const due = Math.floor(this.stepsOwed);
    this.stepsOwed -= due;
    return due;
  }

  /** Returns the steps per second over the last two seconds, now that the run is at `steps`. */
  rate(steps: number): number {
    const at = performance.now();
    this.recent = [
      ...this.recent.filter((each, index, all) => at - each.at < 2000 || index === all.length - 1),
      { at, steps },
    ];
    const [first] = this.recent;
    return at > first.at ? (1000 * (steps - first.steps)) / (at - first.at) : 0;
  }

  async measureIfDue(measure: () => Promise<void>): Promise<void> {
    const start = performance.now();
    if (start < this.nextReading) return;
    await measure();
    this.nextReading = start + Math.max(60, (performance.now() - start) / MEASURING_SHARE);
  }
}
