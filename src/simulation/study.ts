import type { Gpu } from '../../gpu/core/device.ts';
import { InputError } from '../messages/errors.ts';
import { loadModel } from '../models/registry.ts';
import { withDefaults } from '../scene/declaration.ts';
import type { Params, Scene } from '../scene/scene.ts';
import { exactSolution } from './exact.ts';
import { createSimulation } from './simulation.ts';

/** What is halved from one run to the next. */
export type Refinement = 'both' | 'grid' | 'step';

export interface Study {
  readonly refine: Refinement;
  readonly measure: string;
  /** Of the first run. Each later one goes to the same time. */
  readonly steps: number;
  readonly runs: number;
}

export interface Level {
  readonly cells?: number[];
  readonly dt?: number;
  readonly value: number;
  readonly exact?: number;
}

export interface Rung extends Level {
  /** Against the exact value or, without one, the change from the run before. */
  readonly error?: number;
  /** The power of the step or the cell by which the error has fallen since the run before. */
  readonly order?: number;
}

/** Runs a scene as it is, and then finer and finer. `report` hears how far the run in hand has come, from 0 to 1. */
export async function* runStudy(
  gpu: Gpu,
  scene: Scene,
  { refine, measure, steps, runs }: Study,
  report: (share: number) => void = () => {},
): AsyncGenerator<Level> {
  const model = await loadModel(scene.model);
  // The step must not follow the grid by itself. Other defaults may.
  const { dt } = withDefaults(model, scene.domain, scene.params);
  for (let run = 0; run < runs; run++) {
    const inSpace = refine === 'step' ? 1 : 2 ** run;
    const inTime = refine === 'grid' || dt === undefined ? 1 : 2 ** run;
    const finer = (params?: Params): Params | undefined =>
      params?.dt === undefined ? params : { ...params, dt: Number(params.dt) / inTime };
    const cells = model.meshFree ? undefined : scene.domain.cells?.map((count) => count * inSpace);
    const events = scene.events?.filter(({ step }) => step <= steps);
    const simulation = await createSimulation(gpu, {
      ...scene,
      domain: { ...scene.domain, cells },
      params: finer({ ...scene.params, ...(dt !== undefined && { dt }) }),
      events: events?.map((event) => ({ ...event, step: event.step * inTime, params: finer(event.params) })),
    });
    try {
      const exactAt = events?.length ? undefined : await exactSolution(simulation);
      const last = steps * inTime;
      for (let ending = 'stop'; ending === 'stop' && simulation.steps < last; ) {
        report(simulation.steps / last);
        ending = await simulation.run({ steps: Math.min(last, simulation.steps + Math.ceil(last / 50)) });
        if (ending === 'vanished')
          throw new InputError(`The shape vanishes by step ${Math.ceil(simulation.steps / inTime)}. Stop before that.`);
      }
      const value = (await simulation.measure())[measure];
      if (typeof value !== 'number')
        throw new InputError(`This run has no number for "${measure}". Choose another measure.`);
      const exact = exactAt?.(simulation.time).measures[measure];
      yield { cells, dt: dt === undefined ? undefined : Number(dt) / inTime, value, exact };
    } finally {
      simulation.dispose();
    }
  }
}

export function rungsOf(levels: readonly Level[]): Rung[] {
  const isExact = levels.every(({ exact }) => exact !== undefined);
  const errors = levels.map(({ value, exact }, run) => {
    const reference = isExact ? exact : levels[run - 1]?.value;
    return reference === undefined ? undefined : Math.abs(value - reference);
  });
  return levels.map((level, run) => {
    const before = errors[run - 1];
    const error = errors[run];
    return {
      ...level,
      exact: isExact ? level.exact : undefined,
      error,
      order: before && error ? Math.log2(before / error) : undefined,
    };
  });
}
