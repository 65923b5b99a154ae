import { pointsOf } from '../../../../geometry/meshes.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import { between, distance } from '../../../../geometry/vectors.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { measuresAt, radiusOfBall, type Setup, simulate } from '../../../support/simulate.ts';
import { maxAbs } from '../../../support/statistics.ts';
import { heatFromSurfaceError } from './heat-from-surface.ts';

function inFreeSpace(shapes: Shape[], params: Params): Setup {
  return { model: 'nufft-mbo', domain: { min: [-0.7, -0.7, -0.7], max: [0.7, 0.7, 0.7] }, shapes, params };
}

const heatCheck: Check = {
  name: 'the heat of a sphere from its surface',
  source: [
    'Closed form: the heat of a ball, in error functions, as in src/validation/models/curvature/nufft-mbo/heat-from-surface.ts.',
    'Published: Jiang, Wang and Wang (2017), Table 3, for the bounds.',
  ],
  full: true,
  run: async (gpu) => [
    atMost('relative error with 40 x 40 nodes', await heatFromSurfaceError(gpu, 40, 0.001), 1e-3),
    atMost('relative error with 60 x 60 nodes', await heatFromSurfaceError(gpu, 60, 0.001), 3e-6),
  ],
};

/** This is the volume that a sphere of radius 0.5 loses by t = 0.02, under R² = R0² - 4t. */
const EXACT_LOSS = 0.229995;

const sphereChecks = [
  { dt: 0.004, excessLoss: 1.365e-3 },
  { dt: 0.002, excessLoss: 6.74e-4 },
].map(
  ({ dt, excessLoss }): Check => ({
    name: `a shrinking sphere, dt = ${dt}`,
    source: 'Published: Jiang, Wang and Wang (2017), Table 6.',
    full: dt < 0.004,
    async run(gpu) {
      const setup = inFreeSpace([{ type: 'ball', center: [0, 0, 0], radius: 0.5 }], { dt });
      const [first, last] = await measuresAt(gpu, setup, [0, Math.round(0.02 / dt)]);
      return [
        near('volume as drawn', first.volume, Math.PI / 6, 5e-6),
        near(
          "volume lost by t = 0.02, beyond the exact flow's loss",
          Math.PI / 6 - last.volume - EXACT_LOSS,
          excessLoss,
          2e-5,
        ),
      ];
    },
  }),
);

const dumbbellCheck: Check = {
  name: 'a dumbbell pinches off',
  source: 'Recorded value: the volumes, and the steps at which the dumbbell splits and vanishes.',
  full: true,
  async run(gpu) {
    const ends = [-0.45, 0.45].map((x) => [x, 0, 0]);
    const shapes: Shape[] = [
      ...ends.map((center): Shape => ({ type: 'ball', center, radius: 0.3 })),
      { type: 'stroke', points: ends, width: 0.24 },
    ];
    const [third, fourth, eighth, twelfth] = await measuresAt(gpu, inFreeSpace(shapes, { dt: 0.002 }), [3, 4, 8, 12]);
    return [
      exactly('bodies after step 3', third.bodies, 1),
      exactly('bodies after step 4', fourth.bodies, 2),
      near('volume after step 4', fourth.volume, 0.12761, 3e-4),
      near('volume after step 8', eighth.volume, 0.04066, 3e-4),
      exactly('bodies after step 12', twelfth.bodies, 0),
    ];
  },
};

const wedgeCheck: Check = {
  name: 'a wedge of fixed volume',
  source: 'Closed form: the wedge keeps the volume π/15, and ends as a ball of radius 0.3684.',
  full: true,
  run(gpu) {
    const wedge: Shape = { type: 'formula', inside: '((2*x)^2 + (y/0.4)^2 - 1)*(1 + 1.2*x)^2 + (4*z)^2' };
    const volume = Math.PI / 15;
    return simulate(gpu, inFreeSpace([wedge], { dt: 0.004, preserveVolume: true }), async (simulation) => {
      const first = await simulation.measure();
      await simulation.step(40);
      const last = await simulation.measure();
      const points = pointsOf(await simulation.surface());
      const { min, max } = boundsOf(points);
      const errors = points.map((point) => distance(point, between(min, max)) - radiusOfBall(volume));
      return [
        near('volume as drawn', first.volume, volume, 2e-5),
        near('relative change of the volume', last.volume / first.volume - 1, 0, 2e-6),
        atMost('largest distance from the exact ball', maxAbs(errors), 2e-3),
      ];
    });
  },
};

export const checksIn3d: Check[] = [heatCheck, ...sphereChecks, dumbbellCheck, wedgeCheck];
