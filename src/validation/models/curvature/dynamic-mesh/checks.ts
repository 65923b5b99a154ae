import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative } from '../../../support/reading.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';

/** Mirrored in both axes, with the paper's usual mesh and layer, unless told otherwise. */
function quadrant(max: number[], shapes: Shape[], params: Params, h = 0.1, min = [0, 0]): Setup {
  const domain = { min, max, cells: max.map((end, axis) => Math.round((end - min[axis]) / h)) };
  return {
    model: 'dynamic-mesh',
    domain,
    shapes,
    params: { across: 'mirror', along: 'mirror', width: 0.28, dt: 0.01, ...params },
  };
}

const disc = (x: number, y: number, radius: number): Shape => ({ type: 'ball', center: [x, y], radius });
const frontPoints = async (simulation: Simulation): Promise<number[][]> =>
  (await simulation.outline()).flatMap(({ points }) => points);
const BEYOND_THE_DISC: Shape = { type: 'formula', inside: '1 - hypot(x, y)', role: 'solid' };

function frontAt(gpu: Gpu, setup: Setup, time: number): Promise<number[][]> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.run({ time });
    return frontPoints(simulation);
  });
}

function circle(h: number, params: Params = {}): Setup {
  return quadrant(
    [2, 2],
    [disc(0, 0, 1)],
    { density: 'max(0.1, hypot(x, y))', width: 1.5 * h * Math.abs(Math.log(h)), ...params },
    h,
  );
}

/** The worst distance from the exact circle up to a time, and the work that it takes until `end` or it is gone. */
function followCircle(
  gpu: Gpu,
  setup: Setup,
  time: number,
  end = time,
): Promise<{ error: number; meanNodes: number; stepRatio: number }> {
  return simulate(gpu, setup, async (simulation) => {
    let error = 0;
    let nodes = 0;
    let weights = 0;
    let longest = 0;
    let shortest = 1;
    while (simulation.time < end - 1e-9) {
      const { activeNodes, substep } = (await simulation.measure()) as Record<string, number>;
      if (activeNodes === 0) break;
      nodes = nodes + activeNodes / substep;
      weights = weights + 1 / substep;
      longest = Math.max(longest, substep);
      shortest = Math.min(shortest, substep);
      await simulation.step();
      if (simulation.time > time + 1e-9) continue;
      const radius = Math.sqrt(1 - 2 * simulation.time);
      const errors = (await frontPoints(simulation)).map((point) => Math.abs(Math.hypot(...point) - radius));
      error = Math.max(error, ...(errors.length > 0 ? errors : [radius]));
    }
    return { error, meanNodes: nodes / weights, stepRatio: longest / shortest };
  });
}

/** Each step is one sub-step, which is stable on every triangle. */
function bandAgainstAll(finest: number, dt: number, time: number, full: boolean): Check {
  return {
    name: `the band against all nodes, to t = ${time}`,
    source: 'equation 3.4 of Nochetto, Paolini and Verdi (1996)',
    full,
    async run(gpu) {
      const [band, all] = await Promise.all(
        ['active', 'all'].map((nodes) =>
          simulate(gpu, circle(0.1, { nodes, density: `max(${finest}, hypot(x, y))`, dt }), async (simulation) => {
            await simulation.run({ time });
            return (await simulation.field('order')).values;
          }),
        ),
      );
      return [
        exactly(
          'difference in X',
          largestError(band, (cell) => all[cell]),
          0,
        ),
      ];
    },
  };
}

