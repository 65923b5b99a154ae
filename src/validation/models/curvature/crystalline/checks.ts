import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near, type Reading, within } from '../../../support/reading.ts';
import { crossingsOf, polar, simulate } from '../../../support/simulate.ts';
import { maxOf, minOf } from '../../../support/statistics.ts';

/** A case runs a scene to a time, and then reads the front. */
interface Case extends Omit<Check, 'run'> {
  readonly shapes: Shape[];
  readonly time: number;
  readonly params?: Params;
  readonly cells?: number[];
  read(distanceToFront: Awaited<ReturnType<typeof crossingsOf>>): Reading[];
}

/** The values sit where Požár (2018) has them: on the corners of the cells of a box of side 1 about the origin. */
function checkOf({ name, source, full, shapes, time, params, cells = [64, 64], read }: Case): Check {
  const max = cells.map((count) => 0.5 + 0.5 / count);
  const domain = { min: max.map((end) => -end), max, cells: cells.map((count) => count + 1) };
  return {
    name,
    source,
    full,
    run: (gpu) =>
      simulate(gpu, { model: 'crystalline', domain, shapes, params: { dt: 1e-4, ...params } }, async (simulation) => {
        await simulation.run({ time });
        return read(await crossingsOf(simulation, 'level'));
      }),
  };
}

function centredBox(halfWidths: number[], op?: 'subtract'): Shape {
  return { type: 'box', min: halfWidths.map((half) => -half), max: halfWidths, op };
}

function spread(values: number[]): number {
  return maxOf(values) - minOf(values);
}

const WULFF_SHAPE = 'Closed form: a Wulff shape of size R shrinks by R² = R0² - 2t.';

function square({
  name,
  halfWidth,
  time,
  full,
}: {
  name: string;
  halfWidth: number;
  time: number;
  full: boolean;
}): Case {
  return {
    name,
    source: WULFF_SHAPE,
    full,
    shapes: [centredBox([halfWidth, halfWidth])],
    time,
    read(distanceToFront) {
      const halfWidths = [0, halfWidth / 2].map((y) => distanceToFront([0, y], [1, 0]));
      return [
        near('half-width of the square', halfWidths[0], Math.sqrt(halfWidth ** 2 - 2 * time), 0.004),
        atMost('departure of a facet from flat', spread(halfWidths), 0.001),
      ];
    },
  };
}

function hexagon({
  elements,
  edge,
  time,
  full,
}: {
  elements: string;
  edge: number;
  time: number;
  full: boolean;
}): Case {
  // Forward differences pull one facet in, so that scheme is held to where it has been seen to put the facet.
  const isBiased = elements === 'differences';
  return {
    name: `a hexagon of edge ${edge}, by ${elements}`,
    source: isBiased ? [WULFF_SHAPE, 'Recorded value: the nearest facet.'] : WULFF_SHAPE,
    full,
    shapes: [{ type: 'polygon', points: polar(6, () => edge) }],
    time,
    params: { anisotropy: 'hexagonal', elements },
    read(distanceToFront) {
      const facetNormals = polar(12, () => 1).filter((_, index) => index % 2 === 1);
      const edges = facetNormals.map((normal) => distanceToFront([0, 0], normal) / Math.sqrt(0.75));
      const exact = Math.sqrt(edge ** 2 - 2 * time);
      const nearest = 'edge length implied by the nearest facet';
      const farthest = 'edge length implied by the farthest facet';
      if (isBiased) return [near(nearest, minOf(edges), 0.2196, 0.004), near(farthest, maxOf(edges), exact, 0.016)];
      return [
        near(nearest, minOf(edges), exact, 0.008),
        near(farthest, maxOf(edges), exact, 0.008),
        atMost('spread of the edge lengths implied by the six facets', spread(edges), 0.004),
      ];
    },
  };
}

/** A sponge is self-similar when the ratio of its half-width to that of its holes is (3 + √17)/2. */
const SPONGE_HOLE = 0.4 / ((3 + Math.sqrt(17)) / 2);

