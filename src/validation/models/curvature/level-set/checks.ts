import type { Gpu } from '../../../../../gpu/core/device.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near, nearRelative, type Reading, within } from '../../../support/reading.ts';
import {
  inCells,
  measuresAt,
  outlinePoints,
  radiusOfBall,
  radiusOfDisc,
  scalarsAfter,
  simulate,
} from '../../../support/simulate.ts';
import { convergenceOrder, mean } from '../../../support/statistics.ts';
import { advectionChecks } from './advection.ts';
import { DISC_CENTRE, DISC_RADIUS, inUnitSquare, ROTATION } from './scenes.ts';

interface Circle {
  readonly center: number[];
  readonly radius: number;
}

/** An order above its range would mean that the coarse run went wrong, or that another scheme ran. */
const FIRST_ORDER = { minOrder: 0.8, maxOrder: 1.5, maxErrorInCells: 1.5 };
/** WENO5 shows second order here, because the front is located by linear interpolation. */
const SECOND_ORDER = { minOrder: 1.7, maxOrder: 3, maxErrorInCells: 0.02 };

interface Motion {
  readonly name: string;
  /** The time step `dt` is the whole duration, and the model splits it into stable sub-steps. */
  readonly params: Params;
  readonly from: Circle;
  readonly to: Circle;
  readonly accuracy: typeof FIRST_ORDER;
}

const MIDDLE = [0.503, 0.496];
const SHRINKING = { from: { center: MIDDLE, radius: 0.35 }, to: { center: MIDDLE, radius: 0.25 } };
const GROWING = { from: { center: MIDDLE, radius: 0.15 }, to: { center: MIDDLE, radius: 0.4 } };
const QUARTER_TURN = {
  from: { center: DISC_CENTRE, radius: DISC_RADIUS },
  to: { center: [0.25, 0.5], radius: DISC_RADIUS },
};

const MOTIONS: Motion[] = [
  { name: 'curvature', params: { curvature: 1, dt: 0.03 }, ...SHRINKING, accuracy: SECOND_ORDER },
  { name: 'a speed, WENO5', params: { speed: '2*t', dt: 0.5 }, ...GROWING, accuracy: SECOND_ORDER },
  {
    name: 'a speed, first order',
    params: { speed: 1, scheme: 'godunov', dt: 0.25 },
    ...GROWING,
    accuracy: FIRST_ORDER,
  },
  { name: 'a rotation, WENO5', params: { velocity: ROTATION, dt: 0.25 }, ...QUARTER_TURN, accuracy: SECOND_ORDER },
  {
    name: 'a rotation, first order',
    params: { velocity: ROTATION, scheme: 'godunov', dt: 0.25 },
    ...QUARTER_TURN,
    accuracy: FIRST_ORDER,
  },
];

function meanFrontError(gpu: Gpu, cells: number, { params, from, to }: Motion): Promise<number> {
  return simulate(
    gpu,
    inUnitSquare(cells, [{ type: 'ball', ...from }], { curvature: 0, ...params }),
    async (simulation) => {
      await simulation.step();
      const points = await outlinePoints(simulation);
      return mean(points.map((point) => Math.abs(distanceBetween(point, to.center) - to.radius)));
    },
  );
}

function convergenceCheck(motion: Motion): Check {
  const { minOrder, maxOrder, maxErrorInCells } = motion.accuracy;
  return {
    name: `a circle under ${motion.name}`,
    source: 'Closed form: the circle stays a circle, with a known centre and radius.',
    async run(gpu) {
      const coarse = await meanFrontError(gpu, 48, motion);
      const fine = await meanFrontError(gpu, 96, motion);
      return [
        within('order of convergence from N = 48 to 96', convergenceOrder(coarse, fine), minOrder, maxOrder),
        atMost('mean error of the front in cells, N = 96', 96 * fine, maxErrorInCells),
      ];
    },
  };
}

async function logAspectRatio(simulation: Simulation): Promise<number> {
  const { min, max } = boundsOf(await outlinePoints(simulation));
  return Math.log((max[0] - min[0]) / (max[1] - min[1]));
}

/** `charge` is the repulsion γ times the cube of the radius a. The disc is unstable above 12. */
function chargedDropReadings(gpu: Gpu, charge: number): Promise<Reading[]> {
  const radius = 0.25;
  const oval: Shape = { type: 'ellipse', center: [0.5, 0.5], radii: [1.03 * radius, radius / 1.03] };
  const params = { preserveVolume: true, repulsion: charge / radius ** 3, dt: 1e-4 };
  return simulate(gpu, inUnitSquare(96, [oval], params), async (simulation) => {
    const before = await logAspectRatio(simulation);
    await simulation.step(150);
    const growthRate = Math.log((await logAspectRatio(simulation)) / before) / simulation.time;
    const { volume } = await simulation.measure();
    return [
      nearRelative(`growth rate of the oval mode, γa³ = ${charge}`, growthRate, (charge / 4 - 3) / radius ** 2, 0.05),
      nearRelative(`final area, γa³ = ${charge}`, volume, Math.PI * radius ** 2, 1e-3),
    ];
  });
}

export const checks: Check[] = [
  ...MOTIONS.map(convergenceCheck),
  {
    name: 'two fronts merge',
    source: 'Closed form: the region is the union of two discs that grow at unit speed.',
    async run(gpu) {
      const discs = [0.3, 0.7].map((x): Shape => ({ type: 'ball', center: [x, 0.5], radius: 0.1 }));
      const [apart, merged] = await measuresAt(
        gpu,
        inUnitSquare(100, discs, { curvature: 0, speed: 1, dt: 0.09 }),
        [1, 2],
      );
      const radius = 0.28;
      const halfSeparation = 0.2;
      const overlap =
        2 * radius ** 2 * Math.acos(halfSeparation / radius) -
        2 * halfSeparation * Math.sqrt(radius ** 2 - halfSeparation ** 2);
      return [
        exactly('bodies before the merge', apart.bodies, 2),
        near('radius before the merge', radiusOfDisc(apart.volume / 2), 0.19, 2e-4),
        exactly('bodies after the merge', merged.bodies, 1),
        near('area after the merge', merged.volume, 2 * Math.PI * radius ** 2 - overlap, 5e-4),
      ];
    },
  },
  ...advectionChecks,
  {
    name: 'a charged drop, on each side of its stability limit',
    source: 'Closed form: under the repulsion γ, the oval mode of a disc of radius a grows at the rate γa/4 - 3/a².',
    full: true,
    run: async (gpu) => [...(await chargedDropReadings(gpu, 4)), ...(await chargedDropReadings(gpu, 24))],
  },
  {
    name: 'a shrinking sphere',
    source: 'Closed form: R² = R0² - 4t.',
    full: true,
    async run(gpu) {
      // The walls mirror this octant into the whole sphere.
      const octant = inCells('level-set', [32, 32, 32], [{ type: 'ball', center: [0, 0, 0], radius: 24 }], { dt: 1 });
      const { volume } = await scalarsAfter(gpu, octant, 100);
      return [near('final radius, in cells', radiusOfBall(8 * volume), Math.sqrt(24 ** 2 - 4 * 100), 0.1)];
    },
  },
];
