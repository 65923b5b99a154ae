import type { Curve, Simulation } from '../../src/index.ts';
import type { RunRecord, Sample } from '../store.ts';
import { hasTime, useApp } from '../store.ts';

/** A longer plot drops every other sample. */
const MOST_SAMPLES = 2000;
const MOST_OUTLINES = 40;

/** Starts the exact solution afresh from where the run is: at its start, and after an edit. */
export async function withExactSolution(simulation: Simulation, record: RunRecord): Promise<RunRecord> {
  const { model, params, time, steps, document } = simulation;
  const [outline, measures] = [await outlineOf(simulation), await simulation.measure()];
  const scene = steps === 0 && !document.events?.length ? document : undefined;
  const exact = model.exact?.({ params, dimensions: document.domain.min.length, outline, measures, scene });
  const trail = steps === 0 ? [outline] : record.trail;
  return { ...record, trail, exactAt: exact && ((now) => exact(now - time)) };
}

export async function withOutline(simulation: Simulation, record: RunRecord): Promise<RunRecord> {
  return { ...record, trail: [...record.trail, await outlineOf(simulation)].slice(-MOST_OUTLINES) };
}

/** Measures the run, and shows the result with its warnings and marks. */
export async function takeReadings(simulation: Simulation): Promise<void> {
  const { view, record } = useApp.getState();
  const { steps: step, time } = simulation;
  const sample: Sample = { step, time, measures: await simulation.measure(), exact: record.exactAt?.(time) };
  const earlier = record.samples.filter((each) => each.step < step);
  const kept = earlier.length < MOST_SAMPLES ? earlier : earlier.filter((_, index) => index % 2 === 0);
  const marks = await simulation.observe(({ run }) =>
    Promise.all(view.marks.flatMap((name) => run.marks?.[name]?.() ?? [])),
  );
  useApp.setState({ record: { ...record, samples: [...kept, sample] }, marks, warnings: await simulation.warnings() });
}

/** A run in 3D, or without time, leaves no trail. */
function outlineOf(simulation: Simulation): Promise<Curve[]> {
  return simulation.observe(async ({ run, params }) => (hasTime({ params }) && run.outline?.()) || []);
}
