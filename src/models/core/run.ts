import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import type { Task } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import type { Epoch } from '../../../gpu/ops/basic/clock.ts';
import type { Domain } from '../../scene/scene.ts';
import type { Drawing } from '../../scene/shapes/drawing.ts';
import type { Exporting } from './exporting.ts';
import type { Measuring } from './measuring.ts';
import type { State } from './state/state.ts';
import type { Viewing } from './viewing.ts';

/** What a model is built from. It is built at the start of a scene, from a snapshot, and again after every edit. */
export interface BuildContext<Values> {
  /** Owns all that the run allocates. */
  readonly scope: Scope;
  readonly domain: Domain;
  readonly params: Values;
  /** The model declares here what it carries from step to step, and gets back what was restored. */
  readonly state: State;
  /** The shapes to paint now, over the restored state: all of them at the start, and an edit's own after that. */
  readonly drawing: Drawing;
  /** All the shapes so far, `drawing` included. Roles that stand still are made from these. */
  readonly drawn: Drawing;
  /** Whether the edit has replaced or removed one of the shapes that stand still. */
  readonly replaces: boolean;
  /** The time at which the run is built, and its time step. */
  readonly epoch: Epoch;
  /** The `Progress` of shaders/lib/progress.wgsl, through which kernels report the run's end or a fault. */
  readonly progress: DeviceBuffer;
}

/** A model's algorithm, and the ways in which it can end. */
export interface Stepping {
  /** One step. It allocates nothing, and only its loops and host passes read back. */
  readonly step: readonly Task[];
  /** If the drawing lacks something without which no step can be taken, this is the error message that says so. */
  readonly lacks?: string;
  /** Whether there is nothing to move, so that the run has vanished before its first step. */
  readonly empty?: boolean;
  /** Whether the run had converged already when its snapshot was taken. */
  readonly settled?: boolean;
  /** The message for each code that the model's kernels pass to `raiseFault`. */
  readonly faults?: Readonly<Record<number, string>>;
  /** Whether a fault only stops the steps, and leaves the run as it was after the last good one. */
  readonly outlivesFaults?: boolean;
}

/** A model on the GPU, for one set of parameters. */
export interface Run {
  readonly stepping: Stepping;
  readonly measuring: Measuring;
  readonly viewing: Viewing;
  readonly exporting: Exporting;
}
