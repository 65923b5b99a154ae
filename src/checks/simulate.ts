import type { Gpu } from '../../gpu/core/device.ts';
import type { Point } from '../../gpu/ops/panels.ts';
import type { Measures } from '../models/model.ts';
import { type Scene, VERSION } from '../scene/scene.ts';
import { createSimulation, type Simulation } from '../simulation/simulation.ts';

export type Setup = Omit<Scene, 'format' | 'version'>;

/** Starts a scene as any program would, and disposes of it after use. */
export async function simulate<Result>(
  gpu: Gpu,
  setup: Setup,
  use: (simulation: Simulation) => Promise<Result>,
): Promise<Result> {
  const simulation = await createSimulation(gpu, { format: 'meniscus', version: VERSION, ...setup });
  try {
    return await use(simulation);
  } finally {
    simulation.dispose();
  }
}

/** The measures at each of the given steps, which must be in order. */
export function measuresAt(gpu: Gpu, setup: Setup, steps: readonly number[]): Promise<Measures[]> {
  return simulate(gpu, setup, async (simulation) => {
    const measures: Measures[] = [];
    for (const step of steps) {
      await simulation.step(step - simulation.steps);
      measures.push(await simulation.measure());
    }
    return measures;
  });
}

/** The steps 0 to `last`. */
export function everyStep(last: number): number[] {
  return Array.from({ length: last + 1 }, (_, step) => step);
}

/** `count` points of a curve r(angle) about the origin. */
export function polar(count: number, radius: (angle: number) => number): Point[] {
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    return [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle)];
  });
}

export function radiusOfDisc(area: number): number {
  return Math.sqrt(area / Math.PI);
}
