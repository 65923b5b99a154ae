import { pointsOf } from '../../../../geometry/meshes.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near } from '../../../support/reading.ts';
import { measuresAt, simulate } from '../../../support/simulate.ts';
import { fitLine, inCells, volumesOf } from './tools.ts';

/** Each half of an equal double bubble is a ball, less a cap half its radius deep. */
const BUBBLE = Math.cbrt((4 * 16 ** 3) / ((9 * Math.PI) / 8));

export const spaceChecks: Check[] = [
  {
    name: 'a double bubble in 3D',
    source: 'closed form: two spheres of radius R whose centres are R apart, each at the pressure 2/R',
    full: true,
    run(gpu) {
      // The walls y = 0 and z = 0 mirror this quarter into the whole.
      const shapes = [1, 2].map(
        (phase): Shape => ({ type: 'box', min: [16 * phase, 0, 0], max: [16 * phase + 16, 16, 16], phase }),
      );
      return simulate(gpu, inCells([64, 28, 28], shapes, { dt: 4, preserveVolume: true }), async (simulation) => {
        const start = volumesOf(await simulation.measure());
        await simulation.step(160);
        const end = await simulation.measure();
        const widest = boundsOf(pointsOf(await simulation.surface())).max[1];
        return [
          near('radius at the widest, over R', widest / BUBBLE, 1, 0.01),
          near('pressure times the radius', [end.pressures].flat()[1] * BUBBLE, 2, 0.1),
          atMost('change of a volume, in cells', Math.abs(volumesOf(end)[1] - start[1]), 0.05),
        ];
      });
    },
  },
  {
    name: 'grain growth in 3D',
    source: 'Meijering (1953): a Poisson-Voronoi cell has 15.54 faces. Self-similar growth: R² is linear in time',
    full: true,
    async run(gpu) {
      const setup = inCells([80, 80, 80], [{ type: 'voronoi', count: 200, seed: 1 }], { dt: 2 });
      const steps = [0, 20, 25, 30, 35, 40, 45, 50];
      const [start, ...later] = await measuresAt(
        gpu,
        { ...setup, domain: { ...setup.domain, boundary: 'periodic' } },
        steps,
      );
      const faces = [start.sides].flat().reduce((sum, grains, count) => sum + grains * count, 0) / 200;
      const { unexplained } = fitLine(
        steps.slice(1),
        later.map(({ meanVolume }) => Number(meanVolume) ** (2 / 3)),
      );
      return [
        // The smallest faces are lost on a grid of 14 cells to a grain.
        near('mean number of faces at the start', faces, 15.54, 1.5),
        atMost('variance of R² that a line leaves', unexplained, 0.02),
      ];
    },
  },
];
