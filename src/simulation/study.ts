import type { Gpu } from '../../gpu/core/device.ts';
import { InputError } from '../messages/errors.ts';
import { loadModel } from '../models/registry.ts';
import { withDefaults } from '../scene/declaration.ts';
import type { Params, Scene } from '../scene/scene.ts';
import { exactSolution } from './exact.ts';
import { createSimulation, type Ending, type Simulation } from './simulation.ts';

/** The refinement says what is halved from one run to the next. */
export type Refinement = 'both' | 'grid' | 'step';

export interface Study {
  readonly refine: Refinement;
  readonly measure: string;
  /** The first run takes this many steps. Each later one goes to the same time. */
  readonly steps: number;
  readonly runs: number;
}

export interface StudyRun {
  readonly cells?: number[];
  readonly dt?: number;
  readonly value: number;
  readonly exact?: number;
}

export interface StudyRow extends StudyRun {
  /** The error is taken against the exact value or, without one, is the change from the run before. */
  readonly error?: number;
  /** The error has fallen by this power of the step or the cell size since the run before. */
  readonly order?: number;
}

/** A run reports its progress about this many times. */
const REPORTS_PER_RUN = 50;

/** Runs a scene as it is, and then finer and finer. `report` hears how far the current run has come, from 0 to 1. */
export async function* runStudy(
  gpu: Gpu,
  scene: Scene,
  { refine, measure, steps, runs }: Study,
  report: (fraction: number) => void = () => {},
): AsyncGenerator<StudyRun> {
  const model = await loadModel(scene.model);
  // The default dt is fixed here, since it must not follow the grid by itself. Other defaults may.
  const { dt } = withDefaults(model, scene.domain, scene.params);
  const params = dt === undefined ? scene.params : { ...scene.params, dt };
  const events = scene.events?.filter(({ step }) => step <= steps);
  for (let run = 0; run < runs; run++) {
    const spaceFactor = refine === 'step' ? 1 : 2 ** run;
    const timeFactor = refine === 'grid' || dt === undefined ? 1 : 2 ** run;
    const cells = model.meshFree ? undefined : scene.domain.cells?.map((count) => count * spaceFactor);
    const simulation = await createSimulation(gpu, {
      ...scene,
      domain: { ...scene.domain, cells },
      params: withShorterStep(params, timeFactor),
      events: events?.map((event) => ({
        ...event,
        step: event.step * timeFactor,
        params: withShorterStep(event.params, timeFactor),
      })),
    });
    try {
      const exactAt = events?.length ? undefined : await exactSolution(simulation);
      if ((await runReporting(simulation, steps * timeFactor, report)) === 'vanished') {
        throw new InputError(
          `The shape vanishes by step ${Math.ceil(simulation.steps / timeFactor)}. Stop before that.`,
        );
      }
      const value = (await simulation.measure())[measure];
      if (typeof value !== 'number')
        throw new InputError(`This run has no number for "${measure}". Choose another measure.`);
      const exact = exactAt?.(simulation.time).measures[measure];
      yield { cells, dt: dt === undefined ? undefined : Number(dt) / timeFactor, value, exact };
    } finally {
      simulation.dispose();
    }
  }
}

function withShorterStep(params: Params | undefined, factor: number): Params | undefined {
  return params?.dt === undefined ? params : { ...params, dt: Number(params.dt) / factor };
}

async function runReporting(
  simulation: Simulation,
  lastStep: number,
  report: (fraction: number) => void,
): Promise<Ending> {
  let ending: Ending = 'stop';
  while (ending === 'stop' && simulation.steps < lastStep) {
    report(simulation.steps / lastStep);
    ending = await simulation.run({
      steps: Math.min(lastStep, simulation.steps + Math.ceil(lastStep / REPORTS_PER_RUN)),
    });
  }
  return ending;
}

/** Adds each run's error e, and the observed order of convergence log2(e_previous / e). */
export function withErrors(runs: readonly StudyRun[]): StudyRow[] {
  const isExact = runs.every(({ exact }) => exact !== undefined);
  const errors = runs.map(({ value, exact }, run) => {
    const reference = isExact ? exact : runs[run - 1]?.value;
    return reference === undefined ? undefined : Math.abs(value - reference);
  });
  return runs.map((each, run) => {
    const before = errors[run - 1];
    const error = errors[run];
    return {
      ...each,
      exact: isExact ? each.exact : undefined,
      error,
      order: before && error ? Math.log2(before / error) : undefined,
    };
  });
}
