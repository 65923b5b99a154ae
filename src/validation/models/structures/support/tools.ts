import type { Gpu } from '../../../../../gpu/core/device.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import type { Axis, Params, Shape } from '../../../../scene/scene.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';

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

/** Bars of this width at this period, and along the far sides. The rest is void. */
export function lattice(beam: Beam, period: number, width: number): Beam {
  const { cells = [] } = beam.domain;
  const gaps = cells.map((count) =>
    Array.from({ length: count / period + 1 }, (_, gap) => [
      gap * period + width,
      Math.min((gap + 1) * period, count - width),
    ]).filter(([from, to]) => from < to),
  );
  // In 3D an element is void unless two of its indices are on a bar, so the voids are tunnels along each axis.
  const tunnels = cells.length === 2 ? [gaps] : cells.map((count, axis) => gaps.with(axis, [[0, count]]));
  const voids = tunnels.flatMap((spans) =>
    spans
      .reduce((boxes: number[][][], along) => boxes.flatMap((box) => along.map((span) => [...box, span])), [[]])
      .map(
        (box): Shape => ({ type: 'box', min: box.map(([from]) => from), max: box.map(([, to]) => to), role: 'void' }),
      ),
  );
  return { ...beam, shapes: [...(beam.shapes ?? []), ...voids] };
}

/** Clamped at x = 0, and pushed along its length by a force of 1 on the far side. */
export function strut(cells: number[], h = 1): Beam {
  const min = cells.map(() => 0);
  const max = cells.map((count) => count * h);
  return {
    domain: { min, max, cells },
    shapes: [support(min, max.with(0, 0)), load(min.with(0, max[0]), max, min.with(0, -1))],
  };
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

/** The column of Ferrari, Sigmund and Guest (2021), with so many elements along it. The load is on a solid pad. */
export function column(length: number): Beam {
  const [depth, width] = length > 240 ? [10 / 240, 20 / 240] : [3 / 60, 6 / 60];
  return {
    domain: { min: [0, 0], max: [2, 1], cells: [length, length / 2] },
    shapes: [
      support([0, 0], [0, 1]),
      load([2, 14 / 30], [2, 16 / 30], [-1e-3, 0]),
      { type: 'box', min: [2 - depth, (1 - width) / 2], max: [2, (1 + width) / 2], role: 'solid' },
    ],
  };
}

export const SMALL_COLUMN_STAGES: Params[] = [
  { problem: 'lightest', filterRadius: 2 / 60, iterations: 150, sharpness: [2, 12, 60, 20, 2] },
  { problem: 'stablest', volumeFraction: 0.25, iterations: 400, sharpness: [6, 6, 400, 25, 2] },
];
