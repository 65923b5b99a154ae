import type { Gpu } from '../../../../../gpu/core/device.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import { radiusOfBall } from '../../../../models/shared/special.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near, nearRelative, orderOf, type Reading } from '../../../support/reading.ts';
import { measuresAt, radiusOfDisc, type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';

function inUnitBox(cells: number, shapes: Shape[], params: Params): Setup {
  return { model: 'level-set', domain: { min: [0, 0], max: [1, 1], cells: [cells, cells] }, shapes, params };
}

const ROTATION = ['2*pi*(0.5 - y)', '2*pi*(x - 0.5)'];
const VORTEX = ['-sin(pi*x)^2*sin(2*pi*y)*cos(pi*t/2)', 'sin(pi*y)^2*sin(2*pi*x)*cos(pi*t/2)'];
const DISC: Shape = { type: 'ball', center: [0.5, 0.75], radius: 0.15 };

/** The mean distance of the front from a circle after `time`, taken in one step. */
function distanceFromCircle(
  gpu: Gpu,
  cells: number,
  start: Shape,
  params: Params,
  time: number,
  center: number[],
  radius: number,
) {
  return simulate(gpu, inUnitBox(cells, [start], { curvature: 0, ...params, dt: time }), async (simulation) => {
    await simulation.step();
    const points = (await simulation.outline()).flatMap((curve) => curve.points);
    return points.reduce((sum, point) => sum + Math.abs(distanceBetween(point, center) - radius), 0) / points.length;
  });
}

const MIDDLE = [0.503, 0.496];
const ball = (radius: number): Shape => ({ type: 'ball', center: MIDDLE, radius });

/** Each with the least order of convergence that it must show. */
const MOTIONS: Record<string, [number, (gpu: Gpu, cells: number) => Promise<number>]> = {
  curvature: [1.7, (gpu, cells) => distanceFromCircle(gpu, cells, ball(0.35), { curvature: 1 }, 0.03, MIDDLE, 0.25)],
  'a speed, WENO5': [
    1.7,
    (gpu, cells) => distanceFromCircle(gpu, cells, ball(0.15), { speed: '2*t' }, 0.5, MIDDLE, 0.4),
  ],
  'a speed, first order': [
    0.8,
    (gpu, cells) => distanceFromCircle(gpu, cells, ball(0.15), { speed: 1, scheme: 'godunov' }, 0.25, MIDDLE, 0.4),
  ],
  'a rotation, WENO5': [
    1.7,
    (gpu, cells) => distanceFromCircle(gpu, cells, DISC, { velocity: ROTATION }, 0.25, [0.25, 0.5], 0.15),
  ],
  'a rotation, first order': [
    0.8,
    (gpu, cells) =>
      distanceFromCircle(gpu, cells, DISC, { velocity: ROTATION, scheme: 'godunov' }, 0.25, [0.25, 0.5], 0.15),
  ],
};

const orders = Object.entries(MOTIONS).map(
  ([name, [least, errorAt]]): Check => ({
    name: `a circle under ${name}`,
    source: 'closed form: the circle stays a circle. The front is located to second order',
    async run(gpu) {
      const coarse = await errorAt(gpu, 48);
      const fine = await errorAt(gpu, 96);
      return [
        orderOf('order from 48 to 96 cells', coarse, fine, least),
        atMost('mean error at 96, in cells', 96 * fine, least > 1 ? 0.02 : 1.5),
      ];
    },
  }),
);

export const checks: Check[] = [
  ...orders,
  {
    name: 'two fronts merge',
    source: 'closed form: the union of two discs that grow at unit speed',
    async run(gpu) {
      const discs: Shape[] = [0.3, 0.7].map((x) => ({ type: 'ball', center: [x, 0.5], radius: 0.1 }));
      const [apart, merged] = await measuresAt(
        gpu,
        inUnitBox(100, discs, { curvature: 0, speed: 1, dt: 0.09 }),
        [1, 2],
      );
      const lens = 2 * 0.28 ** 2 * Math.acos(0.2 / 0.28) - 0.4 * Math.sqrt(0.28 ** 2 - 0.2 ** 2);
      return [
        exactly('bodies before', apart.bodies, 2),
        near('radius before', radiusOfDisc(apart.volume / 2), 0.19, 2e-4),
        exactly('bodies after', merged.bodies, 1),
        near('area after', merged.volume, 2 * Math.PI * 0.28 ** 2 - lens, 5e-4),
      ];
    },
  },
  {
    name: 'the slotted disc after one turn, 200 x 200',
    source: 'Zalesak (1979): a rigid turn keeps the area',
    full: true,
    async run(gpu) {
      const slot: Shape = { type: 'box', min: [0.475, 0.5], max: [0.525, 0.85], op: 'subtract' };
      const setup = inUnitBox(200, [DISC, slot], { curvature: 0, velocity: ROTATION, dt: 0.01 });
      const [{ volume, bodies }] = await measuresAt(gpu, setup, [100]);
      const area =
        Math.PI * 0.15 ** 2 - 0.05 * 0.1 - (0.025 * Math.sqrt(0.15 ** 2 - 0.025 ** 2) + 0.15 ** 2 * Math.asin(1 / 6));
      return [near('relative change of the area', volume / area - 1, 0, 0.015), exactly('bodies', bodies, 1)];
    },
  },
  {
    name: 'the reversed vortex, 128 x 128',
    source: 'LeVeque (1996): the flow runs backwards from t = 1, so the disc is back at t = 2',
    full: true,
    run: (gpu) =>
      simulate(gpu, inUnitBox(128, [DISC], { curvature: 0, velocity: VORTEX, dt: 0.02 }), async (simulation) => {
        await simulation.step(100);
        const radii = (await simulation.outline()).flatMap(({ points }) =>
          points.map((point) => distanceBetween(point, [0.5, 0.75])),
        );
        return [
          near('relative change of the area', (await simulation.measure()).volume / (Math.PI * 0.15 ** 2) - 1, 0, 0.02),
          atMost('largest distance from the circle, in cells', 128 * largestError(radii, () => 0.15), 2),
        ];
      }),
  },
  {
    name: 'a charged drop, on each side of its limit',
    source: 'closed form: the oval mode of a disc of radius a grows at (γ a / 4 - 3 / a²)',
    full: true,
    async run(gpu) {
      const [a, readings] = [0.25, []] as [number, Reading[]];
      const oval: Shape = { type: 'ellipse', center: [0.5, 0.5], radii: [1.03 * a, a / 1.03] };
      for (const charge of [4, 24]) {
        const params = { preserveVolume: true, repulsion: charge / a ** 3, dt: 1e-4 };
        await simulate(gpu, inUnitBox(96, [oval], params), async (simulation) => {
          const stretch = async (): Promise<number> => {
            const { min, max } = boundsOf((await simulation.outline()).flatMap(({ points }) => points));
            return Math.log((max[0] - min[0]) / (max[1] - min[1]));
          };
          const before = await stretch();
          await simulation.step(150);
          const rate = Math.log((await stretch()) / before) / simulation.time;
          readings.push(
            nearRelative(`rate at γ a³ = ${charge}`, rate, (charge / 4 - 3) / a ** 2, 0.05),
            nearRelative('area', (await simulation.measure()).volume, Math.PI * a ** 2, 1e-3),
          );
        });
      }
      return readings;
    },
  },
  {
    name: 'a shrinking sphere',
    source: 'closed form: R² = R0² - 4t',
    full: true,
    async run(gpu) {
      const domain = { min: [0, 0, 0], max: [32, 32, 32], cells: [32, 32, 32] };
      const shapes: Shape[] = [{ type: 'ball', center: [0, 0, 0], radius: 24 }];
      const [{ volume }] = await measuresAt(gpu, { model: 'level-set', domain, shapes, params: { dt: 1 } }, [100]);
      return [near('radius in cells, from an eighth of it', radiusOfBall(8 * volume, 3), Math.sqrt(176), 0.1)];
    },
  },
];
