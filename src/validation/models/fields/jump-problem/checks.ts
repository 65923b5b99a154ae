import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import type { Params } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, type Reading, within } from '../../../support/reading.ts';
import { type Scalars, type Setup, scalarsAfter, simulate } from '../../../support/simulate.ts';
import { convergenceOrder } from '../../../support/statistics.ts';

const PAPER = 'Discacciati, Quarteroni and Quinodoz (2010)';
const CIRCLE_SOLUTION = 'Closed form: the solution is 1 inside the circle, and 1 - ln 2r outside.';
const RECORDED_BOUNDS = 'Recorded value: the bounds on the errors.';

/** Makes a problem whose interface is a circle or a sphere of radius 0.5, in the box from -1 to 1. */
function ballProblem(cells: number[], params: Params): Setup {
  return {
    model: 'jump-problem',
    domain: { min: cells.map(() => -1), max: cells.map(() => 1), cells },
    shapes: [{ type: 'ball', center: cells.map(() => 0), radius: 0.5 }],
    params: { compare: true, wallValue: params.exactOutside, ...params },
  };
}

function circleProblem(cells: number, params: Params = {}): Setup {
  const data = { valueJump: 0, slopeJump: -2, exactInside: 1, exactOutside: '1 - log(2*hypot(x, y))' };
  return ballProblem([cells, cells], { ...data, ...params });
}

function sphereProblem(nodes: number, integration: string): Setup {
  const inside = 'exp(x + z)*sin(sqrt(2)*y)';
  return ballProblem([nodes - 1, nodes - 1, nodes - 1], {
    valueJump: `2 - ${inside}`,
    slopeJump: `-4 - 2*((x + z)*${inside} + sqrt(2)*y*exp(x + z)*cos(sqrt(2)*y))`,
    exactInside: inside,
    exactOutside: '1/sqrt(x^2 + y^2 + z^2)',
    integration,
  });
}

function tiltedPlaneProblem(): Setup {
  const plane = '(2*x + 3*y + 6*z)/7 - 0.123';
  const below = 'x - 2*y + z/2';
  const above = '1 - 3*x + y + 2*z';
  const setup = ballProblem([16, 16, 16], {
    valueJump: `${above} - (${below})`,
    slopeJump: 10 / 7,
    exactInside: below,
    exactOutside: above,
    wallValue: `if(${plane} < 0, ${below}, ${above})`,
  });
  return { ...setup, shapes: [{ type: 'formula', inside: plane }] };
}

function lineProblem(cells: number, params: Params = {}): Setup {
  return {
    model: 'jump-problem',
    domain: { min: [0, 0], max: [1, 4 / cells], cells: [cells, 4] },
    shapes: [{ type: 'box', min: [1 / Math.PI, -1], max: [2, 1] }],
    params: {
      valueJump: '-2/pi - sin(x - 1/pi)',
      slopeJump: '1 + exp(x - 1/pi)',
      compare: true,
      line: 'linear',
      sourceInside: '-exp(x)',
      sourceOutside: '-exp(x)',
      exactInside: 'exp(x) + 2*x',
      exactOutside: 'exp(x)',
      wallValue: 'exp(x) + if(x > 1/pi, 2*x, 0)',
      ...params,
    },
  };
}

function solve(gpu: Gpu, setup: Setup): Promise<Scalars> {
  return scalarsAfter(gpu, setup, 0);
}

/** Gives the largest error at the nodes of the circle's problem, and the L2 error farther than 0.1 from the circle. */
function circleErrors(gpu: Gpu, cells: number, params: Params): Promise<{ largest: number; farL2: number }> {
  return simulate(gpu, circleProblem(cells, params), async (simulation) => {
    const field = await simulation.field('solution');
    const grid = gridOfBox(field);
    let largest = 0;
    let farSquares = 0;
    for (const [node, value] of field.values.entries()) {
      const r = Math.hypot(...centreOf(grid, node));
      const error = Math.abs(value - Math.min(1, 1 - Math.log(2 * r)));
      largest = Math.max(largest, error);
      if (Math.abs(r - 0.5) > 0.1) farSquares += error ** 2;
    }
    return { largest, farL2: Math.sqrt(farSquares) * grid.spacing[0] };
  });
}

const CIRCLE_BOUNDS = [
  { cells: 19, atNodes: 1.3 * 4.61e-3 },
  { cells: 39, atNodes: 1.3 * 1.13e-3, atInterface: 1.5 * 2.3e-3 },
  { cells: 79, atNodes: 1.3 * 2.71e-4, atInterface: 1.5 * 7.2e-4 },
  { cells: 64, atNodes: 5e-4, atInterface: 1.5 * 1.1e-3 },
  { cells: 128, atNodes: 1.3e-4, atInterface: 1.5 * 2.7e-4 },
];

/** These are the errors at the interface, with and without the lifting of the jump in the derivative. */
const LINE_ERRORS = [
  { cells: 20, lifted: 6.4e-4, unlifted: 2.4e-2 },
  { cells: 40, lifted: 2.2e-4, unlifted: 9.9e-3 },
  { cells: 80, lifted: 5e-5, unlifted: 6.3e-3 },
];

