import type { Gpu } from '../../../../../gpu/core/device.ts';
import { volumeOf } from '../../../../geometry/meshes.ts';
import { cross, distance, dot, minus, plus, scaled } from '../../../../geometry/vectors.ts';
import {
  createParticleField,
  type ParticleField,
  type ParticleGroup,
  type ParticleOptions,
} from '../../../../models/fields/particle-surface/library.ts';
import { atMost, type Check, exactly, near, nearly } from '../../../support/check.ts';
import { polar, simulate } from '../../../support/simulate.ts';

const DIRECT = 'the direct sum in f64';
const ATOM = [0.3, -0.2, 0.1];
const spread = (j: number): number[] =>
  [0.8191725133961645, 0.6710436067037893, 0.5497004779019703].map((step) => ((0.5 + j * step) % 1) - 0.5);
const CLOUD = Array.from({ length: 200 }, (_, j) => scaled(spread(j + 1), 14));
const groupOf = (points: number[][], radius = (_: number) => 2): ParticleGroup => ({
  points: points.flat(),
  radii: points.map((_, j) => radius(j)),
});
const atom = (r: number, radius = 2): number => Math.exp(2.3 - (2.3 * r * r) / radius ** 2);
const worst = (values: Float64Array, exact: number): number =>
  values.reduce((a, b) => (Math.abs(b - exact) > Math.abs(a - exact) ? b : a));

async function using<Result>(
  gpu: Gpu,
  groups: ParticleGroup[],
  options: ParticleOptions,
  use: (field: ParticleField) => Promise<Result>,
): Promise<Result> {
  const field = await createParticleField(gpu, groups, { center: [0, 0, 0], period: 28, ...options });
  try {
    return await use(field);
  } finally {
    field.dispose();
  }
}

function errorOf(values: ArrayLike<number>, exact: ArrayLike<number>): number {
  let miss = 0;
  let size = 0;
  for (let at = 0; at < exact.length; at++) {
    miss = miss + (values[at] - exact[at]) ** 2;
    size = size + exact[at] ** 2;
  }
  return Math.sqrt(miss / size);
}

/** On the 64 nodes a side of the cube, out to 7 from each particle. */
function directOnGrid(kernel: (r: number) => number): Float64Array {
  const sums = new Float64Array(64 ** 3);
  const h = 28 / 64;
  for (const point of CLOUD) {
    const [xs, ys, zs] = point.map((at) => Array.from({ length: 33 }, (_, step) => Math.round(at / h) + step - 16));
    for (const z of zs) {
      for (const y of ys)
        for (const x of xs)
          sums[4096 * (z & 63) + 64 * (y & 63) + (x & 63)] += kernel(
            Math.sqrt((h * x - point[0]) ** 2 + (h * y - point[1]) ** 2 + (h * z - point[2]) ** 2),
          );
    }
  }
  return sums;
}

const SPHERE = Array.from({ length: 200 }, (_, k) => {
  const z = (k + 0.5) / 100 - 1;
  return plus(ATOM, [Math.sqrt(1 - z * z) * Math.cos(2.4 * k), Math.sqrt(1 - z * z) * Math.sin(2.4 * k), z], 2);
});

