import type { Gpu } from '../../../../../gpu/core/device.ts';
import { nearestOnOutline } from '../../../../geometry/nearest.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, nearRelative, within } from '../../../support/reading.ts';
import { polar } from '../../../support/simulate.ts';
import { convergenceOrder, indices, maxOf } from '../../../support/statistics.ts';
import { inUnitSquare, outlineAfter } from './scenes.ts';

const FRONT_TRACKING =
  'Reference program: src/validation/models/curvature/median-filter/flower.ts, which tracks the front.';
const FLOWER: Shape = { type: 'formula', inside: 'hypot(x, y) - 0.25 - 0.05*cos(4*atan2(y, x))' };
const END_TIME = 1 / 200;
const MARKERS = 256;
const ANGLE_STEP = (2 * Math.PI) / MARKERS;

/** Under curvature flow a polar curve moves at -(r² + 2r'² - r r'') / (r (r² + r'²)). The differences are of fourth order. */
function radialVelocities(radii: number[]): number[] {
  return radii.map((r, marker) => {
    const at = (offset: number): number => radii[(marker + offset + MARKERS) % MARKERS];
    const first = (at(-2) - 8 * at(-1) + 8 * at(1) - at(2)) / (12 * ANGLE_STEP);
    const second = (16 * (at(-1) + at(1)) - at(-2) - at(2) - 30 * r) / (12 * ANGLE_STEP ** 2);
    return -(r * r + 2 * first ** 2 - r * second) / (r * (r * r + first ** 2));
  });
}

/** Gives the flower's radius at equal angles at the end, by the midpoint rule in f64. */
function trackedRadii(): number[] {
  const steps = 4000;
  const dt = END_TIME / steps;
  let radii = indices(MARKERS).map((marker) => 0.25 + 0.05 * Math.cos(4 * marker * ANGLE_STEP));
  for (let step = 0; step < steps; step++) {
    const midpoint = radialVelocities(radii).map((velocity, marker) => radii[marker] + (dt / 2) * velocity);
    radii = radialVelocities(midpoint).map((velocity, marker) => radii[marker] + dt * velocity);
  }
  return radii;
}

/** Gives the largest distance from the tracked front, for 100, 200 and 400 cells a side with 1, 2 and 4 steps. */
async function flowerErrors(gpu: Gpu, order: number): Promise<number[]> {
  const radii = trackedRadii();
  const nearest = nearestOnOutline([polar(MARKERS, (angle) => radii[Math.round(angle / ANGLE_STEP)])]);
  const errors: number[] = [];
  for (const steps of [1, 2, 4]) {
    const setup = inUnitSquare(100 * steps, [FLOWER], { dt: END_TIME / steps, order, samples: 64, moves: 'picture' });
    const front = await outlineAfter(gpu, setup, steps);
    errors.push(maxOf(front.map((point) => Number(nearest(point)?.distance))));
  }
  return errors;
}

export const flowerChecks: Check[] = [
  {
    name: 'a flower under three rings',
    source: FRONT_TRACKING,
    full: true,
    async run(gpu) {
      const [coarse, middle, fine] = await flowerErrors(gpu, 2);
      // Nothing else bounds the coarser errors, and a blow-up there would show as too high an order.
      return [
        atMost('largest error of the front, N = 400', fine, 8e-4),
        within('order of convergence from N = 100 to 200', convergenceOrder(coarse, middle), 1.8, 4),
        within('order of convergence from N = 200 to 400', convergenceOrder(middle, fine), 1.8, 4),
      ];
    },
  },
  {
    name: 'a flower under one ring',
    source: [FRONT_TRACKING, 'Recorded value: the errors.'],
    full: true,
    async run(gpu) {
      const [coarse, middle, fine] = await flowerErrors(gpu, 1);
      return [
        nearRelative('largest error of the front, N = 100', coarse, 2.42e-2, 0.2),
        nearRelative('largest error of the front, N = 200', middle, 5.5e-3, 0.2),
        nearRelative('largest error of the front, N = 400', fine, 2.1e-3, 0.2),
      ];
    },
  },
];
