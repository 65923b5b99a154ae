import type { Scene } from '../../src/index.ts';
import type { Rival, SceneEvent } from '../../src/scene/scene.ts';
import { bytesOf, type Checkpoint } from '../../src/simulation/checkpoints.ts';
import type { RunRecord } from '../playback/record.ts';

/** An intervention is an event that the user made. Its `start` has this and all earlier ones folded in. */
export interface Intervention {
  readonly step: number;
  readonly event?: SceneEvent;
  readonly start: Scene;
}

/** A moment holds everything that is needed to come back to a state of the work. */
export interface Moment {
  /** The work is stored under this name, once it has been changed. */
  readonly work?: string;
  readonly scene: Scene;
  /** This is what reset goes back to, before any of the `interventions`. */
  readonly start: Scene;
  readonly interventions?: readonly Intervention[];
  readonly title: string;
  readonly compare: readonly Required<Rival>[];
  /** Without a checkpoint, the moment is at step 0. */
  readonly checkpoint?: Checkpoint;
  readonly record?: RunRecord;
}

const MAX_MOMENTS = 200;
const MAX_BYTES = 256 * 2 ** 20;

/** The history holds the undo and redo stacks. The oldest moments go when their states no longer fit the budget. */
export class History {
  readonly past: Moment[] = [];
  readonly future: Moment[] = [];

  /** Notes the moment before a change. */
  remember(moment: Moment): void {
    this.past.push(moment);
    this.future.length = 0;
    while (this.past.length > MAX_MOMENTS || (this.past.length > 1 && this.bytes() > MAX_BYTES)) this.past.shift();
  }

  private bytes(): number {
    return this.past.reduce((sum, { checkpoint }) => sum + (checkpoint ? bytesOf(checkpoint) : 0), 0);
  }
}