export const checks: Check[] = [
  ...[
    { name: 'one atom', atoms: [ATOM], points: SPHERE, mean: 0.5, gaussian: 0.25 },
    {
      name: 'the neck of two atoms',
      atoms: [
        [-2, 0, 0],
        [2, 0, 0],
      ],
      points: polar(24, () => 1.097941).map(([y, z]) => [0, y, z]),
      mean: -1.184035,
      gaussian: -2.986379,
    },
  ].map(
    ({ name, atoms, points, mean, gaussian }): Check => ({
      name,
      source: 'closed forms',
      run: (gpu) =>
        using(gpu, [groupOf(atoms)], { period: 16, modes: 32 }, async (field) => {
          const { values, meanCurvatures, gaussianCurvatures } = await field.at(points.flat());
          return [
            near('field', worst(values, 1), 1, 1e-4),
            nearly('mean curvature', worst(meanCurvatures, mean), mean, 2e-3),
            nearly('Gaussian curvature', worst(gaussianCurvatures, gaussian), gaussian, 2e-3),
          ];
        }),
    }),
  ),
  {
    name: 'a cloud, by the number of modes and by the tolerance',
    source: `${DIRECT}, and the lemma of Bajaj and Siddavanahalli (2005)`,
    full: true,
    async run(gpu) {
      const [exact, readings] = [directOnGrid(atom), []] as [Float64Array, ReturnType<typeof near>[]];
      for (const [modes, error] of [
        [16, 0.1274],
        [24, 0.02659],
        [32, 3.526e-3],
        [40, 8.13e-5],
      ])
        await using(gpu, [groupOf(CLOUD)], { modes }, async (field) =>
          readings.push(
            near(`error with ${modes}`, errorOf(await field.onGrid(64), exact), error, 0.03 * error + 1e-5),
          ),
        );
      for (const [tolerance, guaranteed, tight] of [
        [0.1, 34, 20],
        [0.05, 36, 22],
        [0.01, 40, 28],
      ]) {
        await using(gpu, [groupOf(CLOUD)], { tolerance }, async (field) => {
          const error = errorOf(await field.onGrid(64), exact);
          readings.push(
            exactly(`guaranteed modes for ${tolerance}`, field.guaranteedModes, guaranteed),
            exactly('the fewest', field.modes, tight),
            atMost('their error', error, tolerance),
            nearly('its estimate', field.error, error, 0.05),
          );
        });
      }
      return readings;
    },
  },
  {
    name: 'derivatives with two radii',
    source: DIRECT,
    full: true,
    run(gpu) {
      const radiusOf = (j: number): number => (j % 2 ? 2.2 : 1.7);
      const points = Array.from({ length: 500 }, (_, j) => scaled(spread(201 + j), 16));
      const jets = points.map((point) =>
        CLOUD.map((centre, j) => {
          const d = minus(point, centre);
          const q = 4.6 / radiusOf(j) ** 2;
          const value = atom(distance(point, centre), radiusOf(j));
          return scaled(
            [
              1,
              ...scaled(d, -q),
              ...d.flatMap((a, row) => d.map((b, column) => q * q * a * b - q * Number(row === column))),
            ],
            value,
          );
        }).reduce((a, b) => plus(a, b)),
      );
      return using(gpu, [groupOf(CLOUD, radiusOf)], { modes: 48 }, async (field) => {
        const { values, gradients, hessians } = await field.at(points.flat());
        return [
          atMost(
            'error of the field',
            errorOf(
              values,
              jets.map(([value]) => value),
            ),
            1e-4,
          ),
          atMost(
            'of its gradient',
            errorOf(
              gradients,
              jets.flatMap((jet) => jet.slice(1, 4)),
            ),
            1e-3,
          ),
          atMost(
            'of its Hessian',
            errorOf(
              hessians,
              jets.flatMap((jet) => jet.slice(4)),
            ),
            3e-3,
          ),
        ];
      });
    },
  },
  {
    name: 'a moved group',
    source: 'linearity',
    full: true,
    async run(gpu) {
      const shift = [-1, 0.5, 0.25];
      const still = CLOUD.filter(([x]) => x <= 3.5);
      const moving = CLOUD.filter(([x]) => x > 3.5);
      const rebuilt = await using(
        gpu,
        [groupOf([...still, ...moving.map((point) => plus(point, shift))])],
        { modes: 32 },
        (field) => field.onGrid(64),
      );
      return using(gpu, [groupOf(still), groupOf(moving)], { modes: 32 }, async (field) => {
        await field.move([[0, 0, 0], shift]);
        return [atMost('difference from a rebuild', errorOf(await field.onGrid(64), rebuilt), 5e-5)];
      });
    },
  },
  {
    name: 'kernels that end',
    source: DIRECT,
    full: true,
    async run(gpu) {
      const errorWith = (kernel: 'metaball' | 'soft', profile: (s: number) => number): Promise<number> =>
        using(gpu, [groupOf(CLOUD, () => 4)], { kernel, modes: 32 }, async (field) =>
          errorOf(
            await field.onGrid(64),
            directOnGrid((r) => (r < 4 ? profile(r / 4) : 0)),
          ),
        );
      return [
        nearly(
          'error of metaballs',
          await errorWith('metaball', (s) => (s < 1 / 3 ? 1 - 3 * s * s : 1.5 * (1 - s) ** 2)),
          3.78e-3,
          0.05,
        ),
        nearly(
          'of soft objects',
          await errorWith('soft', (s) => 1 - (22 * s ** 2 - 17 * s ** 4 + 4 * s ** 6) / 9),
          2.87e-3,
          0.05,
        ),
      ];
    },
  },
  {
    name: "an atom's mesh",
    source: 'it is a sphere of radius 2',
    full: true,
    async run(gpu) {
      const domain = { min: [-8, -8, -8], max: [8, 8, 8], cells: [64, 64, 64] };
      const mesh = await simulate(
        gpu,
        {
          model: 'particle-surface',
          domain,
          shapes: [{ type: 'ball', center: ATOM, radius: 2 }],
          params: { period: 16, tolerance: 1e-4 },
        },
        (simulation) => simulation.surface(),
      );
      const { gaussianCurvatures } = await using(gpu, [groupOf([ATOM])], { period: 16, modes: 32 }, (field) =>
        field.at(mesh.vertices),
      );
      const sides = new Map<string, number>();
      let area = 0;
      let turning = 0;
      for (let at = 0; at < mesh.triangles.length; at += 3) {
        const corners = [...mesh.triangles.subarray(at, at + 3)];
        const [a, b, c] = corners.map((vertex) => [...mesh.vertices.subarray(3 * vertex, 3 * vertex + 3)]);
        const normal = cross(minus(b, a), minus(c, a));
        area += Math.sqrt(dot(normal, normal)) / 2;
        turning +=
          (Math.sqrt(dot(normal, normal)) / 6) * corners.reduce((sum, vertex) => sum + gaussianCurvatures[vertex], 0);
        for (const [k, from] of corners.entries()) {
          const key = `${[from, corners[(k + 1) % 3]].sort()}`;
          sides.set(key, (sides.get(key) ?? 0) + 1);
        }
      }
      return [
        exactly('sides that two triangles do not share', [...sides.values()].filter((count) => count !== 2).length, 0),
        exactly("Euler's number", mesh.vertices.length / 3 - sides.size + mesh.triangles.length / 3, 2),
        nearly('area', area, 16 * Math.PI, 0.015),
        nearly('volume', volumeOf(mesh), (32 * Math.PI) / 3, 0.02),
        nearly('integral of the Gaussian curvature', turning, 4 * Math.PI, 0.02),
      ];
    },
  },
];
