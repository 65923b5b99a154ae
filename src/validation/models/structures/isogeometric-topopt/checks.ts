import type { Gpu } from '../../../../../gpu/core/device.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { dot } from '../../../../geometry/vectors.ts';
import { controlNetOf } from '../../../../models/structures/isogeometric-topopt/control-net.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, exactly, near, nearRelative, within } from '../../../support/reading.ts';
import { historyOf, type Scalars, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { indices, largestError, maxAbs } from '../../../support/statistics.ts';
import { chequered, pointLoad, type Structure, setupOf, support } from '../support/scenes.ts';

const SOLID = { seedHoles: 'never', accuracy: 'tight' };
const QUADRATIC = { netWidth: 3, degree: 2 };
const MAX_STEPS = 150;

/** These control points make a quarter of a ring with radii 1 and 2 exactly. */
const RING_CONTROL_POINTS = [1, 2].flatMap((radius): Shape[] => [
  { type: 'point', at: [radius, 0], role: 'controlPoint' },
  { type: 'point', at: [radius, radius], role: 'controlPoint', weight: Math.SQRT1_2 },
  { type: 'point', at: [0, radius], role: 'controlPoint' },
]);

function hole(x: number, y: number): Shape {
  return { type: 'ball', center: [x, y], radius: 0.1, role: 'hole' };
}

function ring(spans: number, shapes: Shape[] = []): Structure {
  return { domain: { min: [0, 0], max: [2, 2], cells: [spans, spans] }, shapes: [...RING_CONTROL_POINTS, ...shapes] };
}

function rectangle(rows: number, shapes: Shape[] = []): Structure {
  return { domain: { min: [0, 0], max: [2, 1], cells: [2 * rows, rows] }, shapes };
}

function cantilever(rows: number, holes: Shape[] = []): Structure {
  return rectangle(rows, [support([0, 0], [0, 1]), pointLoad([2, 0.5], [0, -1]), ...holes]);
}

/** Puts the ring on rollers, with a pressure of 1 inside it as forces at five Gauss points of each span. */
function pressurisedRing(spans: number): Structure {
  const { patch } = controlNetOf(ring(spans).domain, RING_CONTROL_POINTS, QUADRATIC);
  const { places, weights } = gaussRule(5);
  const forces = indices(spans).flatMap((span) =>
    weights.map((weight, point) => {
      const parameter = [(span + places[point]) / spans, 0];
      const [x, y] = patch.jacobianOf(patch.shapeFunctionsAt(parameter)).xiTangent;
      return pointLoad(patch.pointAt(parameter), [(y * weight) / spans, -(x * weight) / spans]);
    }),
  );
  return ring(spans, [support([1, 0], [2, 0], ['y']), support([0, 1], [0, 2], ['x']), ...forces]);
}

function analyseSolid(gpu: Gpu, structure: Structure): Promise<Scalars> {
  return scalarsAfter(gpu, setupOf('isogeometric-topopt', structure, SOLID), 0);
}

async function optimise(
  gpu: Gpu,
  structure: Structure,
  params: Params = {},
): Promise<{ first: Scalars; last: Scalars; steps: number }> {
  const history = await historyOf(gpu, setupOf('isogeometric-topopt', structure, params), MAX_STEPS);
  const steps = history.length - 1;
  return { first: history[0], last: history[steps], steps };
}

/** Collocates a quadratic on 64 x 32 spans, and gives the largest error at their Gauss points. */
function collocationError(): number {
  const { patch } = controlNetOf(rectangle(32).domain, [], QUADRATIC);
  const quadratic = ([x, y]: number[]): number => x * x - x * y + 2 * y * y;
  const coefficients = patch.collocate((parameter) => quadratic(patch.pointAt(parameter)));
  const { places } = gaussRule(3);
  const gaussPoints = (spans: number): number[] =>
    indices(spans).flatMap((span) => places.map((place) => (span + place) / spans));
  const errors = gaussPoints(32).flatMap((v) =>
    gaussPoints(64).map((u) => {
      const { controls, values } = patch.shapeFunctionsAt([u, v]);
      const localCoefficients = controls.map((control) => coefficients[control]);
      return dot(values, localCoefficients) - quadratic([2 * u, v]);
    }),
  );
  return maxAbs(errors);
}

const SOLID_CANTILEVERS = [
  { rows: 8, unknowns: 360, compliance: 38.556 },
  { rows: 16, unknowns: 1224, compliance: 39.016 },
  { rows: 32, unknowns: 4488, compliance: 39.465 },
];

export const checks: Check[] = [
  {
    name: 'a ring under pressure',
    source: [
      'Closed form: the quarter ring has the inner radius 1 and the area 3π/4.',
      "Recorded value: the compliances, which tend to Lamé's (5/3 + ν) π/2 = 3.08923.",
    ],
    async run(gpu) {
      const coarse = await analyseSolid(gpu, pressurisedRing(2));
      const fine = await analyseSolid(gpu, pressurisedRing(4));
      const { patch } = controlNetOf(ring(4).domain, RING_CONTROL_POINTS, QUADRATIC);
      const innerRadii = indices(101).map((step) => Math.hypot(...patch.pointAt([step / 100, 0])));
      return [
        atMost(
          'largest error of the inner radius',
          largestError(innerRadii, () => 1),
          1e-6,
        ),
        near('area', fine.volume, (3 * Math.PI) / 4, 1e-6),
        near('compliance on 2 x 2 spans', coarse.compliance, 3.086873, 6e-5),
        near('compliance on 4 x 4 spans', fine.compliance, 3.089067, 6e-5),
      ];
    },
  },
  {
    name: 'collocation',
    source: 'Closed form: quadratic splines reproduce every quadratic.',
    run: async () => [atMost('largest error at a Gauss point', collocationError(), 1e-5)],
  },
  ...SOLID_CANTILEVERS.map(
    ({ rows, unknowns, compliance }): Check => ({
      name: `a solid cantilever of ${2 * rows} x ${rows}`,
      source: ['Published: Wang and Benson (2015), Table 1, for the unknowns.', 'Recorded value: the compliance.'],
      full: rows > 8,
      async run(gpu) {
        const solid = await analyseSolid(gpu, cantilever(rows));
        return [
          exactly('unknowns', solid.unknowns, unknowns),
          nearRelative('compliance', solid.compliance, compliance, 1e-3),
        ];
      },
    }),
  ),
  {
    name: 'a cantilever from 17 holes',
    source: 'Recorded value: the initial state, the final compliance and the bound on the steps.',
    full: true,
    async run(gpu) {
      const holes = chequered(7, 5, 'odd').map(([i, j]) => hole(i / 3, j / 4));
      const { first, last, steps } = await optimise(gpu, cantilever(32, holes));
      return [
        nearRelative('initial compliance', first.compliance, 68.4, 0.01),
        nearRelative('initial volume fraction', first.volumeFraction, 0.815, 0.01),
        atMost('steps to convergence', steps, 120),
        within('final compliance', last.compliance, 58.5, 61),
        near('final volume fraction', last.volumeFraction, 0.5, 2e-4),
      ];
    },
  },
  {
    name: 'new holes nucleate from one',
    source: [
      'Published: Wang and Benson (2015), section 5.1.1, in which new holes appear.',
      'Recorded value: the bounds on the holes and on the compliance.',
    ],
    full: true,
    run(gpu) {
      const setup = setupOf('isogeometric-topopt', cantilever(32, [hole(1, 0.5)]), { tolerance: 0, iterations: 120 });
      return simulate(gpu, setup, async (simulation) => {
        await simulation.run({ steps: 120 });
        // Every loop but the outer one is a hole. Voids that are open to a side are not counted.
        const holes = (await simulation.outline()).length - 1;
        const { compliance } = await scalarsOf(simulation);
        return [atLeast('closed holes', holes, 4), atMost('final compliance', compliance, 68)];
      });
    },
  },
  {
    name: "Michell's arch",
    source: 'Recorded value: the initial and final compliances.',
    full: true,
    async run(gpu) {
      const fixtures = [support([0, 0], [0, 0]), support([2, 0], [2, 0], ['y']), pointLoad([1, 0], [0, -1])];
      const holes = chequered(7, 5, 'even').map(([i, j]) => hole(i / 3, j / 4));
      const { first, last } = await optimise(gpu, rectangle(32, [...fixtures, ...holes]), { volumeFraction: 0.45 });
      return [
        atLeast('initial compliance, with holes at the supports', first.compliance, 1e4),
        nearRelative('final compliance', last.compliance, 14.8, 0.03),
        near('final volume fraction', last.volumeFraction, 0.45, 2e-4),
      ];
    },
  },
  {
    name: 'a quarter of a ring',
    source: 'Recorded value: the solid and final compliances.',
    full: true,
    async run(gpu) {
      const fixtures = [support([1, 0], [2, 0]), pointLoad([0, 2], [1, 0])];
      const holes = chequered(9, 5, 'odd').map(([i, j]) => {
        const radius = 1 + j / 4;
        const angle = (i * Math.PI) / 16;
        return hole(radius * Math.cos(angle), radius * Math.sin(angle));
      });
      const solid = await analyseSolid(gpu, ring(64, fixtures));
      const { last } = await optimise(gpu, ring(64, [...fixtures, ...holes]), { spread: 2.606 });
      return [
        nearRelative('compliance of the solid ring', solid.compliance, 53.01, 1e-3),
        within('final compliance', last.compliance, 70, 79.5),
        near('final volume fraction', last.volumeFraction, 0.5, 2e-4),
      ];
    },
  },
];