export const checks: Check[] = [
  {
    name: 'a circle, briefly',
    source: 'R² = 1 - 2t, to a fifth of the bound for five times as long',
    run: async (gpu) => [atMost('worst distance', (await followCircle(gpu, circle(0.05), 0.1)).error, 0.125 / 5)],
  },
  bandAgainstAll(0.5, 1.5e-4, 0.06, false),
  bandAgainstAll(0.1, 5e-6, 0.3, true),
  {
    name: 'a circle to its end',
    source: 'R² = 1 - 2t, and Tables I and III of Nochetto, Paolini and Verdi (1996)',
    full: true,
    async run(gpu) {
      const runs: (Awaited<ReturnType<typeof followCircle>> & { h: number })[] = [];
      for (const h of [0.1, 0.05, 0.025])
        runs.push({ h, ...(await followCircle(gpu, circle(h, { dt: Math.min(0.005, h / 10) }), 0.49, 0.6)) });
      const uniform = await followCircle(gpu, circle(0.05, { density: 1, dt: 0.005 }), 0.49);
      return [
        ...runs.map(({ h, error }, level) => atMost(`worst distance at h = ${h}`, error, [0.22, 0.125, 0.065][level])),
        atMost('that at 0.05, over that with no grading', runs[1].error / uniform.error, 0.6),
        ...[1, 2].map((level) =>
          atMost(
            `growth of the active nodes, halving ${level}`,
            runs[level].meanNodes / runs[level - 1].meanNodes,
            2.8,
          ),
        ),
        ...runs.map(({ h, stepRatio }) => atMost(`shortest over longest sub-step at h = ${h}`, 1 / stepRatio, 1 / 20)),
      ];
    },
  },
  {
    name: 'a torus near its critical radius',
    source: 'section 5.1.2.1 of Nochetto, Paolini and Verdi (1996)',
    full: true,
    async run(gpu) {
      const closes = (radius: number): Promise<number> =>
        simulate(
          gpu,
          quadrant([3, 3], [disc(1, 0, radius)], {
            across: 'circle',
            density: 'max(0.05, 0.7*x + 0.7*y^2)',
            dt: 0.002,
          }),
          async (simulation) => {
            while ((await simulation.run({ steps: simulation.steps + 1 })) === 'stop')
              if ((await frontPoints(simulation)).some(([x]) => x < 1e-9)) return 1;
            return 0;
          },
        );
      return [
        exactly('the hole closes at 0.635', await closes(0.635), 0),
        exactly('the hole closes at 0.66', await closes(0.66), 1),
      ];
    },
  },
  {
    name: 'a soap film between two rings',
    source: 'the catenoid k cosh(0.5 / k) = sin 60°, and the flat disc',
    full: true,
    async run(gpu) {
      const film = (start: number): Promise<number[][]> => {
        const shape: Shape = {
          type: 'polygon',
          points: [
            [start, 0],
            [1 - start, Math.sqrt(3)],
            [2, 2],
            [2, 0],
          ],
        };
        return frontAt(
          gpu,
          quadrant([1, 1], [shape, BEYOND_THE_DISC], { along: 'circle', width: 0.035, dt: 0.05 }, 0.01),
          1.5,
        );
      };
      const lowest = (points: number[][]): number[] =>
        points.reduce((best, point) => (point[1] < best[1] ? point : best));
      return [
        near('the neck', lowest(await film(-0.1))[1], 0.670934, 0.005),
        near('the place of the disc', lowest(await film(0))[0], 0.5, 0.005),
      ];
    },
  },
  {
    name: 'two circles at fixed area',
    source: "r' = -1/r + 2/(r + R)",
    full: true,
    run: (gpu) => {
      const params = { across: 'none', preserveVolume: true, density: 'max(0.05, 1 - exp(-hypot(abs(x) - 1, y)))' };
      return simulate(
        gpu,
        quadrant([4, 4], [disc(-1, 0, 0.5), disc(1, 0, 1)], params, 0.1, [-4, 0]),
        async (simulation) => {
          await simulation.run({ time: 0.15 });
          const radii = (await frontPoints(simulation)).flatMap(([x, y]) => (x < -0.4 ? [Math.hypot(x + 1, y)] : []));
          await simulation.run({ time: 0.5 });
          const { volume, multiplier } = await simulation.measure();
          return [
            near('the small radius at 0.15', radii.reduce((a, b) => a + b) / radii.length, 0.3593, 0.02),
            nearRelative('the area at 0.5', volume, 3.92699, 0.015),
            near('the multiplier', Number(multiplier), -0.8944, 0.02),
          ];
        },
      );
    },
  },
  {
    name: 'two forced circles that all but touch',
    source: 'an independent prototype in f64',
    full: true,
    async run(gpu) {
      const params = { forcing: 't - 2', density: 'max(0.05, 1 - exp(-2*x/3 - 4*y^2/9))' };
      const areaOf = async (offset: number): Promise<number> =>
        (await measuresAt(gpu, quadrant([5, 5], [disc(1.893391, 0, 1)], { ...params, offset }), [175]))[0].volume;
      return [
        nearRelative('area when they stay apart', await areaOf(-0.01), 21.39, 0.03),
        nearRelative('area when they merge', await areaOf(0.02), 25.23, 0.03),
      ];
    },
  },
  {
    name: 'cones in 2, 4 and 8 dimensions',
    source:
      'an independent prototype in f64, and in 8D the flow of the sharp front as a graph, which gives 0.333, 0.224 and 0.105',
    full: true,
    async run(gpu) {
      const shapes: Shape[] = [
        {
          type: 'polygon',
          points: [
            [0.0025, 0],
            [2.0025, 2],
            [3, 0],
          ],
        },
        BEYOND_THE_DISC,
      ];
      const gapOf = async (symmetry: string): Promise<number> => {
        const setup = quadrant(
          [1, 1],
          shapes,
          { across: symmetry, along: symmetry, density: 'max(0.05, hypot(x, y))', width: 0.15, dt: 0.001 },
          0.05,
        );
        return Math.min(...(await frontAt(gpu, setup, 0.1)).map((point) => Math.hypot(...point)));
      };
      return [
        near('gap in 2D', await gapOf('mirror'), 0.333, 0.04),
        near('gap in 4D', await gapOf('circle'), 0.231, 0.04),
        near('gap in 8D', await gapOf('hypersphere'), 0.105, 0.03),
      ];
    },
  },
];
