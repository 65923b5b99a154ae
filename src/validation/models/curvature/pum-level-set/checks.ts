import type { Gpu } from '../../../../../gpu/core/device.ts';
import { distance, type Vector } from '../../../../geometry/vectors.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { gridOf } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { sample } from '../../../support/fields.ts';
import { atMost, exactly, near, type Reading, within } from '../../../support/reading.ts';
import { outlinePoints, type Scalars, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';
import { indices, largestError, maxAbs, maxOf, mean } from '../../../support/statistics.ts';

const RECORDED_ERRORS = 'Recorded value: the errors from which the bounds are set.';

/** A mesh has N x N elements, which are bilinear (Q1) for the degree 1 and biquadratic (Q2) for the degree 2. */
interface Mesh {
  readonly degree: number;
  readonly elements: number;
}

/** Pairs each of the three meshes of a degree with its recorded error. */
function meshesOfDegree(degree: number, errors: number[]): (Mesh & { error: number })[] {
  return [10, 20, 40].map((elements, index) => ({ degree, elements, error: errors[index] }));
}

function nameOf({ degree, elements }: Mesh): string {
  return `Q${degree}, N = ${elements}`;
}

function inUnitSquare({ degree, elements }: Mesh, shapes: Shape[], params: Params = {}): Setup {
  const domain = { min: [0, 0], max: [1, 1], cells: [elements, elements] };
  return { model: 'pum-level-set', domain, shapes, params: { degree, ...params } };
}

/** Makes a strip one element high, from a picture whose edge is at x = 1.5. */
function strip(elements: number, params: Params): Setup {
  return {
    model: 'pum-level-set',
    domain: { min: [0, 0], max: [Math.PI, Math.PI / elements], cells: [elements, 1] },
    shapes: [{ type: 'box', min: [0, 0], max: [1.5, 1] }],
    params: { start: 'picture', ...params },
  };
}

async function frontPosition(simulation: Simulation): Promise<number> {
  const [[x]] = await outlinePoints(simulation);
  return x;
}

function disc(center: number[], radius: number): Shape {
  return { type: 'ball', center, radius };
}

type SignedDistance = (point: Vector) => number;

function centredCircle(radius: number): SignedDistance {
  return (point) => distance(point, [0.5, 0.5]) - radius;
}

/** Gives the distance of each point of the front from where it should be. */
async function frontErrors(simulation: Simulation, exact: SignedDistance): Promise<number[]> {
  return (await outlinePoints(simulation)).map((point) => Math.abs(exact(point)));
}

const DISTORTED_CIRCLE = '2*(hypot(x - 0.5, y - 0.5) - 0.27)*(1.2 + sin(4*x + 1)*cos(3*y))';

const REPAIRS = [
  { degree: 1, elements: 10, slopeError: 4.1e-2, frontError: 6.2e-3 },
  { degree: 1, elements: 20, slopeError: 1.7e-2, frontError: 1.7e-3 },
  { degree: 1, elements: 40, slopeError: 8.8e-3, frontError: 4.4e-4 },
  { degree: 2, elements: 10, slopeError: 5.8e-3, frontError: 4.2e-4 },
  { degree: 2, elements: 20, slopeError: 7.3e-4, frontError: 5.3e-5 },
  { degree: 2, elements: 40, slopeError: 1.7e-4, frontError: 5.8e-6 },
];

function reinitialise(
  gpu: Gpu,
  mesh: Mesh,
  levelSet: string,
): Promise<{ measures: Scalars; factors: Float32Array; errors: number[] }> {
  const setup = inUnitSquare(mesh, [{ type: 'formula', inside: levelSet }], { speed: 0, start: 'formula' });
  return simulate(gpu, setup, async (simulation) => {
    await simulation.step();
    return {
      measures: await scalarsOf(simulation),
      factors: (await simulation.field('factor')).values,
      errors: await frontErrors(simulation, centredCircle(0.27)),
    };
  });
}

async function repairReadings(gpu: Gpu, recorded: (typeof REPAIRS)[number]): Promise<Reading[]> {
  const mesh = nameOf(recorded);
  const { measures, factors, errors } = await reinitialise(gpu, recorded, DISTORTED_CIRCLE);
  const negated = await reinitialise(gpu, recorded, `-${DISTORTED_CIRCLE}`);
  return [
    atMost(`error of the gradient's norm, ${mesh}`, measures.slopeError, 1.6 * recorded.slopeError),
    atMost(`Newton steps, ${mesh}`, measures.newtonSteps, 10),
    within(`smallest scaling factor, ${mesh}`, measures.leastFactor, 0.15, 0.35),
    atMost(
      `change of the scaling factor when the level set is negated, ${mesh}`,
      largestError(factors, (cell) => negated.factors[cell]),
      1e-4,
    ),
    atMost(`largest distance from the circle, ${mesh}`, maxOf(errors), 1.6 * recorded.frontError + 1e-5),
  ];
}

function mergingCheck(name: string, start: string, meshes: (Mesh & { error: number })[]): Check {
  const discs = [disc([0.33, 0.4], 0.12), disc([0.68, 0.6], 0.15)];
  const grownUnion: SignedDistance = (point) =>
    Math.min(distance(point, [0.33, 0.4]) - 0.22, distance(point, [0.68, 0.6]) - 0.25);
  return {
    name,
    source: ['Closed form: the region is the union of two discs that grow at unit speed.', RECORDED_ERRORS],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const mesh of meshes) {
        await simulate(gpu, inUnitSquare(mesh, discs, { start }), async (simulation) => {
          await simulation.run({ time: 0.1 });
          const error = mean(await frontErrors(simulation, grownUnion));
          readings.push(
            exactly(`curves after the merge, ${nameOf(mesh)}`, (await simulation.outline()).length, 1),
            atMost(`mean error of the front, ${nameOf(mesh)}`, error, 2 * mesh.error),
          );
        });
      }
      return readings;
    },
  };
}

