import type { Gpu } from '../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, readField } from '../../../gpu/core/grid.ts';
import { createProgress, readProgress } from '../../../gpu/core/progress.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { solvePoisson } from '../../../gpu/ops/solve/poisson.ts';
import setsShader from '../../../shaders/validation/given-sets.wgsl';
import type { Check } from '../support/check.ts';
import { distanceBetween, sample } from '../support/fields.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { largestError } from '../support/statistics.ts';

type Level = (point: number[]) => number;

/** Solves Laplace's equation from zero, with the value 1 where `one` is positive and 0 where `zero` is. */
export function solveLaplace(
  gpu: Gpu,
  grid: Grid,
  one: Level,
  zero: Level,
  { open = true, limit = 100, tolerance = 1e-3, isCompact = false } = {},
) {
  return withScope(gpu, async (scope) => {
    const solution = createField(scope, 'solution', grid);
    const progress = createProgress(scope);
    const bind = {
      firstSet: scope.buffer('set', sample(grid, one)),
      secondSet: scope.buffer('set', sample(grid, zero)),
    };
    const solver = solvePoisson(
      scope,
      { solution, open, isCompact, snippet: { shaders: [setsShader], bind } },
      { tolerance, limit, progress },
    );
    await scope.run(solver.tasks);
    return {
      values: await readField(scope, solution),
      iterations: await solver.iterations(),
      fault: (await readProgress(progress)).fault,
    };
  });
}

/** Between radii 0.05 and 0.3 about the middle of the unit box, on its N + 1 nodes a side. */
async function annulus(
  gpu: Gpu,
  dimensions: number,
  cells: number,
  options = {},
): Promise<{ error: number; iterations: number }> {
  const each = (value: number): number[] => new Array(dimensions).fill(value);
  const grid = { cells: each(cells + 1), min: each(-0.5 / cells), spacing: each(1 / cells), periodic: false };
  const radius: Level = (point) => distanceBetween(point, each(0.5));
  const { values, iterations } = await solveLaplace(
    gpu,
    grid,
    (point) => 0.05 - radius(point),
    (point) => radius(point) - 0.3,
    options,
  );
  const potential = (r: number): number => (dimensions === 2 ? Math.log(0.3 / r) : 1 / r - 1 / 0.3);
  const exact = (index: number): number => {
    const r = radius(centreOf(grid, index));
    return r > 0.05 + 1e-9 && r < 0.3 ? potential(r) / potential(0.05) : values[index];
  };
  return { error: largestError(values, exact), iterations };
}

function iterationsUpTo(sizes: number[], full: boolean): Check {
  return {
    name: `iterations from ${sizes[0]} to ${sizes.at(-1)} cells a side`,
    source: 'multigrid theory: the count does not depend on the grid',
    full,
    async run(gpu) {
      const counts: number[] = [];
      for (const cells of sizes) counts.push((await annulus(gpu, 2, cells)).iterations);
      return [
        atMost('from zero, at most', Math.max(...counts), 10),
        atMost('growth over the coarsest', Math.max(...counts) - counts[0], 1),
      ];
    },
  };
}

export const checks: Check[] = [
  {
    name: 'an annulus after 6 iterations from zero',
    source: 'closed form: ln(0.3 / r) / ln 6',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const [cells, bound] of [
        [64, 5e-3],
        [128, 1.5e-3],
        [256, 5e-4],
      ]) {
        readings.push(
          atMost(
            `largest error, N = ${cells}`,
            (await annulus(gpu, 2, cells, { limit: 6, tolerance: 0 })).error,
            bound,
          ),
        );
      }
      return readings;
    },
  },
  {
    name: 'a spherical shell',
    source: 'closed form: 1 / r, and second order in the cell size',
    async run(gpu) {
      const { error, iterations } = await annulus(gpu, 3, 63);
      return [atMost('largest error, N = 63', error, 0.03), atMost('iterations', iterations, 12)];
    },
  },
  iterationsUpTo([128, 201, 256], false),
  iterationsUpTo([128, 256, 512, 1024], true),
];
