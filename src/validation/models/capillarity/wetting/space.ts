import type { Gpu } from '../../../../../gpu/core/device.ts';
import { pointsOf } from '../../../../geometry/meshes.ts';
import { distance } from '../../../../geometry/vectors.ts';
import { cosineOf, degreesOf } from '../../../../models/capillarity/wetting/fit.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';
import { atRest } from './tools.ts';

/** A scene with cells of the side h, and dt = 4 h² unless it is given. */
function inBox(min: number[], max: number[], h: number, shapes: Shape[], params: Params): Setup {
  const cells = max.map((end, axis) => Math.round((end - min[axis]) / h));
  return { model: 'wetting', domain: { min, max, cells }, shapes, params };
}

const FLOOR: Shape = { type: 'box', min: [-99, -99, -99], max: [99, 99, 0], role: 'solid' };
const ball = (radius: number, height = 0): Shape => ({ type: 'ball', center: [0, 0, height], radius });

/** The radius of the cap of this angle that has the volume of a hemisphere of radius 1. */
function capRadius(degrees: number): number {
  const c = cosineOf(degrees);
  return Math.cbrt(2 / (2 - 3 * c + c ** 3));
}

const young = [
  [60, 3.5],
  [90, 2.5],
  [120, 1],
  [150, 2],
].map(
  ([angle, tolerance]): Check => ({
    name: `a hemisphere on a flat wall of ${angle} degrees`,
    source: "closed form: Young's angle, and the pressure 2/R of the cap",
    full: true,
    async run(gpu) {
      const rest = await atRest(
        gpu,
        inBox([-32, -32, -16], [32, 32, 32], 1, [FLOOR, ball(16)], { contactAngle: angle }),
      );
      return [
        exactly('comes to rest', rest.converged, 1),
        near('apparent angle', rest.apparentAngle, angle, tolerance),
        near('pressure times the radius', rest.pressure * 16 * capRadius(angle), 2, 0.12),
      ];
    },
  }),
);

const quarter: Check = {
  name: 'a quarter of a drop between two walls, in 3D',
  source: "closed form: Young's angle. Xu and Ying (2021), Theorem 3.1: the volume is kept, and the energy never rises",
  run: (gpu) =>
    simulate(gpu, inBox([0, 0, -16], [24, 24, 28], 1, [FLOOR, ball(16)], { contactAngle: 120 }), async (simulation) => {
      const history = [await simulation.measure()];
      while ((await simulation.run({ steps: simulation.steps + 8 })) === 'stop' && simulation.steps < 2000) {
        history.push(await simulation.measure());
      }
      const rises = history.slice(1).map(({ energy }, index) => energy / history[index].energy - 1);
      const rest = await simulation.measure();
      return [
        near('apparent angle', Number(rest.apparentAngle), 120, 1),
        atMost('relative change of the volume', Math.abs(rest.volume / history[0].volume - 1), 1e-5),
        atMost('largest relative rise of the energy', Math.max(0, ...rises), 1e-5),
      ];
    }),
};

const CAP = { radius: 0.3 * capRadius(120), height: -0.3 * capRadius(120) * cosineOf(120) };

/** The first scene of Xu and Ying (2021). */
function paperDrop(params: Params): Setup {
  return inBox([-1, -1, -0.75], [1, 1, 1.25], 1 / 32, [FLOOR, ball(0.3)], { contactAngle: 120, ...params });
}

/** The largest distance from the exact cap, among the points of the surface that are two cells clear of the wall. */
function capError(gpu: Gpu, params: Params): Promise<number> {
  return simulate(gpu, paperDrop(params), async (simulation) => {
    await simulation.run({ steps: 3000 });
    const free = pointsOf(await simulation.surface()).filter(([, , z]) => z > 2 / 32);
    return Math.max(...free.map((point) => Math.abs(distance(point, [0, 0, CAP.height]) - CAP.radius)));
  });
}

const cap: Check = {
  name: 'the distance from the exact cap, h = 1/32',
  source: 'closed form; the first bound is that of Xu and Ying (2021), Table 2',
  full: true,
  run: async (gpu) => [
    atMost(
      'Algorithm 2, binary',
      await capError(gpu, { kernel: 'gaussian', threshold: 'binary', dt: 1 / 32, halvings: 6 }),
      0.0778,
    ),
    atMost('two-scale', await capError(gpu, {}), 0.008),
  ],
};

/** The spokes are centred on the axes, so that the walls mirror a quarter of the scene into the whole. */
const SPOKES =
  'min(min(hypot(x, y) - 0.2, 0.8 - hypot(x, y)), hypot(x, y)*(abs(mod(20*atan2(y, x) + pi, 2*pi) - pi) - pi/3))';

