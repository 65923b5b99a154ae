import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { distance, type Vector } from '../../../../geometry/vectors.ts';
import { gridOf, type Params, type Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, type Reading } from '../../../support/reading.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';

const MESHES = [10, 20, 40];

function onSquare(count: number, shapes: Shape[], params: Params): Setup {
  return { model: 'pum-level-set', domain: { min: [0, 0], max: [1, 1], cells: [count, count] }, shapes, params };
}

/** One element high, with the edge of its picture at 1.5. */
function bar(count: number, params: Params = {}): Setup {
  const domain = { min: [0, 0], max: [Math.PI, Math.PI / count], cells: [count, 1] };
  return {
    model: 'pum-level-set',
    domain,
    shapes: [{ type: 'box', min: [0, 0], max: [1.5, 1] }],
    params: { start: 'picture', ...params },
  };
}

const edgeOf = async (simulation: Simulation): Promise<number> => (await simulation.outline())[0].points[0][0];
const disc = (x: number, y: number, radius: number): Shape => ({ type: 'ball', center: [x, y], radius });
const REPAIR = '2*(hypot(x - 0.5, y - 0.5) - 0.27)*(1.2 + sin(4*x + 1)*cos(3*y))';

/** The mean and the worst distance of the front from where it should be. */
async function frontErrors(
  simulation: Simulation,
  exact: (point: Vector) => number,
): Promise<{ mean: number; worst: number }> {
  const errors = (await simulation.outline()).flatMap(({ points }) => points.map((point) => Math.abs(exact(point))));
  return { mean: errors.reduce((a, b) => a + b) / errors.length, worst: Math.max(...errors) };
}

const circleOf =
  (radius: number) =>
  (point: Vector): number =>
    distance(point, [0.5, 0.5]) - radius;

/** The readings of each degree on each mesh for which there is a reference. */
async function onMeshes<Reference>(
  references: Reference[][],
  read: (degree: number, count: number, reference: Reference) => Promise<Reading[]>,
): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const [index, ofDegree] of references.entries()) {
    for (const [level, reference] of ofDegree.entries()) {
      const found = await read(index + 1, MESHES[level], reference);
      readings.push(
        ...found.map((reading) => ({ ...reading, name: `Q${index + 1} on ${MESHES[level]}: ${reading.name}` })),
      );
    }
  }
  return readings;
}

function repair(gpu: Gpu, references: number[][][]): Promise<Reading[]> {
  return onMeshes(references, async (degree, count, [slope, front]) => {
    const after = (inside: string) =>
      simulate(
        gpu,
        onSquare(count, [{ type: 'formula', inside }], { degree, speed: 0, start: 'formula' }),
        async (simulation) => {
          await simulation.step();
          return {
            measures: await simulation.measure(),
            factors: (await simulation.field('factor')).values,
            ...(await frontErrors(simulation, circleOf(0.27))),
          };
        },
      );
    const { measures, factors, worst } = await after(REPAIR);
    const mirrored = await after(`-${REPAIR}`);
    return [
      atMost('slope error', Number(measures.slopeError), 1.6 * slope),
      atMost('Newton steps', Number(measures.newtonSteps), 10),
      near('least factor', Number(measures.leastFactor), 0.25, 0.1),
      atMost(
        'change of the factor with the sign',
        factors.reduce((most, factor, cell) => Math.max(most, Math.abs(factor - mirrored.factors[cell])), 0),
        1e-4,
      ),
      atMost('worst distance from the circle', worst, 1.6 * front + 1e-5),
    ];
  });
}

function twoCircles(gpu: Gpu, start: string, references: number[][]): Promise<Reading[]> {
  const union = (point: Vector): number =>
    Math.min(distance(point, [0.33, 0.4]) - 0.22, distance(point, [0.68, 0.6]) - 0.25);
  return onMeshes(references, (degree, count, reference) =>
    simulate(
      gpu,
      onSquare(count, [disc(0.33, 0.4, 0.12), disc(0.68, 0.6, 0.15)], { degree, start }),
      async (simulation) => {
        await simulation.run({ time: 0.1 });
        return [
          exactly('curves', (await simulation.outline()).length, 1),
          atMost('mean distance', (await frontErrors(simulation, union)).mean, 2 * reference),
        ];
      },
    ),
  );
}

const PROTOTYPE = 'an independent f64 prototype';

