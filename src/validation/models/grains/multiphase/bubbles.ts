import type { Gpu } from '../../../../../gpu/core/device.ts';
import { fractionOf, SLOTS } from '../../../../../gpu/ops/diffusion/mixture.ts';
import { signedArea } from '../../../../geometry/polygons.ts';
import type { Curve } from '../../../../geometry/types.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atLeast, atMost, holds, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { inCells, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';
import { indices, largestError, maxOf, minOf, sum } from '../../../support/statistics.ts';
import { FIXED_VOLUMES, rectangle, volumesOf } from './scenes.ts';

function bubbles(cells: number[], shapes: Shape[], params: Params = {}): Setup {
  return inCells('multiphase', cells, shapes, { ...FIXED_VOLUMES, ...params });
}

/** Gives the radii of the closed interfaces, from their areas, largest first. */
async function loopRadii(simulation: Simulation): Promise<number[]> {
  const loops = (await simulation.outline()).filter(({ closed }) => closed);
  return loops.map(({ points }) => radiusOfDisc(signedArea(points))).sort((a, b) => b - a);
}

/** Gives the radius of the circle through three points of an interface, which keep a fifth of its length from its ends. */
function arcRadius({ points }: Curve): number {
  const pointAt = (fraction: number): number[] => points[Math.round(fraction * (points.length - 1))];
  const a = pointAt(0.2);
  const b = pointAt(0.5);
  const c = pointAt(0.8);
  const twiceArea = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  return (distanceBetween(a, b) * distanceBetween(b, c) * distanceBetween(c, a)) / (2 * twiceArea);
}

/** Gives the radii of all the interfaces, smallest first. */
async function arcRadii(simulation: Simulation): Promise<number[]> {
  return (await simulation.outline()).map(arcRadius).sort((a, b) => a - b);
}

/** Reads the areas after every step. The energy is read too, since bubbles that never moved would keep their areas. */
async function conservationReadings(simulation: Simulation, steps: number): Promise<Reading[]> {
  const first = await simulation.measure();
  const errors: number[] = [];
  let last = first;
  while (simulation.steps < steps) {
    await simulation.step();
    last = await simulation.measure();
    errors.push(largestError(volumesOf(last), (phase) => volumesOf(first)[phase]));
  }
  return [
    atMost('largest error of an area in any step, in cells', maxOf(errors), 0.05),
    atLeast('relative fall of the energy', 1 - last.energy / first.energy, 0.01),
  ];
}

/** No field holds the fractions of all the phases in a cell, so this reads them from a checkpoint. */
async function partitionOfUnityError(simulation: Simulation): Promise<number> {
  const slots = (await simulation.checkpoint()).saved.arrays.phases;
  const totals = indices(slots.length / SLOTS).map((cell) =>
    sum(Array.from(slots.subarray(SLOTS * cell, SLOTS * (cell + 1)), fractionOf)),
  );
  return largestError(totals, () => 1);
}

/** Tells whether a half disc of radius 20 is still on the floor after 500 steps. */
function staysOnFloor(gpu: Gpu, buoyancyTimesArea: number): Promise<boolean> {
  const side = 96;
  const halfDisc: Shape = { type: 'ball', center: [48, 0], radius: 20 };
  const buoyancy = buoyancyTimesArea / (200 * Math.PI);
  return simulate(gpu, bubbles([side, side], [halfDisc], { buoyancy }), async (simulation) => {
    await simulation.step(500);
    const { values: phases } = await simulation.field('phase');
    return phases.subarray(0, side).includes(1);
  });
}

const EIGHT_BRICKS = [
  rectangle(1, [16, 0], [36, 20]),
  rectangle(2, [36, 0], [62, 20]),
  rectangle(3, [62, 0], [76, 20]),
  rectangle(4, [76, 0], [114, 20]),
  rectangle(5, [26, 20], [54, 40]),
  rectangle(6, [54, 20], [80, 40]),
  rectangle(7, [80, 20], [104, 40]),
  rectangle(8, [47, 40], [62, 54]),
];

