import type { Gpu } from '../../../gpu/core/device.ts';
import { type Setup, simulate } from '../../checks/simulate.ts';
import type { Axis, Params, Shape } from '../../scene/scene.ts';
import { flatten } from '../model.ts';

/** A scene without its model. */
export type Beam = Omit<Setup, 'model'>;

export function support(min: number[], max: number[], fix?: Axis[]): Shape {
  return { type: 'box', min, max, role: 'support', fix };
}

export function load(min: number[], max: number[], force: number[]): Shape {
  return { type: 'box', min, max, role: 'load', force };
}

/** With elements 1 across. */
export function inElements(cells: number[], shapes: Shape[]): Beam {
  return { domain: { min: cells.map(() => 0), max: cells, cells }, shapes };
}

/** Half of the Messerschmitt-Bölkow-Blohm beam. */
export function mbbBeam(length: number, height: number): Beam {
  return inElements(
    [length, height],
    [
      support([0, 0], [0, height], ['x']),
      support([length, 0], [length, 0], ['y']),
      load([0, height], [0, height], [0, -1]),
    ],
  );
}

/** In 2D it is loaded at the middle of its end, and in 3D along that end's edge y = 0. */
export function cantilever(...cells: number[]): Beam {
  const [length, height, depth] = cells;
  const pull = depth
    ? load([length, 0, 0], [length, 0, depth], [0, -1, 0])
    : load([length, height / 2], [length, height / 2], [0, -1]);
  return inElements(cells, [
    support(
      cells.map(() => 0),
      cells.with(0, 0),
    ),
    pull,
  ]);
}

/** In the unit square, on one mesh of trapezoids that are mitred on the diagonal. */
export const L_BRACKET: Beam = {
  domain: { min: [0, 0], max: [1, 1], cells: [128, 32] },
  shapes: [support([0, 1], [0.4, 1]), load([1, 0.15], [1, 0.25], [0, -1])],
  params: { mesh: ['0.4*(1 - y) + max(0, 2*x - 1)*(0.6 + 0.4*y)', '0.4*(1 - y) + max(0, 1 - 2*x)*(0.6 + 0.4*y)'] },
};

export function setupOf(model: string, beam: Beam, params: Params = {}, shapes: Shape[] = []): Setup {
  return { ...beam, model, params: { ...beam.params, ...params }, shapes: [...(beam.shapes ?? []), ...shapes] };
}

/** The measures after each step, from step 0, up to the last or to where the run ends by itself. */
export function historyOf(gpu: Gpu, setup: Setup, last: number): Promise<Record<string, number>[]> {
  return simulate(gpu, setup, async (simulation) => {
    const history = [flatten(await simulation.measure())];
    for (let ended = 'stop'; ended === 'stop' && simulation.steps < last; ) {
      ended = await simulation.run({ steps: simulation.steps + 1 });
      history.push(flatten(await simulation.measure()));
    }
    return history;
  });
}
