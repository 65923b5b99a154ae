import type { Gpu } from '../../../gpu/core/device.ts';
import { interpolantOf } from '../../geometry/samples.ts';
import type { Point } from '../../geometry/types.ts';
import { plus, type Vector } from '../../geometry/vectors.ts';
import type { Measures } from '../../models/core/measuring.ts';
import { type Scene, VERSION } from '../../scene/scene.ts';
import { createSimulation, type Simulation } from '../../simulation/simulation.ts';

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

/**
 * Makes a search for where a run's field first changes sign on a ray, which gives the distance along that. The field is
 * taken as linear between its cells.
 */
export async function crossingsOf(
  simulation: Simulation,
  name: string,
): Promise<(from: Vector, direction: Vector) => number> {
  const field = await simulation.field(name);
  const valueAt = interpolantOf(field, field);
  const stride = (field.max[0] - field.min[0]) / field.cells[0] / 16;
  return (from, direction) => {
    const along = (length: number): number => valueAt(plus(from, direction, length / Math.hypot(...direction)));
    for (let length = 0; length < 32 * stride * Math.max(...field.cells); length += stride) {
      const here = along(length);
      const next = along(length + stride);
      if (here < 0 !== next < 0) return length + (stride * here) / (here - next);
    }
    return Number.NaN;
  };
}
