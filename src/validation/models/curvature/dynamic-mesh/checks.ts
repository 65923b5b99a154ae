import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { holds, near, nearRelative } from '../../../support/reading.ts';
import { outlinePoints, type Setup, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { mean, minOf } from '../../../support/statistics.ts';
import { circleChecks } from './circle.ts';
import { discOnAxis, quadrant } from './scenes.ts';

const OUTSIDE_UNIT_DISC: Shape = { type: 'formula', inside: '1 - hypot(x, y)', role: 'solid' };

function frontAt(gpu: Gpu, setup: Setup, time: number): Promise<number[][]> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.run({ time });
    return outlinePoints(simulation);
  });
}

/** Tells whether a torus with a tube of this radius reaches its axis before it vanishes. */
function closesItsHole(gpu: Gpu, tubeRadius: number): Promise<boolean> {
  const params = { across: 'circle', density: 'max(0.05, 0.7*x + 0.7*y^2)', dt: 0.002 };
  return simulate(gpu, quadrant({ max: [3, 3] }, [discOnAxis(1, tubeRadius)], params), async (simulation) => {
    while ((await simulation.run({ steps: simulation.steps + 1 })) === 'stop') {
      if ((await outlinePoints(simulation)).some(([x]) => x < 1e-9)) return true;
    }
    return false;
  });
}

/** Relaxes a film of revolution from a cone with its apex at this x, and gives the film's point nearest to the axis. */
async function innermostPointOfFilm(gpu: Gpu, apex: number): Promise<{ along: number; radius: number }> {
  const cone: Shape = {
    type: 'polygon',
    points: [
      [apex, 0],
      [1 - apex, Math.sqrt(3)],
      [2, 2],
      [2, 0],
    ],
  };
  const setup = quadrant({ max: [1, 1], h: 0.01 }, [cone, OUTSIDE_UNIT_DISC], {
    along: 'circle',
    width: 0.035,
    dt: 0.05,
  });
  const film = await frontAt(gpu, setup, 1.5);
  const [along, radius] = film.reduce((innermost, point) => (point[1] < innermost[1] ? point : innermost));
  return { along, radius };
}

/** Gives the distance from the origin at t = 0.1 of a cone that is revolved about both axes with this symmetry. */
async function coneGap(gpu: Gpu, symmetry: string): Promise<number> {
  const cone: Shape = {
    type: 'polygon',
    points: [
      [0.0025, 0],
      [2.0025, 2],
      [3, 0],
    ],
  };
  const params = { across: symmetry, along: symmetry, density: 'max(0.05, hypot(x, y))', width: 0.15, dt: 0.001 };
  const front = await frontAt(gpu, quadrant({ max: [1, 1], h: 0.05 }, [cone, OUTSIDE_UNIT_DISC], params), 0.1);
  return minOf(front.map((point) => Math.hypot(...point)));
}

export const checks: Check[] = [
  ...circleChecks,
  {
    name: 'a torus near its critical radius',
    source: 'Published: Nochetto, Paolini and Verdi (1996), section 5.1.2.1.',
    full: true,
    run: async (gpu) => [
      holds('a torus of tube radius 0.635 keeps its hole', !(await closesItsHole(gpu, 0.635))),
      holds('a torus of tube radius 0.66 closes its hole', await closesItsHole(gpu, 0.66)),
    ],
  },
  {
    name: 'a soap film between two rings',
    source:
      'Closed form: the film is a catenoid whose neck k solves k cosh(0.5 / k) = sin 60°, or else two flat discs.',
    full: true,
    async run(gpu) {
      const catenoid = await innermostPointOfFilm(gpu, -0.1);
      const flat = await innermostPointOfFilm(gpu, 0);
      return [
        near("radius of the catenoid's neck", catenoid.radius, 0.670934, 0.005),
        near('position of the flat disc on the axis', flat.along, 0.5, 0.005),
      ];
    },
  },
  {
    name: 'two circles at fixed area',
    source: "Closed form: each radius follows r' = -1/r + 2/(r1 + r2), until one circle of the whole area is left.",
    full: true,
    run(gpu) {
      const params = { across: 'none', preserveVolume: true, density: 'max(0.05, 1 - exp(-hypot(abs(x) - 1, y)))' };
      const setup = quadrant({ min: [-4, 0], max: [4, 4] }, [discOnAxis(-1, 0.5), discOnAxis(1, 1)], params);
      return simulate(gpu, setup, async (simulation) => {
        await simulation.run({ time: 0.15 });
        const smallCircle = (await outlinePoints(simulation)).filter(([x]) => x < -0.4);
        const smallRadius = mean(smallCircle.map(([x, y]) => Math.hypot(x + 1, y)));
        await simulation.run({ time: 0.5 });
        const { volume, multiplier } = await scalarsOf(simulation);
        return [
          near('radius of the small circle at t = 0.15', smallRadius, 0.3593, 0.02),
          nearRelative('area at t = 0.5', volume, 3.92699, 0.015),
          near('Lagrange multiplier at t = 0.5', multiplier, -0.8944, 0.02),
        ];
      });
    },
  },
  {
    name: 'two forced circles that all but touch',
    source: 'Recorded value: the final areas.',
    full: true,
    async run(gpu) {
      const finalArea = async (offset: number): Promise<number> => {
        const params = { forcing: 't - 2', density: 'max(0.05, 1 - exp(-2*x/3 - 4*y^2/9))', offset };
        return (await scalarsAfter(gpu, quadrant({ max: [5, 5] }, [discOnAxis(1.893391, 1)], params), 175)).volume;
      };
      return [
        nearRelative('final area when the circles stay apart', await finalArea(-0.01), 21.39, 0.03),
        nearRelative('final area when the circles merge', await finalArea(0.02), 25.23, 0.03),
      ];
    },
  },
  {
    name: 'cones in 2, 4 and 8 dimensions',
    source: 'Recorded value: the distances.',
    full: true,
    run: async (gpu) => [
      near('distance of the front from the origin in 2D', await coneGap(gpu, 'mirror'), 0.333, 0.04),
      near('distance of the front from the origin in 4D', await coneGap(gpu, 'circle'), 0.231, 0.04),
      near('distance of the front from the origin in 8D', await coneGap(gpu, 'hypersphere'), 0.105, 0.03),
    ],
  },
];
