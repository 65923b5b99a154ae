import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';
import { spaceChecks } from './space.ts';
import { atRest } from './tools.ts';

const FLOOR: Shape = { type: 'box', min: [0, 0], max: [256, 32], role: 'solid' };
const HALF_DISC: Shape = { type: 'ball', center: [128, 32], radius: 32 };
const HALF_DISC_AREA = (Math.PI * 32 ** 2) / 2;

/** A scene in cell units. */
function inCells(shapes: Shape[], params: Params, cells = [256, 128]): Setup {
  return { model: 'wetting', domain: { min: [0, 0], max: cells, cells }, shapes, params: { dt: 16, ...params } };
}

const young = [30, 60, 90, 120, 150].map(
  (angle): Check => ({
    name: `a drop on a flat wall of ${angle} degrees`,
    source: "closed form: Young's angle, and the pressure 1/R of the cap of that angle and area",
    full: angle !== 60 && angle !== 120,
    async run(gpu) {
      const { apparentAngle, pressure, converged } = await atRest(
        gpu,
        inCells([FLOOR, HALF_DISC], { contactAngle: angle }),
      );
      const radians = (angle * Math.PI) / 180;
      const radius = Math.sqrt(HALF_DISC_AREA / (radians - Math.sin(2 * radians) / 2));
      return [
        exactly('comes to rest', converged, 1),
        near('apparent angle', apparentAngle, angle, angle === 30 ? 1.5 : 0.7),
        near('pressure times the radius', pressure * radius, 1, 0.02),
      ];
    },
  }),
);

const descent = [30, 60, 90, 120, 150].map(
  (angle): Check => ({
    name: `every step at ${angle} degrees`,
    source: 'Xu and Ying (2021), Theorem 3.1: the volume is kept, and the energy never rises',
    full: true,
    run: (gpu) =>
      simulate(gpu, inCells([FLOOR, HALF_DISC], { contactAngle: angle }), async (simulation) => {
        const first = await simulation.measure();
        let last = first;
        let drift = 0;
        let rise = 0;
        for (let ended = 'stop'; ended === 'stop' && simulation.steps < 5000; ) {
          ended = await simulation.run({ steps: simulation.steps + 1 });
          const now = await simulation.measure();
          drift = Math.max(drift, Math.abs(now.volume / first.volume - 1));
          rise = Math.max(rise, (now.energy - last.energy) / Math.abs(last.energy));
          last = now;
        }
        return [
          atMost('largest relative error of the volume', drift, 1e-5),
          atMost('largest relative rise of the energy', rise, 1e-5),
        ];
      }),
  }),
);

const round = [60, 120].map(
  (angle): Check => ({
    name: `a drop on a round solid of ${angle} degrees`,
    source: "closed form: the two circles meet at Young's angle",
    full: angle === 60,
    async run(gpu) {
      const shapes: Shape[] = [
        { type: 'ball', center: [80, 64], radius: 40, role: 'solid' },
        { type: 'ball', center: [80, 104], radius: 24 },
      ];
      return [
        near(
          'angle between the circles',
          (await atRest(gpu, inCells(shapes, { contactAngle: angle }, [160, 176]))).apparentAngle,
          angle,
          1.5,
        ),
      ];
    },
  }),
);

const puddle: Check = {
  name: 'a puddle under gravity',
  source: 'closed form: a wide puddle is 2 sin(angle / 2) capillary lengths deep',
  full: true,
  run: (gpu) =>
    simulate(
      gpu,
      inCells(
        [FLOOR, { type: 'box', min: [0, 32], max: [150, 56] }],
        { contactAngle: 120, gravity: 1 / 16 ** 2, dt: 8 },
        [256, 80],
      ),
      async (simulation) => {
        await simulation.run({ steps: 5000 });
        const top = Math.max(...(await simulation.outline()).flatMap(({ points }) => points.map(([, y]) => y)));
        return [near('depth, in cells', top - 32, 32 * Math.sin(Math.PI / 3), 0.5)];
      },
    ),
};

const sparse: Check = {
  name: 'tiles near the front against all tiles',
  source: 'the dense step',
  async run(gpu) {
    const shapes: Shape[] = [FLOOR, { ...FLOOR, min: [140, 20], contactAngle: 40 }, HALF_DISC];
    const after = (tiles: string) =>
      simulate(gpu, inCells(shapes, { contactAngle: 140, dt: 4, tiles }, [256, 200]), async (simulation) => {
        await simulation.step(40);
        return { ...(await simulation.field('phase')), active: Number((await simulation.measure()).activeCells) };
      });
    const dense = await after('all');
    const tiled = await after('front');
    return [
      atMost(
        'largest difference of the liquid',
        largestError(tiled.values, (index) => dense.values[index]),
        1e-3,
      ),
      atMost('share of the cells that are active', tiled.active / dense.active, 0.5),
    ];
  },
};

export const checks: Check[] = [...young, ...descent, ...round, puddle, sparse, ...spaceChecks];
