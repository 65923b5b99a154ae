import { dot } from '../../../../geometry/vectors.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near, nearRelative } from '../../../support/reading.ts';
import { measuresAt, type Setup, scalarsAfter, simulate } from '../../../support/simulate.ts';
import { maxAbs } from '../../../support/statistics.ts';
import { type Cell, cellsOf, symmetricDifference, where } from './cells.ts';

const CELLS = 64;
const SPHERE_BOX = 1.6;
/** The tests on the sphere are turned to this axis, so that they do not line up with the grid. */
const AXIS = [1 / 3, 2 / 3, 2 / 3];
const HEIGHT = '((x + 2*y + 2*z)/3)';
/** The paper's two frames differ by a reflection and a turn of this many degrees, which is all that the flow feels. */
const PAPER_FRAMES = { size: 3, angle: 6.6205 };

function onSurface(surface: Shape, halfWidth: number, region: Shape, params: Params): Setup {
  const domain = {
    min: [-halfWidth, -halfWidth, -halfWidth],
    max: [halfWidth, halfWidth, halfWidth],
    cells: [CELLS, CELLS, CELLS],
  };
  return { model: 'matrix-mbo', domain, shapes: [{ ...surface, role: 'surface' }, region], params };
}

function onSphere(region: Shape, params: Params): Setup {
  return onSurface({ type: 'ball', center: [0, 0, 0], radius: 1 }, SPHERE_BOX, region, {
    dt: 0.01,
    threshold: 'binary',
    ...params,
  });
}

/** Gives the cells of a field that lie within one cell of the unit sphere. */
async function cellsOnSphere(simulation: Simulation, field: string): Promise<Cell[]> {
  const h = (2 * SPHERE_BOX) / CELLS;
  return cellsOf(await simulation.field(field)).filter(({ centre }) => Math.abs(Math.hypot(...centre) - 1) < h);
}

function cosineBetween(a: number[], b: number[]): number {
  return dot(a, b) / (Math.hypot(...a) * Math.hypot(...b));
}

function legendre4(x: number): number {
  return (35 * x ** 4 - 30 * x ** 2 + 3) / 8;
}

export const surfaceChecks: Check[] = [
  {
    name: 'an octant of fixed area',
    source: 'Closed form: the octant ends as a spherical cap of area π/2.',
    full: true,
    run(gpu) {
      const octant: Shape = { type: 'box', min: [-2, -2, 0], max: [0, 0, 2] };
      const isInCap = (point: number[]): boolean => cosineBetween(point, [-1, -1, 1]) > 0.75;
      return simulate(gpu, onSphere(octant, { ...PAPER_FRAMES, preserveVolume: true }), async (simulation) => {
        await simulation.step(20);
        const { volume } = await simulation.measure();
        const difference = symmetricDifference(await cellsOnSphere(simulation, 'phase'), isInCap);
        return [
          nearRelative('final area', volume, Math.PI / 2, 0.01),
          atMost('relative area of the difference from the cap', difference, 0.02),
        ];
      });
    },
  },
  {
    name: 'heat on a sphere',
    source:
      'Recorded value: a step damps the Legendre polynomial P4 by 0.81751. The exact heat flow gives exp(-20 dt) = 0.81873.',
    full: true,
    run(gpu) {
      const angle = `180/pi*asin(min(1, (35*${HEIGHT}^4 - 30*${HEIGHT}^2 + 3)/8))`;
      return simulate(gpu, onSphere(where('-1'), { angle }), async (simulation) => {
        // A diffused rotation is the next rotation times half the field `gain`.
        const { values: gains } = await simulation.field('gain');
        await simulation.step();
        const errors = (await cellsOnSphere(simulation, 'a21')).map(
          ({ index, centre, value }) => (value * gains[index]) / 2 - 0.81751 * legendre4(cosineBetween(centre, AXIS)),
        );
        return [atMost('largest error of the diffused polynomial', maxAbs(errors), 5e-4)];
      });
    },
  },
  {
    name: 'a cap shrinks',
    source: 'Recorded value: the cosine. The exact flow gives exp(t)/2 = 0.6749.',
    full: true,
    async run(gpu) {
      const cap = where(`0.5*hypot(hypot(x, y), z) - ${HEIGHT}`);
      const { volume } = await scalarsAfter(gpu, onSphere(cap, { size: 1 }), 30);
      return [near("cosine of the cap's polar angle", 1 - volume / (2 * Math.PI), 0.6753, 0.004)];
    },
  },
  {
    name: 'a wall finds the waist of a peanut',
    source: [
      'Closed form: the waist halves the surface.',
      "Recorded value: the peanut's area, and the initial fraction.",
    ],
    full: true,
    async run(gpu) {
      const peanut = where('y^2 + z^2 - (1 + x^2)*(4 - x^2)/4');
      const peanutArea = 33.099;
      const oneEnd = where('sqrt((y^2 + z^2)*(y^2 + 0.1)/1.5) - x');
      const [first, last] = await measuresAt(gpu, onSurface(peanut, 3.05, oneEnd, { size: 1, dt: 0.032 }), [0, 250]);
      return [
        near('initial fraction of the surface in the region', first.volume / peanutArea, 0.32, 0.01),
        near('final fraction of the surface in the region', last.volume / peanutArea, 0.5, 0.01),
      ];
    },
  },
];