export const checks: Check[] = [
  {
    name: 'a bar from a picture',
    source: "Closed form: the front is the picture's edge, and the level set is the distance from it.",
    async run(gpu) {
      const readings: Reading[] = [];
      for (const elements of [10, 20, 40, 80]) {
        await simulate(gpu, strip(elements, { newtonLimit: 4 }), async (simulation) => {
          const h = Math.PI / elements;
          readings.push(near(`position of the front, N = ${elements}`, await frontPosition(simulation), 1.5, 0.15 * h));
          if (elements !== 40) return;
          const { slopeError } = await scalarsOf(simulation);
          readings.push(atMost("error of the gradient's norm after four Newton steps, N = 40", slopeError, 1e-5));
        });
      }
      return readings;
    },
  },
  {
    name: 'a flat front advances',
    source: 'Closed form: at unit speed the front advances by dt in each step.',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const cfl of [0.5, 1]) {
        const dt = (cfl * Math.PI) / 40;
        await simulate(gpu, strip(40, { dt }), async (simulation) => {
          const start = await frontPosition(simulation);
          await simulation.step(12);
          readings.push(
            near(`advance in 12 steps, dt = ${cfl} h`, (await frontPosition(simulation)) - start, 12 * dt, 1e-4),
          );
        });
      }
      return readings;
    },
  },
  {
    name: 'a slanted line on a distorted mesh',
    source: 'Closed form: the level set is 3 times the distance, so the scaling factor is 1/3.',
    run(gpu) {
      const setup: Setup = {
        model: 'pum-level-set',
        domain: { min: [0, 0], max: [1, 1], cells: [16, 16] },
        shapes: [{ type: 'formula', inside: '3*(0.6*x + 0.8*y - 0.71)' }],
        params: { speed: 0, start: 'formula', distortion: 0.25 },
      };
      return simulate(gpu, setup, async (simulation) => {
        await simulation.step();
        const factors = await simulation.field('factor');
        const distances = await simulation.field('distance');
        const exact = sample(gridOf(distances), ([x, y]) => 0.6 * x + 0.8 * y - 0.71);
        const band = indices(exact.length).filter((cell) => Math.abs(exact[cell]) < 0.03);
        return [
          atMost('largest error of the scaling factor', maxAbs(band.map((cell) => factors.values[cell] - 1 / 3)), 1e-4),
          atMost(
            'largest error of the distance',
            maxAbs(band.map((cell) => distances.values[cell] - exact[cell])),
            1e-4,
          ),
        ];
      });
    },
  },
  {
    name: 'a distorted level set is repaired',
    source: ['Closed form: the front stays a circle, and the gradient becomes a unit vector.', RECORDED_ERRORS],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const recorded of REPAIRS) readings.push(...(await repairReadings(gpu, recorded)));
      return readings;
    },
  },
  {
    name: 'a circle grows',
    source: ['Closed form: the radius grows at unit speed.', RECORDED_ERRORS],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      const errors: Record<string, number> = {};
      for (const mesh of [
        ...meshesOfDegree(1, [3.5e-3, 8.3e-4, 2e-4]),
        ...meshesOfDegree(2, [1.6e-4, 2.8e-5, 1.8e-5]),
      ]) {
        const error = await simulate(gpu, inUnitSquare(mesh, [disc([0.5, 0.5], 0.2)]), async (simulation) => {
          await simulation.run({ time: 0.2 });
          return mean(await frontErrors(simulation, centredCircle(0.4)));
        });
        errors[nameOf(mesh)] = error;
        readings.push(atMost(`mean error of the front, ${nameOf(mesh)}`, error, 2 * mesh.error));
      }
      const ratio = errors[nameOf({ degree: 2, elements: 10 })] / errors[nameOf({ degree: 1, elements: 40 })];
      return [...readings, atMost('error of Q2 with N = 10 over error of Q1 with N = 40', ratio, 1.5)];
    },
  },
  mergingCheck('two circles merge', 'distance', [
    ...meshesOfDegree(1, [6.4e-3, 1.6e-3, 4.3e-4]),
    ...meshesOfDegree(2, [7.4e-4, 2.3e-4, 7.6e-5]),
  ]),
  mergingCheck('two circles from a picture', 'picture', meshesOfDegree(1, [9.1e-3, 2.7e-3, 1.2e-3])),
  {
    name: 'fifty projections of a circle at rest',
    source: ['Closed form: the circle stays where it is.', RECORDED_ERRORS],
    full: true,
    async run(gpu) {
      const meshes = [
        { degree: 1, elements: 20, error: 2.6e-3 },
        { degree: 2, elements: 20, error: 4.9e-4 },
      ];
      const readings: Reading[] = [];
      for (const mesh of meshes) {
        // A speed of exactly 0 would end the run after one step.
        await simulate(
          gpu,
          inUnitSquare(mesh, [disc([0.5, 0.5], 0.2)], { speed: 1e-12, dt: 1 }),
          async (simulation) => {
            await simulation.step(50);
            const error = maxOf(await frontErrors(simulation, centredCircle(0.2)));
            readings.push(atMost(`largest error of the front, ${nameOf(mesh)}`, error, 2 * mesh.error));
          },
        );
      }
      return readings;
    },
  },
];
