import { centreOf } from '../../../../../gpu/core/grid.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check, Source } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative } from '../../../support/reading.ts';
import { measuresAt, type Setup, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { indices, largestError, maxAbs } from '../../../support/statistics.ts';
import { potentialRoundDisc } from './multipole-series.ts';

const RECOVERY: Source[] = [
  'Consistency: the readings come from known conductors, which must be found again.',
  'Recorded value: the bounds, for the examples of Ito, Kunisch and Li (2001).',
];
const RADIUS = 0.6;

function disc(radius: number, center = [0, 0]): Shape {
  return { type: 'ball', center, radius };
}

const THIN_ELLIPSE: Shape[] = [{ type: 'ellipse', center: [0, 0], radii: [0.07, 0.5] }];
const TWO_CONDUCTORS: Shape[] = [
  { type: 'ellipse', center: [-0.35, -0.35], radii: [0.25, 0.3] },
  disc(0.2, [0.35, 0.35]),
];

function search(hidden: Shape[], guess: Shape[], params: Params = {}, cells = 80): Setup {
  return {
    model: 'inverse-interface',
    domain: { min: [-1, -1], max: [1, 1], cells: [cells, cells] },
    shapes: [...hidden.map((shape) => ({ ...shape, role: 'hidden' })), ...guess],
    params,
  };
}

type Potential = (point: number[]) => number;

/** Gives the largest error of the potential in the strip along the walls, where the readings are taken. */
async function stripError(simulation: Simulation, exact: Potential): Promise<number> {
  const field = await simulation.field('potential');
  const grid = gridOfBox(field);
  const strip = indices(field.values.length).filter((cell) => maxAbs(centreOf(grid, cell)) > 0.8);
  return maxAbs(strip.map((cell) => field.values[cell] - exact(centreOf(grid, cell))));
}

async function normalDerivativeError(simulation: Simulation, exact: Potential): Promise<number> {
  const { slopes } = await simulation.charts();
  const offset = 1e-6;
  return largestError(slopes.series.Potential, (index) => {
    const angle = (slopes.x[index] * Math.PI) / 180;
    return exact([(RADIUS + offset) * Math.cos(angle), (RADIUS + offset) * Math.sin(angle)]) / offset;
  });
}

const STRIP_BOUNDS = [
  { cells: 40, maxError: 2e-3 },
  { cells: 80, maxError: 5e-4 },
  { cells: 160, maxError: 1.5e-4 },
];

const NOISE_BOUNDS = [
  { noise: 17, maxDistance: 0.07 },
  { noise: 68, maxDistance: 0.15 },
];

export const checks: Check[] = [
  {
    name: 'the potential round a disc',
    source: [
      'Reference program: src/validation/models/fields/inverse-interface/multipole-series.ts.',
      "Closed form: by Gauss's law the flux into the disc is that through the walls.",
      'Recorded value: two values of the series.',
    ],
    async run(gpu) {
      const exact = potentialRoundDisc(RADIUS);
      const readings = [
        near('value of the series in a corner', exact([1, 1]), -1.304363, 2e-6),
        near('value of the series in the middle of a wall', exact([1, 0]), -0.586809, 2e-6),
      ];
      const iterations: Record<number, number> = {};
      for (const { cells, maxError } of STRIP_BOUNDS) {
        await simulate(gpu, search([], [disc(RADIUS)], { readings: 1 }, cells), async (simulation) => {
          const { solverSteps, flux } = await scalarsOf(simulation);
          iterations[cells] = solverSteps;
          readings.push(
            atMost(`largest error along the walls, N = ${cells}`, await stripError(simulation, exact), maxError),
            atMost(`GMRES iterations, N = ${cells}`, solverSteps, 15),
          );
          if (cells !== 80) return;
          readings.push(
            near('flux into the disc, N = 80', flux, -8, 0.06),
            atMost(
              'largest error of the normal derivative on the disc, N = 80',
              await normalDerivativeError(simulation, exact),
              0.04,
            ),
          );
        });
      }
      return [
        ...readings,
        atMost('GMRES iterations at N = 160 over those at N = 40', iterations[160] / iterations[40], 1),
      ];
    },
  },
  {
    name: 'the gradient of the misfit',
    source: 'Recorded value: the cost and its derivative.',
    async run(gpu) {
      const { cost, growthRate } = await scalarsAfter(gpu, search(THIN_ELLIPSE, [disc(RADIUS)], { smoothing: 0 }), 0);
      return [
        nearRelative('cost', cost, 0.6628, 0.005),
        nearRelative("derivative of the cost by the disc's radius", growthRate, 2.9225, 0.02),
      ];
    },
  },
  {
    name: 'a thin ellipse is found',
    source: RECOVERY,
    full: true,
    async run(gpu) {
      const { bodies, hausdorff, misfit } = await scalarsAfter(gpu, search(THIN_ELLIPSE, [disc(RADIUS)]), 300);
      return [
        exactly('conductors found', bodies, 1),
        atMost('Hausdorff distance from the hidden shape', hausdorff, 0.04),
        atMost('final misfit', misfit, 5e-5),
      ];
    },
  },
  ...NOISE_BOUNDS.map(
    ({ noise, maxDistance }): Check => ({
      name: `a thin ellipse is found under ${noise}% of noise`,
      source: RECOVERY,
      full: true,
      async run(gpu) {
        const distances: number[] = [];
        for (const seed of [1, 2, 3]) {
          const setup = search(THIN_ELLIPSE, [disc(RADIUS)], { noise, seed, smoothing: 1e-4 });
          distances.push((await scalarsAfter(gpu, setup, 150)).hausdorff);
        }
        const median = distances.toSorted((a, b) => a - b)[1];
        return [atMost('median Hausdorff distance of three seeds', median, maxDistance)];
      },
    }),
  ),
  {
    name: 'two conductors from one circle',
    source: ['Published: Ito, Kunisch and Li (2001), Figure 7, for the pieces.', 'Recorded value: the misfits.'],
    full: true,
    async run(gpu) {
      const setup = search(TWO_CONDUCTORS, [disc(0.7)], { iterations: 100, restarts: 1, restartShift: 0.12 });
      const [start, envelope, restart] = await measuresAt(gpu, setup, [0, 99, 100]);
      return [
        nearRelative('initial misfit', Number(start.misfit), 0.21, 0.05),
        exactly('pieces before the restart', envelope.bodies, 1),
        atMost('misfit before the restart', Number(envelope.misfit), 1e-3),
        exactly('pieces after the restart', restart.bodies, 2),
      ];
    },
  },
  {
    name: 'two conductors from two discs',
    source: RECOVERY,
    full: true,
    async run(gpu) {
      const guess = [disc(0.15, [-0.4, -0.3]), disc(0.15, [0.3, 0.4])];
      const { bodies, hausdorff, misfit } = await scalarsAfter(gpu, search(TWO_CONDUCTORS, guess), 150);
      return [
        exactly('conductors found', bodies, 2),
        atMost('Hausdorff distance from the hidden shapes', hausdorff, 0.13),
        atMost('final misfit', misfit, 5e-5),
      ];
    },
  },
];
