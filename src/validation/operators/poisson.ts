import { snippetOf } from '../../../gpu/core/bind.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, readField } from '../../../gpu/core/grid.ts';
import { createProgress, readProgress } from '../../../gpu/core/progress.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { solvePoisson } from '../../../gpu/ops/solve/poisson/poisson.ts';
import setsShader from '../../../shaders/validation/given-sets.wgsl';
import type { Check } from '../support/check.ts';
import { distanceBetween, sample } from '../support/fields.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { maxAbs, maxOf } from '../support/statistics.ts';

type LevelSet = (point: number[]) => number;

interface SolveOptions {
  readonly open?: boolean;
  readonly limit?: number;
  readonly tolerance?: number;
  readonly isCompact?: boolean;
}

interface Solved {
  readonly values: Float32Array;
  readonly iterations: number;
  readonly fault: Awaited<ReturnType<typeof readProgress>>['fault'];
}

/** Solves Laplace's equation from zero, with the Dirichlet value 1 where `one` is positive and 0 where `zero` is. */
export function solveLaplace(
  gpu: Gpu,
  grid: Grid,
  one: LevelSet,
  zero: LevelSet,
  { open = true, limit = 100, tolerance = 1e-3, isCompact = false }: SolveOptions = {},
): Promise<Solved> {
  return withScope(gpu, async (scope) => {
    const solution = createField(scope, 'solution', grid);
    const progress = createProgress(scope);
    const snippet = snippetOf(setsShader, {
      bind: { firstSet: scope.buffer('set', sample(grid, one)), secondSet: scope.buffer('set', sample(grid, zero)) },
    });
    const solver = solvePoisson(scope, { solution, open, isCompact, snippet }, { tolerance, limit, progress });
    await scope.run(solver.tasks);
    return {
      values: await readField(scope, solution),
      iterations: await solver.iterations(),
      fault: (await readProgress(progress)).fault,
    };
  });
}

const INNER_RADIUS = 0.05;
const OUTER_RADIUS = 0.3;
const ANNULUS_SOLUTION = 'Closed form: the solution is ln(0.3 / r) / ln 6.';

/** Solves between two radii about the middle of the unit box, on the corners of its cells. */
async function solveAnnulus(
  gpu: Gpu,
  cells: number[],
  options: SolveOptions = {},
): Promise<{ error: number; iterations: number }> {
  const grid = {
    cells: cells.map((count) => count + 1),
    min: cells.map((count) => -0.5 / count),
    spacing: cells.map((count) => 1 / count),
    periodic: false,
  };
  const middle = cells.map(() => 0.5);
  const radius = (point: number[]): number => distanceBetween(point, middle);
  const inner: LevelSet = (point) => INNER_RADIUS - radius(point);
  const outer: LevelSet = (point) => radius(point) - OUTER_RADIUS;
  const { values, iterations } = await solveLaplace(gpu, grid, inner, outer, options);
  const potential = (r: number): number => (cells.length === 2 ? Math.log(OUTER_RADIUS / r) : 1 / r - 1 / OUTER_RADIUS);
  const errors = Float64Array.from(values, (value, node) => {
    const r = radius(centreOf(grid, node));
    const isBetween = r > INNER_RADIUS + 1e-9 && r < OUTER_RADIUS;
    return isBetween ? value - potential(r) / potential(INNER_RADIUS) : 0;
  });
  return { error: maxAbs(errors), iterations };
}

function iterationCheck({ sizes, full }: { sizes: number[]; full: boolean }): Check {
  return {
    name: `iterations from ${sizes[0]} to ${sizes.at(-1)} cells a side`,
    source: [
      'Requirement: under a multigrid preconditioner the iterations do not grow with the grid.',
      ANNULUS_SOLUTION,
    ],
    full,
    async run(gpu) {
      const counts: number[] = [];
      const errors: number[] = [];
      for (const cells of sizes) {
        const { iterations, error } = await solveAnnulus(gpu, [cells, cells]);
        counts.push(iterations);
        errors.push(error);
      }
      return [
        atMost('most iterations on any grid', maxOf(counts), 10),
        atMost('extra iterations over the coarsest grid', maxOf(counts) - counts[0], 1),
        atMost('largest error on any grid', maxOf(errors), 1.5e-3),
      ];
    },
  };
}

const ANNULUS_BOUNDS = [
  { cells: 64, maxError: 5e-3 },
  { cells: 128, maxError: 1.5e-3 },
  { cells: 256, maxError: 5e-4 },
];

export const checks: Check[] = [
  {
    name: 'an annulus after 6 iterations from zero',
    source: ANNULUS_SOLUTION,
    async run(gpu) {
      const readings: Reading[] = [];
      for (const { cells, maxError } of ANNULUS_BOUNDS) {
        const { error } = await solveAnnulus(gpu, [cells, cells], { limit: 6, tolerance: 0 });
        readings.push(atMost(`largest error, N = ${cells}`, error, maxError));
      }
      return readings;
    },
  },
  {
    name: 'a spherical shell',
    source: 'Closed form: the solution is proportional to 1/r - 1/0.3.',
    async run(gpu) {
      const { error, iterations } = await solveAnnulus(gpu, [63, 63, 63]);
      return [atMost('largest error, N = 63', error, 0.03), atMost('iterations, N = 63', iterations, 12)];
    },
  },
  iterationCheck({ sizes: [128, 201, 256], full: false }),
  iterationCheck({ sizes: [128, 256, 512, 1024], full: true }),
];
