import type { Gpu } from '../../../../../gpu/core/device.ts';
import { volumeOf } from '../../../../geometry/meshes.ts';
import { cross, minus, plus, scaled } from '../../../../geometry/vectors.ts';
import {
  createParticleField,
  type ParticleField,
  type ParticleGroup,
  type ParticleOptions,
} from '../../../../models/fields/particle-surface/library.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative, type Reading } from '../../../support/reading.ts';
import { polar, type Setup, simulate } from '../../../support/simulate.ts';
import { farthestFrom, indices, mean, relativeError, sum } from '../../../support/statistics.ts';
import { atomField, BLOBBINESS, derivativesAt, NODES, PERIOD, sumOnGrid } from './direct-sums.ts';

const DIRECT_SUMS = 'Reference program: src/validation/models/fields/particle-surface/direct-sums.ts.';
const ATOM = [0.3, -0.2, 0.1];
const SMALL_BOX = { period: 16, modes: 32 };

/** Gives a point of a low-discrepancy sequence in a cube about the origin. */
function evenPoint(index: number, side: number): number[] {
  const steps = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];
  return scaled(
    steps.map((step) => ((0.5 + index * step) % 1) - 0.5),
    side,
  );
}

const CLOUD = indices(200).map((index) => evenPoint(index + 1, 14));

/** These points spiral over the surface of the atom. */
const ATOM_SURFACE = indices(200).map((index) => {
  const z = (index + 0.5) / 100 - 1;
  const fromAxis = Math.sqrt(1 - z * z);
  return plus(ATOM, [fromAxis * Math.cos(2.4 * index), fromAxis * Math.sin(2.4 * index), z], 2);
});

function groupOf(points: number[][], radius = 2): ParticleGroup {
  return { points: points.flat(), radii: points.map(() => radius) };
}

async function withField<Result>(
  gpu: Gpu,
  groups: ParticleGroup[],
  options: ParticleOptions,
  use: (field: ParticleField) => Promise<Result>,
): Promise<Result> {
  const field = await createParticleField(gpu, groups, { center: [0, 0, 0], period: PERIOD, ...options });
  try {
    return await use(field);
  } finally {
    field.dispose();
  }
}

/** Reads the field at points of its surface, at all of which the two principal curvatures are the given ones. */
function curvatureReadings(gpu: Gpu, atoms: number[][], points: number[][], curvatures: number[]): Promise<Reading[]> {
  const meanCurvature = mean(curvatures);
  const gaussianCurvature = curvatures[0] * curvatures[1];
  return withField(gpu, [groupOf(atoms)], SMALL_BOX, async (field) => {
    const { values, meanCurvatures, gaussianCurvatures } = await field.at(points.flat());
    return [
      near('worst value of the field on the surface', farthestFrom(1, values), 1, 1e-4),
      nearRelative('worst mean curvature', farthestFrom(meanCurvature, meanCurvatures), meanCurvature, 2e-3),
      nearRelative(
        'worst Gaussian curvature',
        farthestFrom(gaussianCurvature, gaussianCurvatures),
        gaussianCurvature,
        2e-3,
      ),
    ];
  });
}

type Surface = Awaited<ReturnType<Simulation['surface']>>;

function trianglesOf({ triangles }: Surface): number[][] {
  return indices(triangles.length / 3).map((triangle) => [...triangles.subarray(3 * triangle, 3 * triangle + 3)]);
}

function triangleArea({ vertices }: Surface, corners: number[]): number {
  const [a, b, c] = corners.map((vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)]);
  return Math.hypot(...cross(minus(b, a), minus(c, a))) / 2;
}

/** Gives, for each edge, the number of triangles that have it. */
function edgeUses(triangles: number[][]): number[] {
  const uses = new Map<string, number>();
  for (const corners of triangles) {
    for (const [corner, from] of corners.entries()) {
      const to = corners[(corner + 1) % 3];
      const edge = `${Math.min(from, to)} ${Math.max(from, to)}`;
      uses.set(edge, (uses.get(edge) ?? 0) + 1);
    }
  }
  return [...uses.values()];
}

const ERRORS_BY_MODES = [
  { modes: 16, error: 0.1274 },
  { modes: 24, error: 0.02659 },
  { modes: 32, error: 3.526e-3 },
  { modes: 40, error: 8.13e-5 },
];

const MODES_BY_TOLERANCE = [
  { tolerance: 0.1, guaranteed: 34, fewest: 20 },
  { tolerance: 0.05, guaranteed: 36, fewest: 22 },
  { tolerance: 0.01, guaranteed: 40, fewest: 28 },
];