const CASES: Case[] = [
  square({ name: 'a square, briefly', halfWidth: 0.3, time: 0.004, full: false }),
  hexagon({ elements: 'simplices', edge: 0.3, time: 0.004, full: false }),
  square({ name: 'a square', halfWidth: 0.4, time: 0.05, full: true }),
  hexagon({ elements: 'simplices', edge: 0.4, time: 0.05, full: true }),
  hexagon({ elements: 'differences', edge: 0.4, time: 0.05, full: true }),
  {
    name: 'a disc grows facets',
    source: 'Closed form: each facet cuts off a cap of area 2t, and the arcs between the facets stay.',
    full: true,
    shapes: [{ type: 'ball', center: [0, 0], radius: 0.4 }],
    time: 0.02,
    read: (distanceToFront) => [
      near('distance of a facet from the centre', distanceToFront([0, 0], [1, 0]), 0.293, 0.005),
      near('radius along the diagonal', distanceToFront([0, 0], [1, 1]), 0.4, 0.003),
    ],
  },
  {
    name: 'an L-shape',
    source:
      "Closed form: the inner sides stay, the long sides at -a follow a' = -2/(a + b), and the ends at b follow b' = -2/a.",
    full: true,
    shapes: [centredBox([0.4, 0.4]), { type: 'box', min: [0, 0], max: [1, 1], op: 'subtract' }],
    time: 0.02,
    read: (distanceToFront) => [
      near('position of an inner side', -0.1 + distanceToFront([-0.1, 0.15], [1, 0]), 0, 0.001),
      near('position of a long side', -0.1 - distanceToFront([-0.1, -0.1], [-1, 0]), -0.3443, 0.005),
      near("position of an arm's end", distanceToFront([0, -0.17], [1, 0]), 0.2926, 0.005),
    ],
  },
  {
    name: 'a forced square',
    source: "Closed form: under the forcing f, the half-width follows R' = f - 1/R.",
    full: true,
    shapes: [centredBox([0.2, 0.2])],
    time: 0.02,
    params: { forcing: 8 },
    read: (distanceToFront) => [near('half-width of the square', distanceToFront([0, 0], [1, 0]), 0.2741, 0.007)],
  },
  {
    name: 'a square doughnut',
    source:
      'Closed form: the doughnut of Požár (2018) keeps its shape, and its outer half-width follows R² = R0² - 4t.',
    full: true,
    cells: [64, 64, 64],
    shapes: [centredBox([0.4, 0.4, 0.4]), centredBox([0.2, 0.2, 1], 'subtract')],
    time: 0.01,
    params: { dt: 2e-4, axialMobility: 0.5 },
    read: (distanceToFront) => [
      near('outer half-width', 0.26 + distanceToFront([0.26, 0, 0], [1, 0, 0]), 0.3464, 0.005),
      near('half-width of the hole', distanceToFront([0, 0, 0], [1, 0, 0]), 0.1732, 0.005),
      near('half-height', distanceToFront([0.26, 0, 0], [0, 0, 1]), 0.3464, 0.016),
    ],
  },
  {
    name: 'the self-similar sponge',
    source:
      'Closed form: the sponge of Požár (2018) keeps its shape, and its outer half-width follows R² = R0² - 5.5616 t.',
    full: true,
    cells: [48, 48, 48],
    shapes: [
      centredBox([0.4, 0.4, 0.4]),
      centredBox([1, SPONGE_HOLE, SPONGE_HOLE], 'subtract'),
      centredBox([SPONGE_HOLE, 1, SPONGE_HOLE], 'subtract'),
      centredBox([SPONGE_HOLE, SPONGE_HOLE, 1], 'subtract'),
    ],
    time: 0.01,
    params: { dt: 2e-4 },
    read: (distanceToFront) => [
      near('outer half-width', distanceToFront([0, 0.2, 0.2], [1, 0, 0]), 0.3231, 0.008),
      near('half-width of a hole', distanceToFront([0.2, 0, 0], [0, 1, 0]), 0.0907, 0.008),
    ],
  },
  {
    name: 'a facet breaks',
    source: 'Recorded value: the heights of the two parts of the facet.',
    full: true,
    cells: [64, 64, 64],
    shapes: [
      { type: 'box', min: [-0.4, -0.25, -0.3], max: [0.1, 0.25, 0.3] },
      { type: 'box', min: [0, -0.25, -0.3], max: [0.4, -0.05, 0.3] },
    ],
    time: 0.003,
    read(distanceToFront) {
      const heightAt = (x: number, y: number): number => distanceToFront([x, y, 0], [0, 0, 1]);
      const block = [heightAt(-0.15, 0), heightAt(-0.3, 0.15), heightAt(0, -0.15)];
      const arm = [heightAt(0.17, -0.15), heightAt(0.23, -0.15), heightAt(0.29, -0.15)];
      return [
        near('height of the block', block[0], 0.273, 0.004),
        near('height of the arm', arm[1], 0.2645, 0.004),
        atMost('departure of either top from flat', Math.max(spread(block), spread(arm)), 0.001),
        within('step between the block and the arm', block[0] - arm[1], 0.005, 0.015),
      ];
    },
  },
];

export const checks: Check[] = CASES.map(checkOf);
