import type { Gpu } from '../../../gpu/core/device.ts';
import { interpolantOf } from '../../geometry/samples.ts';
import type { Point } from '../../geometry/types.ts';
import { plus, type Vector } from '../../geometry/vectors.ts';
import { flatten, type Measures } from '../../models/core/measuring.ts';
import { type Params, type Scene, type Shape, VERSION } from '../../scene/scene.ts';
import { createSimulation, type Simulation } from '../../simulation/simulation.ts';

/** A setup is a scene without its format and version. */
export type Setup = Omit<Scene, 'format' | 'version'>;

/** Makes a scene whose unit of length is the side of a cell. */
export function inCells(model: string, cells: number[], shapes: Shape[], params: Params): Setup {
  return { model, domain: { min: cells.map(() => 0), max: cells, cells }, shapes, params };
}

export function periodic(setup: Setup): Setup {
  return { ...setup, domain: { ...setup.domain, boundary: 'periodic' } };
}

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

/** Gives the measures at each of the given steps, which must be in order. */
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

/** Holds the measures of one step as plain numbers. */
export type Scalars = Record<string, number>;

export async function scalarsOf(simulation: Simulation): Promise<Scalars> {
  return flatten(await simulation.measure());
}

/** Gives the measures after so many steps. */
export async function scalarsAfter(gpu: Gpu, setup: Setup, steps: number): Promise<Scalars> {
  const [measures] = await measuresAt(gpu, setup, [steps]);
  return flatten(measures);
}

/** Gives the measures after each step, from step 0 to `lastStep` or to where the run ends by itself. */
export function historyOf(gpu: Gpu, setup: Setup, lastStep: number): Promise<Scalars[]> {
  return simulate(gpu, setup, async (simulation) => {
    const history = [await scalarsOf(simulation)];
    while (simulation.steps < lastStep) {
      const ended = await simulation.run({ steps: simulation.steps + 1 });
      history.push(await scalarsOf(simulation));
      if (ended !== 'stop') break;
    }
    return history;
  });
}

/** Gives the points of all the curves of a run's outline. */
export async function outlinePoints(simulation: Simulation): Promise<Point[]> {
  return (await simulation.outline()).flatMap(({ points }) => points);
}

/** Lists the steps from 0 to `last`. */
export function everyStep(last: number): number[] {
  return Array.from({ length: last + 1 }, (_, step) => step);
}

/** Gives `count` points of the curve r(angle) about the origin. */
export function polar(count: number, radius: (angle: number) => number): Point[] {
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    return [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle)];
  });
}

export function radiusOfBall(volume: number): number {
  return Math.cbrt((3 * volume) / (4 * Math.PI));
}

export function radiusOfDisc(area: number): number {
  return Math.sqrt(area / Math.PI);
}

/**
 * Gives a function that finds how far along a ray a field of the run first changes sign, or NaN if it never does. The
 * field is interpolated linearly between its cells.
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
