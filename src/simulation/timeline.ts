import type { Epoch } from '../../gpu/ops/basic/clock.ts';
import type { Model } from '../models/core/model.ts';
import { withDefaults } from '../scene/declaration.ts';
import type { Params, Scene, SceneEvent, Stop } from '../scene/scene.ts';

/** A stretch is a run of steps with one set of parameters. */
interface Stretch {
  readonly step: number;
  readonly time: number;
  readonly params: Params;
}

/**
 * A timeline gives the parameters and the time at any step. Both follow from the scene alone, so a resumed run has the
 * same.
 */
export class Timeline {
  private readonly stretches: Stretch[];

  constructor(initial: Params, events: readonly SceneEvent[]) {
    this.stretches = [{ step: 0, time: 0, params: initial }];
    for (const { step, params } of events) {
      if (params) this.stretches.push({ step, time: this.timeAt(step), params: { ...this.paramsAt(step), ...params } });
    }
  }

  /** Returns the parameters as they are after the events of that step. */
  paramsAt(step: number): Params {
    return this.stretchAt(step).params;
  }

  timeAt(step: number): number {
    const stretch = this.stretchAt(step);
    return stretch.time + (step - stretch.step) * stepOf(stretch);
  }

  epochAt(step: number): Epoch {
    const stretch = this.stretchAt(step);
    return { time: stretch.time, steps: step - stretch.step, dt: stepOf(stretch) };
  }

  /** Returns the first step at which either limit is reached. A time between two steps is reached by the later. */
  lastStep({ steps = Number.POSITIVE_INFINITY, time }: Stop): number {
    if (time === undefined) return steps;
    const stretch = this.stretches.findLast((each) => each.time < time) ?? this.stretches[0];
    const more = (time - stretch.time) / stepOf(stretch);
    return Math.min(steps, stretch.step + Math.ceil(more * (1 - 1e-9)));
  }

  private stretchAt(step: number): Stretch {
    return this.stretches.findLast((each) => each.step <= step) ?? this.stretches[0];
  }
}

/** A model with no time of its own counts its steps. */
function stepOf({ params }: Stretch): number {
  return Number(params.dt ?? 1);
}

export function timelineOf(model: Model, { domain, params, events = [] }: Scene): Timeline {
  return new Timeline(withDefaults(model, domain, params), events);
}

/** Returns the part of a scene that decides its state at a step. */
export function pastOf({ model, domain, shapes, params, events = [] }: Scene, step: number): Partial<Scene> {
  return { model, domain, shapes, params, events: events.filter((event) => event.step <= step) };
}
