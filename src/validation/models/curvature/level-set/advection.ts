/** Both flows here end where they began, so each is also read part-way, where a front that never moved would fail. */

import { nearestOnOutline } from '../../../../geometry/nearest.ts';
import type { Point } from '../../../../geometry/types.ts';
import { plus } from '../../../../geometry/vectors.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near, type Reading } from '../../../support/reading.ts';
import { outlinePoints, simulate } from '../../../support/simulate.ts';
import { indices, largestError, mean } from '../../../support/statistics.ts';
import { DISC, DISC_CENTRE, DISC_RADIUS, inUnitSquare, ROTATION } from './scenes.ts';

/** Gives the distance in cells from each point of a run's front to a closed curve. */
async function distancesFrom(simulation: Simulation, curve: Point[], cells: number): Promise<number[]> {
  const nearest = nearestOnOutline([curve]);
  return (await outlinePoints(simulation)).map((point) => cells * Number(nearest(point)?.distance));
}

function onDisc(angle: number): Point {
  return [DISC_CENTRE[0] + DISC_RADIUS * Math.cos(angle), DISC_CENTRE[1] + DISC_RADIUS * Math.sin(angle)];
}

const SLOT_HALF_WIDTH = 0.025;
const SLOT_TOP = 0.85;

/** Gives the outline of Zalesak's disc after so many turns about the centre of the square. */
function slottedDisc(turns: number): Point[] {
  const slotAngle = Math.asin(SLOT_HALF_WIDTH / DISC_RADIUS);
  const arc = indices(1001).map((index) => onDisc(slotAngle - Math.PI / 2 + (index / 500) * (Math.PI - slotAngle)));
  const outline = [...arc, [0.5 - SLOT_HALF_WIDTH, SLOT_TOP], [0.5 + SLOT_HALF_WIDTH, SLOT_TOP]];
  const cos = Math.cos(2 * Math.PI * turns);
  const sin = Math.sin(2 * Math.PI * turns);
  return outline.map(([x, y]) => [0.5 + cos * (x - 0.5) - sin * (y - 0.5), 0.5 + sin * (x - 0.5) + cos * (y - 0.5)]);
}

function slottedDiscArea(): number {
  const aboveCentre = 2 * SLOT_HALF_WIDTH * (SLOT_TOP - DISC_CENTRE[1]);
  const belowCentre =
    SLOT_HALF_WIDTH * Math.sqrt(DISC_RADIUS ** 2 - SLOT_HALF_WIDTH ** 2) +
    DISC_RADIUS ** 2 * Math.asin(SLOT_HALF_WIDTH / DISC_RADIUS);
  return Math.PI * DISC_RADIUS ** 2 - aboveCentre - belowCentre;
}

const zalesakCheck: Check = {
  name: "Zalesak's slotted disc, 200 x 200",
  source: 'Closed form: the disc of Zalesak (1979) turns rigidly.',
  full: true,
  run(gpu) {
    const cells = 200;
    const slot: Shape = {
      type: 'box',
      min: [0.5 - SLOT_HALF_WIDTH, 0.5],
      max: [0.5 + SLOT_HALF_WIDTH, SLOT_TOP],
      op: 'subtract',
    };
    return simulate(
      gpu,
      inUnitSquare(cells, [DISC, slot], { curvature: 0, velocity: ROTATION, dt: 0.01 }),
      async (simulation) => {
        const readings: Reading[] = [];
        for (const turns of [0.25, 0.5, 1]) {
          await simulation.run({ steps: 100 * turns });
          const distances = await distancesFrom(simulation, slottedDisc(turns), cells);
          readings.push(
            atMost(`mean distance from the exact outline at ${360 * turns}°, in cells`, mean(distances), 0.1),
          );
        }
        const { volume, bodies } = await simulation.measure();
        return [
          ...readings,
          near('relative change of the area after one turn', volume / slottedDiscArea() - 1, 0, 0.015),
          exactly('bodies after one turn', bodies, 1),
        ];
      },
    );
  },
};

const VORTEX = ['-sin(pi*x)^2*sin(2*pi*y)*cos(pi*t/2)', 'sin(pi*y)^2*sin(2*pi*x)*cos(pi*t/2)'];

function vortexVelocity([x, y]: number[], time: number): number[] {
  const strength = Math.cos((Math.PI * time) / 2);
  return [
    -strength * Math.sin(Math.PI * x) ** 2 * Math.sin(2 * Math.PI * y),
    strength * Math.sin(Math.PI * y) ** 2 * Math.sin(2 * Math.PI * x),
  ];
}

/** Carries markers on the disc's rim through the vortex, by the midpoint rule in f64. */
function trackedRim(time: number): Point[] {
  const markers = 1000;
  const steps = 500;
  const dt = time / steps;
  return indices(markers).map((marker) => {
    let point: number[] = onDisc((2 * Math.PI * marker) / markers);
    for (let step = 0; step < steps; step++) {
      const midpoint = plus(point, vortexVelocity(point, step * dt), dt / 2);
      point = plus(point, vortexVelocity(midpoint, (step + 0.5) * dt), dt);
    }
    return [point[0], point[1]];
  });
}

const vortexCheck: Check = {
  name: 'the reversed vortex, 128 x 128',
  source: [
    'Reference program: src/validation/models/curvature/level-set/advection.ts, which tracks markers up to t = 1.',
    'Closed form: the flow of LeVeque (1996) then runs backwards, so the disc is back at t = 2.',
  ],
  full: true,
  run(gpu) {
    const cells = 128;
    return simulate(
      gpu,
      inUnitSquare(cells, [DISC], { curvature: 0, velocity: VORTEX, dt: 0.02 }),
      async (simulation) => {
        const readings: Reading[] = [];
        for (const time of [0.5, 1]) {
          await simulation.run({ steps: 50 * time });
          const distances = await distancesFrom(simulation, trackedRim(time), cells);
          readings.push(atMost(`mean distance from the markers at t = ${time}, in cells`, mean(distances), 0.1));
        }
        await simulation.run({ steps: 100 });
        const radii = (await outlinePoints(simulation)).map((point) => distanceBetween(point, DISC_CENTRE));
        const { volume } = await simulation.measure();
        return [
          ...readings,
          near('relative change of the area at t = 2', volume / (Math.PI * DISC_RADIUS ** 2) - 1, 0, 0.02),
          atMost(
            'largest distance from the circle at t = 2, in cells',
            cells * largestError(radii, () => DISC_RADIUS),
            2,
          ),
        ];
      },
    );
  },
};

export const advectionChecks: Check[] = [zalesakCheck, vortexCheck];
