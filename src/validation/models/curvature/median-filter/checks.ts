import type { Gpu } from '../../../../../gpu/core/device.ts';
import { pointsOf } from '../../../../geometry/meshes.ts';
import { nearestOnOutline } from '../../../../geometry/nearest.ts';
import { extentOf } from '../../../../geometry/samples.ts';
import { npyUrl } from '../../../../io/array/npy.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { Saved } from '../../../../scene/state.ts';
import type { Check } from '../../../support/check.ts';
import { noise } from '../../../support/noise.ts';
import { atMost, near, nearRelative, orderOf } from '../../../support/reading.ts';
import { polar, type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';

const BOX = { min: [-0.5, -0.5], max: [0.5, 0.5] };

function inBox(cells: number, shapes: Shape[], params: Params): Setup {
  return { model: 'median-filter', domain: { ...BOX, cells: [cells, cells] }, shapes, params };
}

function frontAfter(gpu: Gpu, setup: Setup, steps: number): Promise<number[][]> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.step(steps);
    return setup.domain.min.length === 3
      ? pointsOf(await simulation.surface())
      : (await simulation.outline()).flatMap(({ points }) => points);
  });
}

function circle(cells: number, steps: number, full: boolean): Check {
  return {
    name: `a slow circle on ${cells} cells a side`,
    source: 'R² = R0² - 2t',
    full,
    async run(gpu) {
      const dt = (5 / cells) ** 2 / 2;
      const readings = [];
      for (const sampling of ['arcs', 'points']) {
        const front = await frontAfter(
          gpu,
          inBox(cells, [{ type: 'ball', center: [0, 0], radius: 0.35 }], { dt, sampling }),
          steps,
        );
        const errors = front.map(
          (point) => cells * Math.abs(Math.hypot(...point) - Math.sqrt(0.35 ** 2 - 2 * steps * dt)),
        );
        readings.push(atMost(`worst crossing in cells, by ${sampling}`, Math.max(...errors), 0.15));
      }
      return readings;
    },
  };
}

/** r(angle) of the four-petal flower after a time, by fourth-order differences and the midpoint rule in f64. */
function trackFlower(time: number): (angle: number) => number {
  const count = 256;
  const steps = 4000;
  const step = (2 * Math.PI) / count;
  const advanced = (from: number[], at: number[], dt: number): number[] =>
    at.map((r, index) => {
      const [a, b, c, d] = [-2, -1, 1, 2].map((offset) => at[(index + offset + count) % count]);
      const slope = (a - 8 * b + 8 * c - d) / (12 * step);
      const bend = (16 * (b + c) - a - d - 30 * r) / (12 * step ** 2);
      return from[index] - (dt * (r * r + 2 * slope ** 2 - r * bend)) / (r * (r * r + slope ** 2));
    });
  let radii = Array.from({ length: count }, (_, index) => 0.25 + 0.05 * Math.cos(4 * index * step));
  for (let taken = 0; taken < steps; taken++)
    radii = advanced(radii, advanced(radii, radii, time / steps / 2), time / steps);
  return (angle) => radii[Math.round(angle / step) % count];
}

async function flowerErrors(gpu: Gpu, order: number): Promise<number[]> {
  const nearest = nearestOnOutline([polar(256, trackFlower(1 / 200))]);
  const flower: Shape = { type: 'formula', inside: 'hypot(x, y) - 0.25 - 0.05*cos(4*atan2(y, x))' };
  const errors = [];
  for (const steps of [1, 2, 4]) {
    const front = await frontAfter(
      gpu,
      inBox(100 * steps, [flower], { dt: 1 / 200 / steps, order, samples: 64, moves: 'picture' }),
      steps,
    );
    errors.push(Math.max(...front.map((point) => Number(nearest(point)?.distance))));
  }
  return errors;
}

/** The root of the integral of the squared error of the left wall, at t = 0.03. */
async function reaperError(gpu: Gpu, a: number, cells: number): Promise<number> {
  const wall = (x: number, t: number): number =>
    (a / Math.PI) * Math.log(Math.cos((Math.PI * x) / a)) - (Math.PI * t) / a;
  const left = [...Array.from({ length: 201 }, (_, index) => [index / 400, wall(index / 400, 0)]), [0.5, -1], [0, -1]];
  const side = 1 / (2 * Math.sin(Math.PI / (2 * a)));
  const setup: Setup = {
    model: 'median-filter',
    domain: { min: [0, -0.6], max: [1, 0.3], cells: [cells, 0.9 * cells] },
    shapes: [
      { type: 'polygon', points: left },
      { type: 'polygon', points: left.map(([x, y]) => [1 - x, y]), phase: 2 },
    ],
    params: {
      dt: 0.3 / cells,
      tensions: [
        [0, side, side],
        [side, 0, 1],
        [side, 1, 0],
      ],
    },
  };
  const columns = (await frontAfter(gpu, setup, cells / 10)).filter(
    ([x]) => x < 0.5 && Math.abs(((x * cells) % 1) - 0.5) < 1e-3,
  );
  return Math.sqrt(columns.reduce((sum, [x, y]) => sum + (y - wall(x, 0.03)) ** 2, 0) / (2 * columns.length));
}

function reaper(a: number, paper: number[], full: boolean): Check {
  return {
    name: `the grim reaper with a = ${a}${full ? '' : ', on the coarsest grid'}`,
    source: 'the travelling wave, and Table 3 of Esedoğlu, Guo and Li (2022)',
    full,
    async run(gpu) {
      const errors: number[] = [];
      for (const level of paper.keys()) errors.push(await reaperError(gpu, a, 50 * 2 ** level));
      return errors.flatMap((error, level) => [
        atMost(`error at 1/h = ${50 * 2 ** level}`, error, paper[level]),
        ...(level > 0 ? [atMost('its ratio to the one before', error / errors[level - 1], 1)] : []),
      ]);
    },
  };
}

