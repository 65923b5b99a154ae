import type { Gpu } from '../../../../../gpu/core/device.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { dot } from '../../../../geometry/vectors.ts';
import { patchOf } from '../../../../models/structures/isogeometric-topopt/patch.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { atMost, type Check, exactly, near, nearly, within } from '../../../support/check.ts';
import { simulate } from '../../../support/simulate.ts';
import { type Beam, historyOf, load, setupOf, support } from '../support/tools.ts';

const PROTOTYPE = 'the same method in f64';
const SOLID = { seedHoles: 'never', accuracy: 'tight' };
const QUADRATIC = { netWidth: 3, degree: 2 };
const hole = (x: number, y: number): Shape => ({ type: 'ball', center: [x, y], radius: 0.1, role: 'hole' });
const pull = (at: number[], force: number[]): Shape => load(at, at, force);
/** Every other point of a lattice. */
const chequered = (columns: number, rows: number, parity: number): number[][] =>
  Array.from({ length: columns * rows }, (_, at) => [at % columns, Math.floor(at / columns)]).filter(
    ([i, j]) => (i + j) % 2 === parity,
  );

const RING = [1, 2].flatMap((r): Shape[] => [
  { type: 'point', at: [r, 0], role: 'controlPoint' },
  { type: 'point', at: [r, r], role: 'controlPoint', weight: Math.SQRT1_2 },
  { type: 'point', at: [0, r], role: 'controlPoint' },
]);
const ring = (spans: number, shapes: Shape[]): Beam => ({
  domain: { min: [0, 0], max: [2, 2], cells: [spans, spans] },
  shapes: [...RING, ...shapes],
});
const oblong = (rows: number, shapes: Shape[]): Beam => ({
  domain: { min: [0, 0], max: [2, 1], cells: [2 * rows, rows] },
  shapes,
});
const cantilever = (rows: number, holes: Shape[] = []): Beam =>
  oblong(rows, [support([0, 0], [0, 1]), pull([2, 0.5], [0, -1]), ...holes]);
const RING_FIXTURES = [support([1, 0], [2, 0]), pull([0, 2], [1, 0])];

function run(gpu: Gpu, beam: Beam, params: Params, last: number): Promise<Record<string, number>[]> {
  return historyOf(gpu, setupOf('isogeometric-topopt', beam, params), last);
}

/** The ring on rollers, with a pressure of 1 inside it, as forces at five Gauss points of each span. */
function pressedRing(spans: number): Beam {
  const { patch } = patchOf(ring(spans, []).domain, RING, QUADRATIC);
  const { places, weights } = gaussRule(5);
  const forces = Array.from({ length: 5 * spans }, (_, point) => {
    const place = [(Math.floor(point / 5) + places[point % 5]) / spans, 0];
    const [x, y] = patch
      .tangentsOf(patch.shapesAt(place))
      .tangents[0].map((part) => (part * weights[point % 5]) / spans);
    return pull(patch.pointAt(place), [y, -x]);
  });
  return ring(spans, [support([1, 0], [2, 0], ['y']), support([0, 1], [0, 2], ['x']), ...forces]);
}

