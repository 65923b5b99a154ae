import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import type { Measures } from '../../../../models/core/measuring.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import type { Params } from '../../../../scene/scene.ts';
import { atMost, type Check, orderOf, within } from '../../../support/check.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';

const PAPER = 'Discacciati, Quarteroni and Quinodoz (2010)';
const PROTOTYPE = 'An independent calculation in f64';

function around(dimensions: number, cells: number, params: Params): Setup {
  const [min, max, center] = [-1, 1, 0].map((at) => Array(dimensions).fill(at));
  return {
    model: 'jump-problem',
    domain: { min, max, cells: min.map(() => cells) },
    shapes: [{ type: 'ball', center, radius: 0.5 }],
    params: { compare: true, wallValue: params.exactOutside, ...params },
  };
}

const circle = (cells: number, params: Params = {}): Setup =>
  around(2, cells, { valueJump: 0, slopeJump: -2, exactInside: 1, exactOutside: '1 - log(2*hypot(x, y))', ...params });

const E = 'exp(x + z)*sin(sqrt(2)*y)';
const sphere = (nodes: number, integration: string): Setup =>
  around(3, nodes - 1, {
    valueJump: `2 - ${E}`,
    slopeJump: `-4 - 2*((x + z)*${E} + sqrt(2)*y*exp(x + z)*cos(sqrt(2)*y))`,
    exactInside: E,
    exactOutside: '1/sqrt(x^2 + y^2 + z^2)',
    integration,
  });

const PLANE = '(2*x + 3*y + 6*z)/7 - 0.123';
const BELOW = 'x - 2*y + z/2';
const ABOVE = '1 - 3*x + y + 2*z';

function line(cells: number, params: Params): Setup {
  const exact = { exactInside: 'exp(x) + 2*x', exactOutside: 'exp(x)', wallValue: 'exp(x) + if(x > 1/pi, 2*x, 0)' };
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
      ...exact,
      ...params,
    },
  };
}

async function solved(gpu: Gpu, setups: Setup[]): Promise<Record<string, number>[]> {
  const all: Measures[] = [];
  for (const setup of setups) all.push(...(await measuresAt(gpu, setup, [0])));
  return all as Record<string, number>[];
}

/** The worst error at the nodes round the circle, and their L2 error further than 0.1 from it. */
function errorsRoundCircle(gpu: Gpu, cells: number, params: Params): Promise<number[]> {
  return simulate(gpu, circle(cells, params), async (simulation) => {
    const field = await simulation.field('solution');
    const grid = gridOfBox(field);
    let worst = 0;
    let squares = 0;
    for (const [node, value] of field.values.entries()) {
      const r = Math.hypot(...centreOf(grid, node));
      const error = Math.abs(value - Math.min(1, 1 - Math.log(2 * r)));
      worst = Math.max(worst, error);
      squares = squares + (Math.abs(r - 0.5) > 0.1 ? error ** 2 : 0);
    }
    return [worst, Math.sqrt(squares) * grid.spacing[0]];
  });
}

const sphereCheck = (integration: string, full: boolean, bounds: Record<number, number>): Check => ({
  name: `a sphere, ${integration}, on ${Object.keys(bounds).join(' and ')} nodes`,
  source: `${PAPER}, section 4.3, with 35% to spare`,
  full,
  async run(gpu) {
    const counts = Object.keys(bounds).map(Number);
    const found = await solved(
      gpu,
      counts.map((nodes) => sphere(nodes, integration)),
    );
    return counts.map((nodes, k) => atMost(`worst error on ${nodes}`, found[k].nodeError, 1.35 * bounds[nodes]));
  },
});