const SMOOTH_CIRCLE_ERRORS = [
  { cells: 39, largest: 8.3e-4, farL2: 3.6e-4 },
  { cells: 79, largest: 2.9e-4, farL2: 8.7e-5 },
  { cells: 159, largest: 1.1e-4, farL2: 2.1e-5 },
];

const SPHERE_ERRORS = [
  { nodes: 20, error: 2.09e-2 },
  { nodes: 40, error: 5.63e-3 },
  { nodes: 60, error: 2.63e-3 },
];

export const checks: Check[] = [
  {
    name: 'a sheet of charge on a circle',
    source: [
      CIRCLE_SOLUTION,
      `Published: ${PAPER}, section 4.2, for the nodal errors up to N = 79, with 30% to spare.`,
      'Recorded value: the other bounds.',
    ],
    async run(gpu) {
      const readings: Reading[] = [];
      const byCells: Record<number, Scalars> = {};
      for (const { cells, atNodes, atInterface } of CIRCLE_BOUNDS) {
        byCells[cells] = await solve(gpu, circleProblem(cells));
        const { nodeError, frontError } = byCells[cells];
        readings.push(atMost(`largest nodal error, N = ${cells}`, nodeError, atNodes));
        if (atInterface) readings.push(atMost(`largest error at the interface, N = ${cells}`, frontError, atInterface));
      }
      const order = (coarse: number, fine: number): Reading =>
        atLeast(
          `order of the nodal error from N = ${coarse} to ${fine}`,
          convergenceOrder(byCells[coarse].nodeError, byCells[fine].nodeError),
          1.8,
        );
      const lifted = byCells[79];
      const unlifted = await solve(gpu, circleProblem(79, { kink: false }));
      return [
        ...readings,
        order(39, 79),
        order(64, 128),
        atMost('nodal error with the derivative lifted, over without', lifted.nodeError / unlifted.nodeError, 0.1),
        atMost(
          'interface error with the derivative lifted, over without',
          lifted.frontError / unlifted.frontError,
          0.1,
        ),
      ];
    },
  },
  {
    name: 'one dimension',
    source: ['Closed form: the solution is exp(x), plus 2x beyond x = 1/π.', RECORDED_BOUNDS],
    async run(gpu) {
      const readings: Reading[] = [];
      for (const { cells, lifted, unlifted } of LINE_ERRORS) {
        const withLifting = await solve(gpu, lineProblem(cells));
        const without = await solve(gpu, lineProblem(cells, { kink: false }));
        readings.push(
          atMost(`error at the interface, N = ${cells}`, withLifting.lineFrontError, 1.5 * lifted),
          within(
            `error at the interface without lifting the derivative, N = ${cells}`,
            without.lineFrontError,
            unlifted / 1.5,
            1.5 * unlifted,
          ),
        );
      }
      const coarse = await solve(gpu, lineProblem(40, { line: 'quadratic' }));
      const fine = await solve(gpu, lineProblem(80, { line: 'quadratic' }));
      // Nothing else bounds the coarse error, and a blow-up there would show as too high an order.
      const order = convergenceOrder(coarse.lineFarError, fine.lineFarError);
      return [...readings, within('order of quadratic elements away from the interface', order, 2.7, 4.5)];
    },
  },
  {
    name: 'a tilted plane between two linear functions',
    source: 'Closed form: the solution is linear on each side, so it lies in the lifted space.',
    async run(gpu) {
      const { nodeError, frontError } = await solve(gpu, tiltedPlaneProblem());
      return [
        atMost('largest nodal error', nodeError, 3e-5),
        atMost('largest error at the interface', frontError, 3e-5),
      ];
    },
  },
  {
    name: 'a sheet of charge on a circle, with smooth integration',
    source: [CIRCLE_SOLUTION, RECORDED_BOUNDS],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      const farErrors: number[] = [];
      for (const recorded of SMOOTH_CIRCLE_ERRORS) {
        const { cells } = recorded;
        const { largest, farL2 } = await circleErrors(gpu, cells, { integration: 'smooth' });
        farErrors.push(farL2);
        readings.push(
          atMost(`largest nodal error, N = ${cells}`, largest, 2 * recorded.largest),
          atMost(`L2 error away from the circle, N = ${cells}`, farL2, 2 * recorded.farL2),
        );
      }
      const narrow = await circleErrors(gpu, 159, { integration: 'smooth', width: 2 / 159 });
      return [
        ...readings,
        atLeast('order of the L2 error from N = 79 to 159', convergenceOrder(farErrors[1], farErrors[2]), 1.8),
        within('largest nodal error with a band of one cell, N = 159', narrow.largest, 1.7e-3, 6.8e-3),
      ];
    },
  },
  ...['cut', 'smooth'].map(
    (integration): Check => ({
      name: `a sphere, with ${integration} integration`,
      source: `Published: ${PAPER}, section 4.3, with 35% to spare.`,
      full: true,
      async run(gpu) {
        const readings: Reading[] = [];
        for (const { nodes, error } of SPHERE_ERRORS) {
          const { nodeError } = await solve(gpu, sphereProblem(nodes, integration));
          readings.push(atMost(`largest nodal error on ${nodes} nodes a side`, nodeError, 1.35 * error));
        }
        return readings;
      },
    }),
  ),
];
