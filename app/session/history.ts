import type { Scene } from '../../src/index.ts';
import type { Checkpoint } from '../../src/simulation/simulation.ts';
import type { RunRecord } from '../store.ts';

/** Everything needed to come back to a moment. */
export interface Moment {
  readonly scene: Scene;
  /** What reset goes back to. */
  readonly start: Scene;
  readonly title: string;
  /** Unset to come back to step 0. */
  readonly checkpoint?: Checkpoint;
  readonly record?: RunRecord;
}

const MOST_MOMENTS = 200;
const MOST_BYTES = 256 * 2 ** 20;

/** The undo and redo stacks. The oldest moments go when their states no longer fit the budget. */
export class History {
  readonly past: Moment[] = [];
  readonly future: Moment[] = [];

  /** Notes the moment before a change. */
  remember(moment: Moment): void {
    this.past.push(moment);
    this.future.length = 0;
    while (this.past.length > MOST_MOMENTS || (this.past.length > 1 && this.bytes() > MOST_BYTES)) this.past.shift();
  }

  private bytes(): number {
    const arrays = this.past.flatMap(({ checkpoint }) => Object.values(checkpoint?.saved.arrays ?? {}));
    return arrays.reduce((sum, array) => sum + array.byteLength, 0);
  }
}
