import type { Gpu } from '../../../../../gpu/core/device.ts';
import { SLOTS, shareOf } from '../../../../../gpu/ops/diffusion/mixture.ts';
import { signedArea } from '../../../../geometry/polygons.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { radiusOfDisc, simulate } from '../../../support/simulate.ts';
import { block, inCells, mean, radiusOfWall, volumesOf } from './tools.ts';

const KEPT = { dt: 4, preserveVolume: true };

/** The radii of the closed walls, from their areas, largest first. */
async function radiiOf(simulation: Simulation): Promise<number[]> {
  const loops = (await simulation.outline()).filter(({ closed }) => closed);
  return loops.map(({ points }) => radiusOfDisc(signedArea(points))).sort((a, b) => b - a);
}

/** The largest error of any area in any of so many steps, in cells. */
async function driftOver(simulation: Simulation, steps: number): Promise<number> {
  const start = volumesOf(await simulation.measure());
  let drift = 0;
  while (simulation.steps < steps) {
    await simulation.step();
    const volumes = volumesOf(await simulation.measure());
    drift = Math.max(drift, ...volumes.map((volume, phase) => Math.abs(volume - start[phase])));
  }
  return drift;
}

/** Whether a half disc of radius 20 is still on the floor after 500 steps. */
function clings(gpu: Gpu, buoyancyTimesArea: number): Promise<number> {
  const params = { ...KEPT, buoyancy: buoyancyTimesArea / (200 * Math.PI) };
  return simulate(
    gpu,
    inCells([96, 96], [{ type: 'ball', center: [48, 0], radius: 20 }], params),
    async (simulation) => {
      await simulation.step(500);
      return Number((await simulation.field('phase')).values.subarray(0, 96).includes(1));
    },
  );
}