const SIDE = 32;
const arrayOf = (values: Float32Array): Shape => ({
  type: 'array',
  data: npyUrl({ cells: [SIDE, SIDE], values }),
  ...BOX,
  threshold: 0,
  invert: true,
});

/** The values and the energy after each step. */
function filtered(
  gpu: Gpu,
  shape: Shape,
  steps: number,
  params: Params = {},
): Promise<{ values: Float32Array; energy: number }[]> {
  const setup = inBox(SIDE, [shape], { moves: 'picture', ...params });
  return simulate(gpu, { ...setup, domain: { ...setup.domain, boundary: 'periodic' } }, async (simulation) => {
    const states = [];
    for (let step = 0; step <= steps; step++) {
      await simulation.step(step - simulation.steps);
      states.push({ values: (await simulation.field('level')).values, energy: (await simulation.measure()).energy });
    }
    return states;
  });
}

export const checks: Check[] = [
  circle(96, 12, false),
  circle(256, 100, true),
  {
    name: 'a flower under three rings',
    source: 'front tracking in f64',
    full: true,
    async run(gpu) {
      const [coarse, middle, fine] = await flowerErrors(gpu, 2);
      return [
        atMost('error at 1/h = 400', fine, 8e-4),
        orderOf('first order', coarse, middle, 1.8),
        orderOf('second order', middle, fine, 1.8),
      ];
    },
  },
  {
    name: 'a flower under one ring',
    source:
      'front tracking in f64, and the errors of an independent prototype. The first is that of an exact ring at a tip',
    full: true,
    run: async (gpu) =>
      (await flowerErrors(gpu, 1)).map((error, level) =>
        nearRelative(`error at 1/h = ${100 * 2 ** level}`, error, [2.42e-2, 5.5e-3, 2.1e-3][level], 0.2),
      ),
  },
  reaper(2, [0.00441], false),
  reaper(3, [0.00295, 0.00187, 0.00119], true),
  reaper(2, [0.00441, 0.00265, 0.00163], true),
  {
    name: 'a sphere',
    source: 'R² = R0² - 4t',
    full: true,
    async run(gpu) {
      const domain = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5], cells: [48, 48, 48] };
      const shapes: Shape[] = [{ type: 'ball', center: [0, 0, 0], radius: 0.4 }];
      const front = await frontAfter(gpu, { model: 'median-filter', domain, shapes, params: { dt: 1 / 576 } }, 8);
      const errors = Float64Array.from(front, (point) => 48 * Math.abs(Math.hypot(...point) - 0.323179));
      return [
        atMost('mean error in cells', errors.reduce((a, b) => a + b) / errors.length, 0.15),
        atMost('worst error in cells', extentOf(errors)[1], 0.4),
      ];
    },
  },
  {
    name: 'invariants',
    source: 'Proposition 3 and equations 7 and 8 of Esedoğlu, Guo and Li (2022)',
    full: true,
    async run(gpu) {
      const inner = (values: Float32Array): Float32Array =>
        values.filter((_, at) => [at % SIDE, at >> 5].every((along) => along > 5 && along < SIDE - 6));
      const [plane, moved] = await filtered(gpu, { type: 'formula', inside: '0.6*x + 0.4*y' }, 1);
      const low = noise(SIDE ** 2);
      const high = low.map((value, at) => value + Math.abs(low[(7 * at + 3) % low.length]) / 4);
      const below = await filtered(gpu, arrayOf(low), 5);
      const above = await filtered(gpu, arrayOf(high), 5);
      const twice = await filtered(gpu, arrayOf(low), 20, { twoStep: true, sampling: 'cells' });
      const slopeOf = (values: Float32Array): number =>
        extentOf(values.map((value, at) => Math.abs(value - values[(at + SIDE) % values.length])))[1];
      const rise = (series: number[]): number =>
        Math.max(0, ...series.slice(1).map((value, at) => value - series[at])) / series[0];
      return [
        atMost(
          'move of a plane',
          largestError(inner(moved.values), (at) => inner(plane.values)[at]),
          1e-6,
        ),
        atMost(
          'loss of order',
          Math.max(0, extentOf(below[5].values.map((value, at) => value - above[5].values[at]))[1]),
          1e-6,
        ),
        atMost('rise of the greatest slope', rise(twice.map(({ values }) => slopeOf(values))), 1e-6),
        atMost('rise of the energy', rise(twice.map(({ energy }) => energy)), 1e-6),
      ];
    },
  },
  {
    name: 'the denoiser, one step from a constant',
    source: 'clamp(c, f - 1/g, f + 1/g)',
    async run(gpu) {
      const originals = noise(SIDE ** 2);
      const state = new Saved({ count: 1, height: 2 ** 120 }, { originals, levels: originals.map(() => 0.1) }).pack(
        0,
        0,
      );
      const { values } = await simulate(
        gpu,
        { ...inBox(SIDE, [], { moves: 'picture', fidelity: 5 }), state },
        async (simulation) => {
          await simulation.step();
          return simulation.field('level');
        },
      );
      return [
        near(
          'largest error',
          largestError(values, (at) => Math.min(originals[at] + 0.2, Math.max(originals[at] - 0.2, 0.1))),
          0,
          1e-5,
        ),
      ];
    },
  },
];