export const checks: Check[] = [
  {
    name: 'one atom',
    source: 'Closed form: the surface is a sphere of radius 2.',
    run: (gpu) => curvatureReadings(gpu, [ATOM], ATOM_SURFACE, [0.5, 0.5]),
  },
  {
    name: 'the neck of two atoms',
    source:
      'Closed form: with the blobbiness B, the neck has the radius ρ = 2√(ln 2 / B), and the curvatures 1/ρ and (1 - 2B)/ρ.',
    run(gpu) {
      const touching = [-2, 2].map((x) => [x, 0, 0]);
      const radius = 2 * Math.sqrt(Math.LN2 / BLOBBINESS);
      const neck = polar(24, () => radius).map(([y, z]) => [0, y, z]);
      return curvatureReadings(gpu, touching, neck, [1 / radius, (1 - 2 * BLOBBINESS) / radius]);
    },
  },
  {
    name: 'a cloud, by the number of modes and by the tolerance',
    source: [DIRECT_SUMS, 'Recorded value: the errors for given modes, and the modes for given tolerances.'],
    full: true,
    async run(gpu) {
      const exact = sumOnGrid(CLOUD, atomField);
      const readings: Reading[] = [];
      for (const { modes, error } of ERRORS_BY_MODES) {
        const values = await withField(gpu, [groupOf(CLOUD)], { modes }, (field) => field.onGrid(NODES));
        readings.push(
          near(`relative error with ${modes} modes`, relativeError(values, exact), error, 0.03 * error + 1e-5),
        );
      }
      for (const { tolerance, guaranteed, fewest } of MODES_BY_TOLERANCE) {
        await withField(gpu, [groupOf(CLOUD)], { tolerance }, async (field) => {
          const error = relativeError(await field.onGrid(NODES), exact);
          readings.push(
            exactly(`modes that guarantee a tolerance of ${tolerance}`, field.guaranteedModes, guaranteed),
            exactly(`modes chosen for a tolerance of ${tolerance}`, field.modes, fewest),
            atMost(`relative error for a tolerance of ${tolerance}`, error, tolerance),
            nearRelative(`estimated error for a tolerance of ${tolerance}`, field.error, error, 0.05),
          );
        });
      }
      return readings;
    },
  },
  {
    name: 'derivatives with two radii',
    source: DIRECT_SUMS,
    full: true,
    run(gpu) {
      const radii = indices(CLOUD.length).map((atom) => (atom % 2 === 1 ? 2.2 : 1.7));
      const points = indices(500).map((index) => evenPoint(201 + index, 16));
      const exact = points.map((point) => derivativesAt(point, CLOUD, radii));
      const exactValues = exact.map(({ value }) => value);
      const exactGradients = exact.flatMap(({ gradient }) => gradient);
      const exactHessians = exact.flatMap(({ hessian }) => hessian);
      return withField(gpu, [{ points: CLOUD.flat(), radii }], { modes: 48 }, async (field) => {
        const { values, gradients, hessians } = await field.at(points.flat());
        return [
          atMost('relative error of the field', relativeError(values, exactValues), 1e-4),
          atMost('relative error of the gradient', relativeError(gradients, exactGradients), 1e-3),
          atMost('relative error of the Hessian', relativeError(hessians, exactHessians), 3e-3),
        ];
      });
    },
  },
  {
    name: 'a moved group',
    source: 'Consistency: moving a group gives the field that is built from the moved particles.',
    full: true,
    async run(gpu) {
      const shift = [-1, 0.5, 0.25];
      const still = CLOUD.filter(([x]) => x <= 3.5);
      const moving = CLOUD.filter(([x]) => x > 3.5);
      const afterMove = groupOf([...still, ...moving.map((point) => plus(point, shift))]);
      const rebuilt = await withField(gpu, [afterMove], { modes: 32 }, (field) => field.onGrid(NODES));
      return withField(gpu, [groupOf(still), groupOf(moving)], { modes: 32 }, async (field) => {
        await field.move([[0, 0, 0], shift]);
        return [
          atMost('relative difference from a rebuilt field', relativeError(await field.onGrid(NODES), rebuilt), 5e-5),
        ];
      });
    },
  },
  {
    name: 'kernels of compact support',
    source: [DIRECT_SUMS, 'Recorded value: the errors with 32 modes.'],
    full: true,
    async run(gpu) {
      const radius = 4;
      const profiles = {
        metaball: (s: number): number => (s < 1 / 3 ? 1 - 3 * s * s : 1.5 * (1 - s) ** 2),
        soft: (s: number): number => 1 - (22 * s ** 2 - 17 * s ** 4 + 4 * s ** 6) / 9,
      };
      const errorWith = (kernel: keyof typeof profiles): Promise<number> => {
        const exact = sumOnGrid(CLOUD, (r) => (r < radius ? profiles[kernel](r / radius) : 0));
        return withField(gpu, [groupOf(CLOUD, radius)], { kernel, modes: 32 }, async (field) =>
          relativeError(await field.onGrid(NODES), exact),
        );
      };
      return [
        nearRelative('relative error of metaballs', await errorWith('metaball'), 3.78e-3, 0.05),
        nearRelative('relative error of soft objects', await errorWith('soft'), 2.87e-3, 0.05),
      ];
    },
  },
  {
    name: "an atom's mesh",
    source: 'Closed form: the surface is a sphere of radius 2.',
    full: true,
    async run(gpu) {
      const setup: Setup = {
        model: 'particle-surface',
        domain: { min: [-8, -8, -8], max: [8, 8, 8], cells: [64, 64, 64] },
        shapes: [{ type: 'ball', center: ATOM, radius: 2 }],
        params: { period: 16, tolerance: 1e-4 },
      };
      const mesh = await simulate(gpu, setup, (simulation) => simulation.surface());
      const { gaussianCurvatures } = await withField(gpu, [groupOf([ATOM])], SMALL_BOX, (field) =>
        field.at(mesh.vertices),
      );
      const triangles = trianglesOf(mesh);
      const edges = edgeUses(triangles);
      const areas = triangles.map((corners) => triangleArea(mesh, corners));
      const curvatures = triangles.map((corners) => mean(corners.map((vertex) => gaussianCurvatures[vertex])));
      const totalCurvature = sum(areas.map((area, triangle) => area * curvatures[triangle]));
      return [
        exactly('edges that are not shared by two triangles', edges.filter((uses) => uses !== 2).length, 0),
        exactly('Euler characteristic', mesh.vertices.length / 3 - edges.length + triangles.length, 2),
        nearRelative('area', sum(areas), 16 * Math.PI, 0.015),
        nearRelative('volume', volumeOf(mesh), (32 * Math.PI) / 3, 0.02),
        nearRelative('integral of the Gaussian curvature', totalCurvature, 4 * Math.PI, 0.02),
      ];
    },
  },
];