/** These are the checks of phases with fixed volumes. */
export const bubbleChecks: Check[] = [
  {
    name: 'a soft bubble',
    source: 'Closed form: the bubble rests at the pressure 1/R, and has lost the area softness/R.',
    full: true,
    run(gpu) {
      const radius = 22;
      const softness = 5000;
      return simulate(
        gpu,
        bubbles([64, 64], [{ type: 'ball', center: [32, 32], radius }], { softness }),
        async (simulation) => {
          await simulation.step(150);
          const area = volumesOf(await simulation.measure())[1];
          const lost = Math.PI * radius ** 2 - area;
          return [near('area lost, over the exact loss', (lost / softness) * radiusOfDisc(area), 1, 0.03)];
        },
      );
    },
  },
  {
    name: 'two circles of one phase',
    source: "Closed form: each radius follows r' = -1/r + 2/(r1 + r2), as in Svadlenka, Ginder and Omata (2014).",
    full: true,
    run(gpu) {
      const setup: Setup = {
        model: 'multiphase',
        domain: { min: [0, 0], max: [1, 1], cells: [128, 128] },
        shapes: [
          { type: 'ball', center: [0.3, 0.35], radius: 0.1996 },
          { type: 'ball', center: [0.72, 0.7], radius: 0.1384 },
        ],
        params: { ...FIXED_VOLUMES, dt: 2.5e-4 },
      };
      const lastStep = 200;
      return simulate(gpu, setup, async (simulation) => {
        await simulation.step(80);
        const [large, small] = await loopRadii(simulation);
        while (simulation.steps < lastStep && (await loopRadii(simulation)).length > 1) await simulation.step();
        const vanishingTime = simulation.time;
        await simulation.step(lastStep - simulation.steps);
        const [final] = await loopRadii(simulation);
        return [
          near('large radius at t = 0.02', large, 0.22597, 0.001),
          near('small radius at t = 0.02', small, 0.08907, 0.002),
          nearRelative('time at which the small circle vanishes', vanishingTime, 0.02685, 0.03),
          near('final radius', final, 0.24289, 0.0005),
        ];
      });
    },
  },
  {
    name: 'two bubbles on a wall',
    source:
      'Closed form: the bubbles are half of a double bubble, whose arcs meet at 120 degrees, with the pressures 1/r.',
    full: true,
    run(gpu) {
      const shapes = [rectangle(1, [16, 0], [72, 32]), rectangle(2, [72, 0], [96, 32])];
      const exact = { large: 35.96, small: 26.18, shared: 96.2 };
      return simulate(gpu, bubbles([128, 64], shapes, { dt: 4.096 }), async (simulation) => {
        await simulation.step(1200);
        const [small, large, shared] = await arcRadii(simulation);
        const pressures = (await simulation.measure()).pressures as number[];
        return [
          nearRelative('radius of the large bubble, in cells', large, exact.large, 0.015),
          nearRelative('radius of the small bubble, in cells', small, exact.small, 0.015),
          nearRelative('radius of the shared wall, in cells', shared, exact.shared, 0.04),
          nearRelative('1 over the pressure of the large bubble', 1 / pressures[1], exact.large, 0.03),
          nearRelative('1 over the pressure of the small bubble', 1 / pressures[2], exact.small, 0.03),
        ];
      });
    },
  },
  {
    name: 'a triple bubble',
    source: 'Closed form: for three equal areas A, the outer radii are sqrt(A / (π/2 + 1/√3)).',
    full: true,
    run(gpu) {
      const shapes = [
        rectangle(1, [24, 24], [48, 56]),
        rectangle(2, [48, 24], [72, 56]),
        rectangle(3, [24, 56], [72, 72]),
      ];
      return simulate(gpu, bubbles([96, 96], shapes), async (simulation) => {
        await simulation.step(500);
        const radii = await arcRadii(simulation);
        return ['smallest', 'middle', 'largest'].map((rank, index) =>
          nearRelative(`${rank} outer radius, in cells`, radii[index], 18.908, 0.005),
        );
      });
    },
  },
  {
    name: 'nine phases keep their areas',
    source: 'Requirement: each area stays as drawn while the energy falls, and the fractions of a cell sum to 1.',
    full: true,
    run: (gpu) =>
      simulate(gpu, bubbles([128, 96], EIGHT_BRICKS, { dt: 4.9 }), async (simulation) => [
        ...(await conservationReadings(simulation, 200)),
        atMost("largest error of the sum of a cell's fractions", await partitionOfUnityError(simulation), 1e-12),
      ]),
  },
  {
    name: 'twenty bubbles keep their areas',
    source: 'Requirement: each area stays as drawn while the energy falls.',
    run(gpu) {
      const side = 14;
      const bricks = indices(20).map((index) => {
        const row = Math.floor(index / 5);
        const left = 2 + side * (index % 5) + 6 * (row % 2);
        return rectangle(index + 1, [left, side * row], [left + side, side * (row + 1)]);
      });
      return simulate(gpu, bubbles([84, 68], bricks), (simulation) => conservationReadings(simulation, 12));
    },
  },
  {
    name: 'a rising bubble',
    source: 'Closed form: under the buoyancy β, a circle of radius R rises at the speed βR.',
    full: true,
    run(gpu) {
      const circle: Shape = { type: 'ball', center: [32, 40], radius: 16 };
      return simulate(gpu, bubbles([64, 128], [circle], { buoyancy: 20.5 / 128 ** 2 }), async (simulation) => {
        await simulation.step(400);
        const [{ points }] = await simulation.outline();
        const heights = points.map(([, y]) => y);
        return [nearRelative('rise, in cells', (minOf(heights) + maxOf(heights)) / 2 - 40, 32.03, 0.05)];
      });
    },
  },
  {
    name: 'a bubble leaves the floor',
    source: 'Recorded value: a bubble of area A detaches once the buoyancy β passes βA = 2.71.',
    full: true,
    run: async (gpu) => [
      holds('the bubble stays on the floor at βA = 2.4', await staysOnFloor(gpu, 2.4)),
      holds('the bubble leaves the floor at βA = 3', !(await staysOnFloor(gpu, 3))),
    ],
  },
];
