import type { Curve } from '../geometry/types.ts';
import type { Exact } from '../models/core/model.ts';
import type { Simulation } from './simulation.ts';

/** Returns what theory says of a run from where it is now, by the time on its clock. */
export async function exactSolution(simulation: Simulation): Promise<((time: number) => Exact) | undefined> {
  const { model, params, time, steps, document } = simulation;
  if (!model.exact) return undefined;
  const outline = await outlineInTime(simulation);
  const measures = await simulation.measure();
  const scene = steps === 0 && !document.events?.some(({ step }) => step === 0) ? document : undefined;
  const exact = model.exact({ params, dimensions: document.domain.min.length, outline, measures, scene });
  return exact && ((now) => exact(now - time));
}

/** Returns the outline, unless the run is in 3D or has no time. */
export function outlineInTime(simulation: Simulation): Promise<Curve[]> {
  return simulation.observe(async ({ run, params }) => ('dt' in params && run.exporting.outline?.()) || []);
}
