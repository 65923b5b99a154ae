import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near, type Reading } from '../../../support/reading.ts';
import { crossingsOf, polar, simulate } from '../../../support/simulate.ts';

type Ray = Awaited<ReturnType<typeof crossingsOf>>;

interface Case extends Pick<Check, 'name' | 'source' | 'full'> {
  readonly shapes: Shape[];
  readonly time: number;
  readonly params?: Params;
  readonly cells?: number[];
}

/**
 * The values sit where the paper has them: on the corners of the cells of a box of side 1 about the origin. `read` is
 * given the distance along a ray to the front.
 */
function after({ shapes, time, params, cells = [64, 64], ...check }: Case, read: (ray: Ray) => Reading[]): Check {
  const max = cells.map((count) => 0.5 + 0.5 / count);
  const domain = { min: max.map((end) => -end), max, cells: cells.map((count) => count + 1) };
  return {
    ...check,
    run: (gpu) =>
      simulate(gpu, { model: 'crystalline', domain, shapes, params: { dt: 1e-4, ...params } }, async (simulation) => {
        await simulation.run({ time });
        return read(await crossingsOf(simulation, 'level'));
      }),
  };
}

const box = (min: number[], max: number[], op?: 'subtract'): Shape => ({ type: 'box', min, max, op });
const centred = (halves: number[], op?: 'subtract'): Shape =>
  box(
    halves.map((half) => -half),
    halves,
    op,
  );
const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);

function square(name: string, half: number, time: number, full: boolean): Check {
  return after({ name, source: 'R² = R0² - 2t', full, shapes: [centred([half, half])], time }, (ray) => {
    const sides = [0, half / 2].map((y) => ray([0, y], [1, 0]));
    return [
      near('its side', sides[0], Math.sqrt(half ** 2 - 2 * time), 0.004),
      atMost('how far that is from flat', spread(sides), 0.001),
    ];
  });
}

function hexagon(elements: string, edge: number, time: number, full: boolean): Check {
  const shapes: Shape[] = [{ type: 'polygon', points: polar(6, () => edge) }];
  const name = `a hexagon of edge ${edge}, by ${elements}`;
  return after(
    { name, source: 'R² = R0² - 2t', full, shapes, time, params: { anisotropy: 'hexagonal', elements } },
    (ray) => {
      const edges = polar(12, () => 1)
        .filter((_, index) => index % 2)
        .map((normal) => ray([0, 0], normal) / Math.sqrt(0.75));
      const least = Math.min(...edges);
      const most = Math.max(...edges);
      const exact = Math.sqrt(edge ** 2 - 2 * time);
      // Forward differences pull in one facet. An independent f64 run of the same scheme has that at 0.2196.
      if (elements === 'differences')
        return [near('its nearest facet', least, 0.2196, 0.004), near('its farthest', most, exact, 0.016)];
      return [
        near('its nearest facet', least, exact, 0.008),
        near('its farthest', most, exact, 0.008),
        atMost('their spread', most - least, 0.004),
      ];
    },
  );
}

const CUBE = [64, 64, 64];
const HOLE = 0.4 / ((3 + Math.sqrt(17)) / 2);

export const checks: Check[] = [
  square('a square, briefly', 0.3, 0.004, false),
  hexagon('simplices', 0.3, 0.004, false),
  square('a square', 0.4, 0.05, true),
  hexagon('simplices', 0.4, 0.05, true),
  hexagon('differences', 0.4, 0.05, true),
  after(
    {
      name: 'a disc grows facets',
      source: 'each cap has the area 2t',
      full: true,
      shapes: [{ type: 'ball', center: [0, 0], radius: 0.4 }],
      time: 0.02,
    },
    (ray) => [
      near('a facet', ray([0, 0], [1, 0]), 0.293, 0.005),
      near('the diagonal', ray([0, 0], [1, 1]), 0.4, 0.003),
    ],
  ),
  after(
    {
      name: 'an L',
      source: "a' = -2/(a + b), b' = -2/a",
      full: true,
      shapes: [centred([0.4, 0.4]), box([0, 0], [1, 1], 'subtract')],
      time: 0.02,
    },
    (ray) => [
      near('an inner side', ray([-0.1, 0.15], [1, 0]) - 0.1, 0, 0.001),
      near('a long side', -0.1 - ray([-0.1, -0.1], [-1, 0]), -0.3443, 0.005),
      near('an end', ray([0, -0.17], [1, 0]), 0.2926, 0.005),
    ],
  ),
  after(
    {
      name: 'a forced square',
      source: "R' = f - 1/R",
      full: true,
      shapes: [centred([0.2, 0.2])],
      time: 0.02,
      params: { forcing: 8 },
    },
    (ray) => [near('its side', ray([0, 0], [1, 0]), 0.2741, 0.007)],
  ),
  after(
    {
      name: 'a square doughnut',
      source: 'R² = R0² - 4t (Požár, 2018)',
      full: true,
      cells: CUBE,
      time: 0.01,
      shapes: [centred([0.4, 0.4, 0.4]), centred([0.2, 0.2, 1], 'subtract')],
      params: { dt: 2e-4, axialMobility: 0.5 },
    },
    (ray) => [
      near('R', 0.26 + ray([0.26, 0, 0], [1, 0, 0]), 0.3464, 0.005),
      near('r', ray([0, 0, 0], [1, 0, 0]), 0.1732, 0.005),
      near('H', ray([0.26, 0, 0], [0, 0, 1]), 0.3464, 0.016),
    ],
  ),
  after(
    {
      name: 'the self-similar sponge',
      source: 'R² = R0² - 5.5616 t (Požár, 2018)',
      full: true,
      cells: [48, 48, 48],
      time: 0.01,
      shapes: [
        centred([0.4, 0.4, 0.4]),
        ...[0, 1, 2].map((axis) => centred([HOLE, HOLE, HOLE].with(axis, 1), 'subtract')),
      ],
      params: { dt: 2e-4 },
    },
    (ray) => [
      near('R', ray([0, 0.2, 0.2], [1, 0, 0]), 0.3231, 0.008),
      near('r', ray([0.2, 0, 0], [0, 1, 0]), 0.0907, 0.008),
    ],
  ),
  after(
    {
      name: 'a facet breaks',
      source: 'an independent prototype; the first speeds are 8 and 10',
      full: true,
      cells: CUBE,
      time: 0.003,
      shapes: [box([-0.4, -0.25, -0.3], [0.1, 0.25, 0.3]), box([0, -0.25, -0.3], [0.4, -0.05, 0.3])],
    },
    (ray) => {
      const block = [
        [-0.15, 0],
        [-0.3, 0.15],
        [0, -0.15],
      ].map((point) => ray([...point, 0], [0, 0, 1]));
      const arm = [0.17, 0.23, 0.29].map((x) => ray([x, -0.15, 0], [0, 0, 1]));
      return [
        near('the top of the block', block[0], 0.273, 0.004),
        near('the top of the arm', arm[1], 0.2645, 0.004),
        atMost('how far either is from flat', Math.max(spread(block), spread(arm)), 0.001),
        near('the step between them', block[0] - arm[1], 0.01, 0.005),
      ];
    },
  ),
];
