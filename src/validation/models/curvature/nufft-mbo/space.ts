import type { Gpu } from '../../../../../gpu/core/device.ts';
import { listHeader } from '../../../../../gpu/core/pass.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gather } from '../../../../../gpu/ops/nufft/nufft.ts';
import { pointsOf } from '../../../../geometry/meshes.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import { between, distance, scaled } from '../../../../geometry/vectors.ts';
import { boxAround } from '../../../../models/curvature/nufft-mbo/space/box.ts';
import { spaceHeat } from '../../../../models/curvature/nufft-mbo/space/heat.ts';
import { erf } from '../../../../models/shared/special.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';
import { relativeError } from '../../../support/statistics.ts';

const BALL: Shape = { type: 'ball', center: [0, 0, 0], radius: 0.5 };

function inSpace(shapes: Shape[], params: Params): Setup {
  return { model: 'nufft-mbo', domain: { min: [-0.7, -0.7, -0.7], max: [0.7, 0.7, 0.7] }, shapes, params };
}

/** The heat of a ball of radius 0.5, at the distance r from its centre. */
function heatOfBall(r: number, dt: number): number {
  const [inner, outer] = [0.5 - r, 0.5 + r].map((gap) => gap / Math.sqrt(4 * dt));
  return (
    (erf(inner) + erf(outer)) / 2 - (Math.sqrt(dt / Math.PI) / r) * (Math.exp(-(inner ** 2)) - Math.exp(-(outer ** 2)))
  );
}

/** Directions on `count` rings of `count`, each with its solid angle by the rule of Fejer (1933). */
function fejerRule(count: number): { direction: number[]; weight: number }[] {
  return Array.from({ length: count ** 2 }, (_, index) => {
    const polar = (Math.PI * (Math.floor(index / count) + 0.5)) / count;
    const around = (2 * Math.PI * index) / count;
    let weight = 1;
    for (let order = 1; order <= count / 2; order++) weight -= (2 * Math.cos(2 * order * polar)) / (4 * order ** 2 - 1);
    const direction = [Math.sin(polar) * Math.cos(around), Math.sin(polar) * Math.sin(around), Math.cos(polar)];
    return { direction, weight: (4 * Math.PI * weight) / count ** 2 };
  });
}

/** The relative L2 error of the model's heat from that rule, at 16 points on a ray of 5 sqrt(dt) through each node. */
function surfaceSumError(gpu: Gpu, count: number, dt: number): Promise<number> {
  const rule = fejerRule(count);
  const radii = gaussRule(16).places.map((share) => 0.5 + 5 * Math.sqrt(dt) * (2 * share - 1));
  return withScope(gpu, async (scope) => {
    const box = boxAround(gpu, { min: [-0.6, -0.6, -0.6], max: [0.6, 0.6, 0.6] }, dt);
    const positionsAt = (distances: number[]): Float32Array =>
      Float32Array.from(
        rule.flatMap(({ direction }) =>
          distances.flatMap((r) => direction.flatMap((part, axis) => [box.nodes[axis] / 2, (r * part) / box.spacing])),
        ),
      );
    const normals = rule.map(({ direction, weight }) => scaled(direction, weight * (0.5 / box.spacing) ** 2));
    const heat = spaceHeat(scope, box, rule.length);
    heat.count.header.write(listHeader(rule.length));
    heat.rule.positions.write(positionsAt([0.5]));
    heat.rule.acrossZ.write(Float32Array.from(normals.flatMap((normal) => normal.slice(0, 2))));
    heat.rule.alongZ.write(Float32Array.from(normals.flatMap(([, , z]) => [z, 0])));
    const targets = { positions: scope.buffer('targets', positionsAt(radii)), count: rule.length * radii.length };
    const gathered = scope.buffer('heat at targets', 8 * targets.count);
    await scope.run([...heat.solve, gather(scope, heat.fine, targets, gathered)]);
    const values = (await gathered.readFloats(2 * targets.count)).filter((_, index) => index % 2 === 1);
    return relativeError(
      values,
      rule.flatMap(() => radii.map((r) => heatOfBall(r, dt))),
    );
  });
}

const surfaceSum: Check = {
  name: 'the heat of a sphere from its surface',
  source: 'closed form; the bounds are from Jiang, Wang and Wang (2017), Table 3',
  full: true,
  run: async (gpu) => [
    atMost('relative error, 40 x 40 nodes', await surfaceSumError(gpu, 40, 0.001), 1e-3),
    atMost('relative error, 60 x 60 nodes', await surfaceSumError(gpu, 60, 0.001), 3e-6),
  ],
};

const sphere = [
  [0.004, 1.365e-3],
  [0.002, 6.74e-4],
].map(
  ([dt, excess]): Check => ({
    name: `a shrinking sphere, dt = ${dt}`,
    source: 'Jiang, Wang and Wang (2017), Table 6, which is the closed form of the MBO step',
    full: dt < 0.004,
    async run(gpu) {
      const [start, end] = await measuresAt(gpu, inSpace([BALL], { dt }), [0, Math.round(0.02 / dt)]);
      return [
        near('volume as drawn', start.volume, Math.PI / 6, 5e-6),
        near(
          'volume lost by t = 0.02, beyond that of the exact flow',
          Math.PI / 6 - end.volume - 0.229995,
          excess,
          2e-5,
        ),
      ];
    },
  }),
);

const dumbbell: Check = {
  name: 'a dumbbell pinches off',
  source: 'an axisymmetric calculation of the same steps in f64',
  full: true,
  async run(gpu) {
    const ends = [-0.45, 0.45].map((x) => [x, 0, 0]);
    const shapes: Shape[] = [
      ...ends.map((center): Shape => ({ type: 'ball', center, radius: 0.3 })),
      { type: 'stroke', points: ends, width: 0.24 },
    ];
    const [third, fourth, eighth, last] = await measuresAt(gpu, inSpace(shapes, { dt: 0.002 }), [3, 4, 8, 12]);
    return [
      exactly('bodies after step 3', third.bodies, 1),
      exactly('bodies after step 4', fourth.bodies, 2),
      near('volume after step 4', fourth.volume, 0.12761, 3e-4),
      near('volume after step 8', eighth.volume, 0.04066, 3e-4),
      exactly('bodies after step 12', last.bodies, 0),
    ];
  },
};

const wedge: Check = {
  name: 'a wedge of fixed volume',
  source: 'closed form: it keeps the volume π/15, and ends as a ball of radius 0.3684',
  full: true,
  run: (gpu) =>
    simulate(
      gpu,
      inSpace([{ type: 'formula', inside: '((2*x)^2 + (y/0.4)^2 - 1)*(1 + 1.2*x)^2 + (4*z)^2' }], {
        dt: 0.004,
        preserveVolume: true,
      }),
      async (simulation) => {
        const start = await simulation.measure();
        await simulation.step(40);
        const points = pointsOf(await simulation.surface());
        const { min, max } = boundsOf(points);
        const radii = points.map((point) => distance(point, between(min, max)));
        return [
          near('volume as drawn', start.volume, Math.PI / 15, 2e-5),
          atMost(
            'relative change of the volume',
            Math.abs((await simulation.measure()).volume / start.volume - 1),
            2e-6,
          ),
          atMost(
            'largest distance from the ball',
            Math.max(...radii.map((radius) => Math.abs(radius - Math.cbrt(0.05)))),
            2e-3,
          ),
        ];
      },
    ),
};

export const spaceChecks: Check[] = [surfaceSum, ...sphere, dumbbell, wedge];