/** Phases of fixed volume. */
export const bubbleChecks: Check[] = [
  {
    name: 'a soft bubble',
    source: 'closed form: it rests at the pressure 1/R, having given up the softness times that',
    full: true,
    run(gpu) {
      const drawn = Math.PI * 22 ** 2;
      const softness = 5000;
      const setup = inCells([64, 64], [{ type: 'ball', center: [32, 32], radius: 22 }], { ...KEPT, softness });
      return simulate(gpu, setup, async (simulation) => {
        await simulation.step(150);
        const [, area] = volumesOf(await simulation.measure());
        return [
          near(
            'area given up, over the softness, times the radius',
            ((drawn - area) / softness) * radiusOfDisc(area),
            1,
            0.03,
          ),
        ];
      });
    },
  },
  {
    name: 'two circles of one phase',
    source: "Svadlenka, Ginder and Omata (2014): r' = -1/r + 2/(r1 + r2), integrated",
    full: true,
    run(gpu) {
      const shapes: Shape[] = [
        { type: 'ball', center: [0.3, 0.35], radius: 0.1996 },
        { type: 'ball', center: [0.72, 0.7], radius: 0.1384 },
      ];
      const domain = { min: [0, 0], max: [1, 1], cells: [128, 128] };
      const setup = { model: 'multiphase', domain, shapes, params: { ...KEPT, dt: 2.5e-4 } };
      return simulate(gpu, setup, async (simulation) => {
        await simulation.step(80);
        const [large, small] = await radiiOf(simulation);
        while (simulation.steps < 200 && (await radiiOf(simulation)).length > 1) await simulation.step();
        const gone = simulation.time;
        await simulation.step(200 - simulation.steps);
        return [
          near('large radius at t = 0.02', large, 0.22597, 0.001),
          near('small radius at t = 0.02', small, 0.08907, 0.002),
          near('the time at which the small one is gone', gone, 0.02685, 0.03 * 0.02685),
          near('final radius', (await radiiOf(simulation))[0], 0.24289, 0.0005),
        ];
      });
    },
  },
  {
    name: 'two bubbles on a wall',
    source: 'closed form: half of a double bubble, with p = 1/r',
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        inCells([128, 64], [block(1, 16, 0, 72, 32), block(2, 72, 0, 96, 32)], { ...KEPT, dt: 4.096 }),
        async (simulation) => {
          await simulation.step(1200);
          const [small, large, shared] = (await simulation.outline()).map(radiusOfWall).sort((a, b) => a - b);
          const [, first, second] = [(await simulation.measure()).pressures].flat();
          return [
            near('large radius in cells', large, 35.96, 0.015 * 35.96),
            near('small radius in cells', small, 26.18, 0.015 * 26.18),
            near('radius of the shared wall', shared, 96.2, 0.04 * 96.2),
            near('1/p of the large bubble', 1 / first, 35.96, 0.03 * 35.96),
            near('1/p of the small bubble', 1 / second, 26.18, 0.03 * 26.18),
          ];
        },
      ),
  },
  {
    name: 'a triple bubble',
    source: 'closed form: the outer radii are sqrt(A / (π/2 + 1/√3))',
    full: true,
    run(gpu) {
      const shapes = [block(1, 24, 24, 48, 56), block(2, 48, 24, 72, 56), block(3, 24, 56, 72, 72)];
      return simulate(gpu, inCells([96, 96], shapes, KEPT), async (simulation) => {
        await simulation.step(500);
        const radii = (await simulation.outline()).map(radiusOfWall).sort((a, b) => a - b);
        return [0, 1, 2].map((index) => near(`outer radius ${index + 1}`, radii[index], 18.908, 0.005 * 18.908));
      });
    },
  },
  {
    name: 'nine phases keep their areas',
    source: 'invariant: each area stays as drawn, and the shares of a cell sum to 1',
    full: true,
    run(gpu) {
      const rows = [
        [16, 36, 62, 76, 114],
        [26, 54, 80, 104],
      ].flatMap((edges, row) => edges.slice(1).map((right, index) => [edges[index], 20 * row, right, 20 * row + 20]));
      const shapes = [...rows, [47, 40, 62, 54]].map(([a, b, c, d], index) => block(index + 1, a, b, c, d));
      return simulate(gpu, inCells([128, 96], shapes, { ...KEPT, dt: 4.9 }), async (simulation) => {
        const drift = await driftOver(simulation, 200);
        const slots = (await simulation.checkpoint()).saved.arrays.phases;
        let unfilled = 0;
        for (let at = 0; at < slots.length; at += SLOTS) {
          const total = [...slots.subarray(at, at + SLOTS)].reduce((sum, slot) => sum + shareOf(slot), 0);
          unfilled = Math.max(unfilled, Math.abs(total - 1));
        }
        return [
          atMost('largest error of an area in any step, in cells', drift, 0.05),
          atMost("largest error of the sum of a cell's shares", unfilled, 1e-12),
        ];
      });
    },
  },
  {
    name: 'twenty bubbles keep their areas',
    source: 'invariant: each area stays as drawn',
    run(gpu) {
      const shapes = Array.from({ length: 20 }, (_, index) => {
        const row = Math.floor(index / 5);
        const left = 2 + 14 * (index % 5) + 6 * (row % 2);
        return block(index + 1, left, 14 * row, left + 14, 14 * row + 14);
      });
      return simulate(gpu, inCells([84, 68], shapes, KEPT), async (simulation) => [
        atMost('largest error of an area in any step, in cells', await driftOver(simulation, 12), 0.05),
      ]);
    },
  },
  {
    name: 'a rising bubble',
    source: 'closed form: a circle rises at the speed βR',
    full: true,
    run(gpu) {
      const circle: Shape = { type: 'ball', center: [32, 40], radius: 16 };
      return simulate(gpu, inCells([64, 128], [circle], { ...KEPT, buoyancy: 20.5 / 128 ** 2 }), async (simulation) => {
        await simulation.step(400);
        const [{ points }] = await simulation.outline();
        const heights = points.map(([, y]) => y);
        return [near('rise in cells', mean([Math.min(...heights), Math.max(...heights)]) - 40, 32.03, 0.05 * 32.03)];
      });
    },
  },
  {
    name: 'a bubble leaves the floor',
    source: 'the Young-Laplace equation has no solution on the floor beyond βA = 2.71',
    full: true,
    run: async (gpu) => [
      exactly('on the floor at βA = 2.4', await clings(gpu, 2.4), 1),
      exactly('on the floor at βA = 3.0', await clings(gpu, 3), 0),
    ],
  },
];