export const checks: Check[] = [
  {
    name: 'a sheet of charge on a circle',
    source: `${PAPER}, section 4.2, and an independent calculation in f64`,
    async run(gpu) {
      const sizes = [19, 39, 79, 64, 128];
      const found = await solved(
        gpu,
        sizes.map((cells) => circle(cells)),
      );
      const atNodes = [1.3 * 4.61e-3, 1.3 * 1.13e-3, 1.3 * 2.71e-4, 5e-4, 1.3e-4];
      const atFront = [2.3e-3, 7.2e-4, 1.1e-3, 2.7e-4];
      const [plain] = await solved(gpu, [circle(79, { kink: false })]);
      return [
        ...sizes.map((cells, k) => atMost(`at the nodes, on ${cells}`, found[k].nodeError, atNodes[k])),
        orderOf('order from 39 to 79', found[1].nodeError, found[2].nodeError, 1.8),
        orderOf('order from 64 to 128', found[3].nodeError, found[4].nodeError, 1.8),
        ...atFront.map((error, k) => atMost(`at the front, on ${sizes[k + 1]}`, found[k + 1].frontError, 1.5 * error)),
        atMost('at the nodes, over that with no lifted slope', found[2].nodeError / plain.nodeError, 0.1),
        atMost('at the front, over that with no lifted slope', found[2].frontError / plain.frontError, 0.1),
      ];
    },
  },
  {
    name: 'one dimension',
    source: `${PROTOTYPE}, and ${PAPER}, section 4.1`,
    async run(gpu) {
      const sizes = [20, 40, 80];
      const on = (params: Params) =>
        solved(
          gpu,
          sizes.map((cells) => line(cells, params)),
        );
      const lifted = await on({});
      const plain = await on({ kink: false });
      const quadratic = await on({ line: 'quadratic' });
      return [
        ...[6.4e-4, 2.2e-4, 5e-5].map((error, k) => atMost(`on ${sizes[k]}`, lifted[k].lineFrontError, 1.5 * error)),
        ...[2.4e-2, 9.9e-3, 6.3e-3].map((error, k) =>
          within(`with no lifted slope, on ${sizes[k]}`, plain[k].lineFrontError, error / 1.5, 1.5 * error),
        ),
        orderOf('order of quadratic elements', quadratic[1].lineFarError, quadratic[2].lineFarError, 2.7),
      ];
    },
  },
  {
    name: 'a tilted plane between two linear functions',
    source: 'Closed form: the solution lies in the lifted space',
    async run(gpu) {
      const data = { valueJump: `${ABOVE} - (${BELOW})`, slopeJump: 10 / 7, exactInside: BELOW, exactOutside: ABOVE };
      const setup = around(3, 16, { ...data, wallValue: `if(${PLANE} < 0, ${BELOW}, ${ABOVE})` });
      const [{ nodeError, frontError }] = await solved(gpu, [
        { ...setup, shapes: [{ type: 'formula', inside: PLANE }] },
      ]);
      return [atMost('at the nodes', nodeError, 3e-5), atMost('at the front', frontError, 3e-5)];
    },
  },
  {
    name: 'the circle, with smooth integration',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const sizes = [39, 79, 159];
      const found = [] as number[][];
      for (const cells of sizes) found.push(await errorsRoundCircle(gpu, cells, { integration: 'smooth' }));
      const [stalled] = await errorsRoundCircle(gpu, 159, { integration: 'smooth', width: 2 / 159 });
      return [
        ...[8.3e-4, 2.9e-4, 1.1e-4].map((error, k) => atMost(`worst on ${sizes[k]}`, found[k][0], 2 * error)),
        ...[3.6e-4, 8.7e-5, 2.1e-5].map((error, k) => atMost(`L2 away on ${sizes[k]}`, found[k][1], 2 * error)),
        orderOf('order of that', found[1][1], found[2][1], 1.8),
        within('worst on 159, with a band of one cell', stalled, 1.7e-3, 6.8e-3),
      ];
    },
  },
  sphereCheck('cut', true, { 20: 2.09e-2, 40: 5.63e-3, 60: 2.63e-3 }),
  sphereCheck('smooth', true, { 20: 2.09e-2, 40: 5.63e-3, 60: 2.63e-3 }),
];