export const checks: Check[] = [
  {
    name: 'a bar from a picture',
    source: `its edge, and ${PROTOTYPE}`,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const count of [10, 20, 40, 80]) {
        await simulate(gpu, bar(count, { newtonLimit: 4 }), async (simulation) => {
          readings.push(near(`the front on ${count}`, await edgeOf(simulation), 1.5, (0.15 * Math.PI) / count));
          if (count === 40)
            readings.push(
              atMost('slope error after four Newton steps', Number((await simulation.measure()).slopeError), 1e-5),
            );
        });
      }
      return readings;
    },
  },
  {
    name: 'a flat front advances',
    source: 'by 12 dt',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const share of [0.5, 1]) {
        const dt = (share * Math.PI) / 40;
        await simulate(gpu, bar(40, { dt }), async (simulation) => {
          const first = await edgeOf(simulation);
          await simulation.step(12);
          readings.push(near(`at ${share} h a step`, (await edgeOf(simulation)) - first, 12 * dt, 1e-4));
        });
      }
      return readings;
    },
  },
  {
    name: 'a slanted line on a distorted mesh',
    source: 'the factor is 1/3, and the result the distance',
    run: (gpu) =>
      simulate(
        gpu,
        onSquare(16, [{ type: 'formula', inside: '3*(0.6*x + 0.8*y - 0.71)' }], {
          speed: 0,
          start: 'formula',
          distortion: 0.25,
        }),
        async (simulation) => {
          await simulation.step();
          const factor = await simulation.field('factor');
          const level = await simulation.field('distance');
          const cells = Array.from(level.values, (_, cell) => ({
            cell,
            exact: 0.6 * centreOf(gridOf(level), cell)[0] + 0.8 * centreOf(gridOf(level), cell)[1] - 0.71,
          }));
          const inBand = cells.filter(({ exact }) => Math.abs(exact) < 0.03);
          return [
            atMost(
              'error of the factor',
              Math.max(...inBand.map(({ cell }) => Math.abs(factor.values[cell] - 1 / 3))),
              1e-4,
            ),
            atMost(
              'error of the distance',
              Math.max(...inBand.map(({ cell, exact }) => Math.abs(level.values[cell] - exact))),
              1e-4,
            ),
          ];
        },
      ),
  },
  {
    name: 'a distorted level set is repaired',
    source: PROTOTYPE,
    full: true,
    run: (gpu) =>
      repair(gpu, [
        [
          [4.1e-2, 6.2e-3],
          [1.7e-2, 1.7e-3],
          [8.8e-3, 4.4e-4],
        ],
        [
          [5.8e-3, 4.2e-4],
          [7.3e-4, 5.3e-5],
          [1.7e-4, 5.8e-6],
        ],
      ]),
  },
  {
    name: 'a circle grows',
    source: `its radius, and ${PROTOTYPE}`,
    full: true,
    async run(gpu) {
      const readings = await onMeshes(
        [
          [3.5e-3, 8.3e-4, 2e-4],
          [1.6e-4, 2.8e-5, 1.8e-5],
        ],
        (degree, count, reference) =>
          simulate(gpu, onSquare(count, [disc(0.5, 0.5, 0.2)], { degree }), async (simulation) => {
            await simulation.run({ time: 0.2 });
            return [atMost('mean error', (await frontErrors(simulation, circleOf(0.4))).mean, 2 * reference)];
          }),
      );
      return [...readings, atMost('Q2 on 10 over Q1 on 40', readings[3].measured / readings[2].measured, 1.5)];
    },
  },
  {
    name: 'two circles merge',
    source: `their union, and ${PROTOTYPE}`,
    full: true,
    run: (gpu) =>
      twoCircles(gpu, 'distance', [
        [6.4e-3, 1.6e-3, 4.3e-4],
        [7.4e-4, 2.3e-4, 7.6e-5],
      ]),
  },
  {
    name: 'two circles from a picture',
    source: `their union, and ${PROTOTYPE}`,
    full: true,
    run: (gpu) => twoCircles(gpu, 'picture', [[9.1e-3, 2.7e-3, 1.2e-3]]),
  },
  {
    name: 'fifty projections of a circle at rest',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const [index, reference] of [2.6e-3, 4.9e-4].entries()) {
        // A speed of exactly 0 would end the run after one.
        await simulate(
          gpu,
          onSquare(20, [disc(0.5, 0.5, 0.2)], { degree: index + 1, speed: 1e-12, dt: 1 }),
          async (simulation) => {
            await simulation.step(50);
            readings.push(
              atMost(`Q${index + 1}: worst error`, (await frontErrors(simulation, circleOf(0.2))).worst, 2 * reference),
            );
          },
        );
      }
      return readings;
    },
  },
];