const spokes = [
  [60, 120, 96.3],
  [90, 120, 106.3],
  [30, 60, 47.4],
].map(
  ([first, second, table]): Check => ({
    name: `twenty spokes of ${first} degrees on ${second}`,
    source: "Cassie's law along the contact line; for the Gaussian, Xu and Ying (2021), Table 4",
    full: true,
    async run(gpu) {
      const coat: Shape = {
        type: 'extrusion',
        from: -1,
        to: 0,
        profile: [{ type: 'formula', inside: SPOKES }],
        role: 'solid',
        contactAngle: first,
      };
      const rest = (kernel: string) =>
        atRest(
          gpu,
          inBox([0, 0, -0.375], [1, 1, 0.875], 1 / 48, [FLOOR, coat, ball(0.5)], { contactAngle: second, kernel }),
        );
      const law = degreesOf((cosineOf(first) + 2 * cosineOf(second)) / 3);
      const twoScale = await rest('two-scale');
      return [
        near('two-scale', twoScale.apparentAngle, law, 2.5),
        near('the law as read from the run', twoScale.cassieAngle, law, 1.5),
        near('Gaussian', (await rest('gaussian')).apparentAngle, table, 1.5),
      ];
    },
  }),
);

const grooves = [70, 110].map(
  (angle): Check => ({
    name: `a ridge across grooves of ${angle} degrees`,
    source: "Wenzel's law, with the roughness √2",
    full: true,
    async run(gpu) {
      const shapes: Shape[] = [
        { type: 'formula', inside: 'z - 4 + abs(y - 8)', role: 'solid' },
        {
          type: 'stroke',
          points: [
            [0, -9, 0],
            [0, 25, 0],
          ],
          width: 64,
        },
      ];
      const rest = await atRest(gpu, inBox([0, 0, -24], [72, 16, 56], 1, shapes, { contactAngle: angle }));
      const law = degreesOf(Math.SQRT2 * cosineOf(angle));
      return [
        near('apparent angle', rest.apparentAngle, law, 3),
        near('the law as read from the run', rest.wenzelAngle, law, 1.5),
      ];
    },
  }),
);

const lotus: Check = {
  name: 'a drop lifts out of the valleys of a lotus surface',
  source: 'Xu and Ying (2021), section 4: it starts in the valleys, and ends on the peaks',
  full: true,
  run(gpu) {
    const shapes: Shape[] = [
      { type: 'formula', inside: 'z - 0.1*cos(12*pi*x)*cos(12*pi*y)', role: 'solid' },
      ball(0.3),
    ];
    const setup = inBox([0, 0, -0.25], [0.5, 0.5, 0.75], 1 / 96, shapes, { contactAngle: 135, kernel: 'gaussian' });
    return simulate(gpu, setup, async (simulation) => {
      const {
        values: solid,
        cells: [across, deep],
      } = await simulation.field('solid');
      const valleys = [...solid.keys()].filter(
        (cell) => cell < 24 * across * deep && Math.hypot(cell % across, Math.floor(cell / across) % deep) < 16,
      );
      const filled = async (): Promise<number> => {
        const { values } = await simulation.field('phase');
        return (
          valleys.reduce((all, cell) => all + values[cell], 0) / valleys.reduce((all, cell) => all + 1 - solid[cell], 0)
        );
      };
      const before = await filled();
      await simulation.run({ steps: 600 });
      return [
        near('share of the valleys that is filled at first', before, 1, 0.01),
        atMost('and at the end', await filled(), 0.01),
      ];
    });
  },
};

const bricks: Check = {
  name: 'bricks near the front against all bricks',
  source: 'the dense step',
  full: true,
  async run(gpu) {
    const difference = async (kernel: string): Promise<number> => {
      const after = (tiles: string) =>
        simulate(gpu, paperDrop({ kernel, tiles }), async (simulation) => {
          await simulation.step(30);
          return (await simulation.field('phase')).values;
        });
      const dense = await after('all');
      return largestError(await after('front'), (index) => dense[index]);
    };
    return [
      atMost('largest difference of the liquid, Gaussian', await difference('gaussian'), 1e-3),
      atMost('largest difference of the liquid, two-scale', await difference('two-scale'), 1e-3),
    ];
  },
};

const counts = [
  [64, 3.13e5],
  [128, 1.28e6],
  [256, 5.17e6],
].map(
  ([perUnit, unknowns]): Check => ({
    name: `the active cells of the final cap, h = 1/${perUnit}`,
    source: 'Xu and Ying (2021), Table 3, and a quarter more',
    full: true,
    run(gpu) {
      // The box is cut down to the cap and six bricks round it, which leaves the count as it is.
      const margin = 0.25 + 48 / perUnit;
      const min = [-margin, -margin, 0.25 - margin];
      const max = [margin, margin, margin + 0.125];
      const setup = inBox(min, max, 1 / perUnit, [FLOOR, ball(CAP.radius, CAP.height)], {
        contactAngle: 120,
        kernel: 'gaussian',
        tiles: 'front',
      });
      return simulate(gpu, setup, async (simulation) => [
        atMost('active cells', Number((await simulation.measure()).activeCells), 1.25 * unknowns),
      ]);
    },
  }),
);

export const spaceChecks: Check[] = [quarter, ...young, cap, ...spokes, ...grooves, lotus, bricks, ...counts];