export const checks: Check[] = [
  {
    name: 'a ring under pressure',
    source: `its geometry, Lamé's solution, and ${PROTOTYPE}`,
    async run(gpu) {
      const [coarse] = await run(gpu, pressedRing(2), SOLID, 0);
      const [fine] = await run(gpu, pressedRing(4), SOLID, 0);
      const { patch } = patchOf(ring(4, []).domain, RING, QUADRATIC);
      const misses = Array.from({ length: 101 }, (_, step) =>
        Math.abs(Math.hypot(...patch.pointAt([step / 100, 0])) - 1),
      );
      return [
        atMost('the inner edge from radius 1', Math.max(...misses), 1e-6),
        near('area', fine.volume, (3 * Math.PI) / 4, 1e-6),
        near('compliance on 2 x 2 spans', coarse.compliance, 3.086873, 6e-5),
        near('and on 4 x 4', fine.compliance, 3.089067, 6e-5),
      ];
    },
  },
  {
    name: 'collocation',
    source: 'the basis holds every quadratic',
    async run() {
      const { patch } = patchOf(oblong(32, []).domain, [], QUADRATIC);
      const exact = ([x, y]: number[]): number => x * x - x * y + 2 * y * y;
      const levelSet = patch.collocate((place) => exact(patch.pointAt(place)));
      const { places } = gaussRule(3);
      const errors = Array.from({ length: 192 * 96 }, (_, at) => {
        const place = [at % 192, Math.floor(at / 192)].map(
          (step, axis) => (Math.floor(step / 3) + places[step % 3]) / [64, 32][axis],
        );
        const { controls, values } = patch.shapesAt(place);
        return Math.abs(
          dot(
            values,
            controls.map((control) => levelSet[control]),
          ) - exact([2 * place[0], place[1]]),
        );
      });
      return [atMost('largest error at a Gauss point', Math.max(...errors), 1e-5)];
    },
  },
  ...[
    [8, 360, 38.556],
    [16, 1224, 39.016],
    [32, 4488, 39.465],
  ].map(
    ([rows, unknowns, compliance]): Check => ({
      name: `a solid cantilever of ${2 * rows} x ${rows}`,
      source: `Wang and Benson (2015), Table 1, and ${PROTOTYPE}`,
      full: rows > 8,
      async run(gpu) {
        const [solid] = await run(gpu, cantilever(rows), SOLID, 0);
        return [
          exactly('unknowns', solid.unknowns, unknowns),
          nearly('compliance', solid.compliance, compliance, 1e-3),
        ];
      },
    }),
  ),
  {
    name: 'a cantilever from 17 holes',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const history = await run(
        gpu,
        cantilever(
          32,
          chequered(7, 5, 1).map(([i, j]) => hole(i / 3, j / 4)),
        ),
        {},
        150,
      );
      const first = history[0];
      const last = history[history.length - 1];
      return [
        nearly('first compliance', first.compliance, 68.4, 0.01),
        nearly('first volume fraction', first.volumeFraction, 0.815, 0.01),
        atMost('steps', history.length - 1, 120),
        within('last compliance', last.compliance, 58.5, 61),
        near('last volume fraction', last.volumeFraction, 0.5, 2e-4),
      ];
    },
  },
  {
    name: 'one hole breeds more',
    source: `Wang and Benson (2015), section 5.1.1, and ${PROTOTYPE}`,
    full: true,
    run: (gpu) =>
      simulate(
        gpu,
        setupOf('isogeometric-topopt', cantilever(32, [hole(1, 0.5)]), { tolerance: 0, iterations: 120 }),
        async (simulation) => {
          await simulation.run({ steps: 120 });
          // Each loop but the outer one is a void of its own, and those that are open to a side are not even counted.
          const holes = (await simulation.outline()).length - 1;
          return [
            atMost('4 over the number of closed holes', 4 / holes, 1),
            atMost('compliance', Number((await simulation.measure()).compliance), 68),
          ];
        },
      ),
  },
  {
    name: "Michell's arch",
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const fixtures = [support([0, 0], [0, 0]), support([2, 0], [2, 0], ['y']), pull([1, 0], [0, -1])];
      const history = await run(
        gpu,
        oblong(32, [...fixtures, ...chequered(7, 5, 0).map(([i, j]) => hole(i / 3, j / 4))]),
        { volumeFraction: 0.45 },
        150,
      );
      const last = history[history.length - 1];
      return [
        atMost('1e4 over the first compliance', 1e4 / history[0].compliance, 1),
        nearly('last compliance', last.compliance, 14.8, 0.03),
        near('volume fraction', last.volumeFraction, 0.45, 2e-4),
      ];
    },
  },
  {
    name: 'a quarter of a ring',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const holes = chequered(9, 5, 1).map(([i, j]) =>
        hole((1 + j / 4) * Math.cos((i * Math.PI) / 16), (1 + j / 4) * Math.sin((i * Math.PI) / 16)),
      );
      const [solid] = await run(gpu, ring(64, RING_FIXTURES), SOLID, 0);
      const last = (await run(gpu, ring(64, [...RING_FIXTURES, ...holes]), { spread: 2.606 }, 150)).at(-1) ?? solid;
      return [
        nearly('compliance when solid', solid.compliance, 53.01, 1e-3),
        within('last compliance', last.compliance, 70, 79.5),
        near('volume fraction', last.volumeFraction, 0.5, 2e-4),
      ];
    },
  },
];
