import { isSame } from '../scene/same.ts';
import type { Scene } from '../scene/scene.ts';
import type { Saved } from '../scene/state.ts';
import { pastOf } from './timeline.ts';

/** A checkpoint is a moment of a run, kept in memory. */
export interface Checkpoint {
  readonly step: number;
  readonly saved: Saved;
}

/** This is the part of a simulation that checkpoints are taken from. */
interface Checkpointable {
  readonly document: Scene;
  checkpoint(): Promise<Checkpoint>;
}

/** The checkpoints of one run may take this many bytes. The latest checkpoint is kept even if it alone is larger. */
const CHECKPOINT_BYTES = 128 * 2 ** 20;
const MAX_CHECKPOINTS = 200;
/** A checkpoint is due after this many milliseconds of stepping, and takes at most a tenth of the time. */
const MIN_WORK = 250;
const WORK_PER_COST = 10;

export function bytesOf({ saved }: Checkpoint): number {
  return Object.values(saved.arrays).reduce((sum, array) => sum + array.byteLength, 0);
}

/**
 * Checkpoints are moments of a run from which any other can be reached by replay. Each holds for any scene with the
 * same past.
 */
export class Checkpoints {
  /** These are in order of their steps. */
  private kept: (Checkpoint & { readonly scene: Scene })[] = [];
  private workUntilDue = MIN_WORK;

  constructor(private readonly budget = CHECKPOINT_BYTES) {}

  get bytes(): number {
    return this.kept.reduce((sum, checkpoint) => sum + bytesOf(checkpoint), 0);
  }

  /** Returns the latest checkpoint from which a scene can be run to a step. With none, it is run from its start. */
  before(scene: Scene, step: number): Checkpoint | undefined {
    return this.kept.findLast(
      (each) => each.step <= step && isSame(pastOf(each.scene, each.step), pastOf(scene, each.step)),
    );
  }

  /** Counts time spent on steps, and takes a checkpoint when enough would be lost without. */
  async afterWork(simulation: Checkpointable, milliseconds: number): Promise<void> {
    this.workUntilDue -= milliseconds;
    if (this.workUntilDue > 0) return;
    const start = performance.now();
    this.add(simulation.document, await simulation.checkpoint());
    this.workUntilDue = Math.max(MIN_WORK, WORK_PER_COST * (performance.now() - start));
  }

  /**
   * Adds a checkpoint. Over the budget, the one that leaves the shortest gap is dropped, so that the rest stay evenly
   * spread.
   */
  add(scene: Scene, checkpoint: Checkpoint): void {
    const others = this.kept.filter(
      (each) => each.step !== checkpoint.step && isSame(pastOf(each.scene, each.step), pastOf(scene, each.step)),
    );
    this.kept = [...others, { ...checkpoint, scene }].sort((a, b) => a.step - b.step);
    while (this.kept.length > MAX_CHECKPOINTS || (this.kept.length > 1 && this.bytes > this.budget)) {
      const gaps = this.kept.slice(1).map(({ step }, index) => step - (this.kept[index - 1]?.step ?? 0));
      this.kept.splice(gaps.indexOf(Math.min(...gaps)), 1);
    }
  }
}
