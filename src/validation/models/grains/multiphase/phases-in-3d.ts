import { pointsOf } from '../../../../geometry/meshes.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near } from '../../../support/reading.ts';
import { inCells, measuresAt, simulate } from '../../../support/simulate.ts';
import { linearFit, maxOf } from '../../../support/statistics.ts';
import { FIXED_VOLUMES, meanSides, volumesOf, voronoiGrains } from './scenes.ts';

/** Each half of an equal double bubble is a ball less a cap half its radius deep, so its volume is 9πR³/8. */
const BUBBLE_RADIUS = Math.cbrt((4 * 16 ** 3) / ((9 * Math.PI) / 8));

export const checksIn3d: Check[] = [
  {
    name: 'a double bubble in 3D',
    source: 'Closed form: two spheres of radius R have their centres R apart, and each has the pressure 2/R.',
    full: true,
    run(gpu) {
      // The walls y = 0 and z = 0 mirror this quarter into the whole.
      const cubes: Shape[] = [
        { type: 'box', min: [16, 0, 0], max: [32, 16, 16], phase: 1 },
        { type: 'box', min: [32, 0, 0], max: [48, 16, 16], phase: 2 },
      ];
      return simulate(gpu, inCells('multiphase', [64, 28, 28], cubes, FIXED_VOLUMES), async (simulation) => {
        const first = await simulation.measure();
        await simulation.step(160);
        const last = await simulation.measure();
        const widest = maxOf(pointsOf(await simulation.surface()).map(([, y]) => y));
        const pressures = last.pressures as number[];
        return [
          near('radius at the widest point, over the exact radius', widest / BUBBLE_RADIUS, 1, 0.01),
          near('pressure times the exact radius', pressures[1] * BUBBLE_RADIUS, 2, 0.1),
          near("change of a bubble's volume, in cells", volumesOf(last)[1] - volumesOf(first)[1], 0, 0.05),
        ];
      });
    },
  },
  {
    name: 'grain growth in 3D',
    source: [
      'Closed form: a Poisson-Voronoi cell has 2 + 48π²/35 = 15.54 faces on average, by Meijering (1953).',
      'Closed form: self-similar growth makes the square of the grain size linear in time.',
    ],
    full: true,
    async run(gpu) {
      const steps = [20, 25, 30, 35, 40, 45, 50];
      const [first, ...later] = await measuresAt(gpu, voronoiGrains(200, [80, 80, 80], { dt: 2 }), [0, ...steps]);
      const squaredSizes = later.map(({ meanVolume }) => Number(meanVolume) ** (2 / 3));
      return [
        // The smallest faces are lost on a grid of 14 cells to a grain.
        near('mean number of faces at the start', meanSides(first), 15.54, 1.5),
        atMost(
          '1 - R² of a line through the squared grain size against time',
          linearFit(steps, squaredSizes).unexplained,
          0.02,
        ),
      ];
    },
  },
];
