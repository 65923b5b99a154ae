import type { Program } from '../../gpu/core/scheduler.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { readColumns } from '../io/table/columns.ts';
import { barnesAnalysis, type Settings } from '../models/fields/barnes/analysis.ts';
import { gridOfBox } from '../models/fields/family.ts';
import type { Edit } from '../scene/scene.ts';
import { packSamples } from '../scene/shapes/scattered.ts';
import { noise } from '../validation/support/noise.ts';
import { type Setup, simulate } from '../validation/support/simulate.ts';
import { type Benchmark, stepCase } from './kinds.ts';
import { timeAgainstCopy } from './timing.ts';

const cube = (dimensions: number, half: number, cells: number): Setup['domain'] => ({
  min: Array(dimensions).fill(-half),
  max: Array(dimensions).fill(half),
  cells: Array(dimensions).fill(cells),
});

/** Times samples that are scattered over a grid of unit cells. With `exact`, the baseline is the exact sum. */
function barnesCase(cells: number[], count: number, sigma: number, { exact = false } = {}): Benchmark['run'] {
  return (gpu) =>
    withScope(gpu, async (scope) => {
      const grid = gridOfBox({ min: [0, 0], max: cells, cells });
      const points = Float64Array.from(noise(2 * count), (value, at) => ((value + 1) / 2) * cells[at % 2]);
      const readings = { points, value: Float64Array.from(noise(count, 2)), weight: new Float64Array(count).fill(1) };
      const programOf = (method: Settings['method']): Promise<Program> =>
        scope.compile(
          barnesAnalysis(scope, grid, readings, {
            sigmas: [sigma],
            method,
            passes: 4,
            projection: 'none',
            rounding: true,
          }).tasks,
        );
      const timing = await timeAgainstCopy(gpu, await programOf('optimised'), 'the field', 4 * cells[0] * cells[1]);
      if (!exact) return timing;
      const sum = await programOf('exact');
      const start = performance.now();
      await sum.run();
      const baseline = { name: 'exact sum', milliseconds: performance.now() - start };
      return { ...timing, baseline, ratio: timing.milliseconds / baseline.milliseconds };
    });
}

/** Times all that follows a move of a slider or a shape, in a model that is solved at once. */
function editCase(setup: Setup, editAt: (count: number) => Edit): Benchmark['run'] {
  return (gpu) =>
    simulate(gpu, setup, (simulation) => {
      let count = 0;
      return withScope(gpu, async (scope) => {
        const program = await scope.compile([{ label: 'build', host: () => simulation.edit(editAt(++count)) }]);
        await program.run(2);
        const cells = (setup.domain.cells ?? []).reduce((a, b) => a * b);
        return timeAgainstCopy(gpu, program, 'the field', 4 * cells, 5);
      });
    });
}

function tableCase(rows: number): Benchmark['run'] {
  return (gpu) =>
    withScope(gpu, async (scope) => {
      const numbers = noise(3 * rows);
      const lines = Array.from({ length: rows }, (_, row) =>
        Array.from(numbers.subarray(3 * row, 3 * row + 3), (number) => number.toFixed(6)).join(),
      );
      const text = `x,y,value\n${lines.join('\n')}`;
      const program = await scope.compile([{ label: 'read', host: async () => void (await readColumns(text)) }]);
      return timeAgainstCopy(gpu, program, 'the numbers', 24 * rows, 1);
    });
}

const ATOMS = packSamples(
  ['x', 'y', 'z'],
  Float64Array.from(noise(3 * 1200), (value) => 14 * value),
);

export const FIELD_BENCHMARKS: readonly Benchmark[] = [
  {
    name: 'barnes',
    description: '3,490 samples on 1200 x 600, σ of 16 cells',
    target: 1 / 50,
    run: barnesCase([1200, 600], 3490, 16, { exact: true }),
  },
  ...[
    { count: 54, sigma: 8 },
    { count: 3490, sigma: 8 },
    { count: 3490, sigma: 64 },
  ].map(({ count, sigma }) => ({
    name: `barnes-${count}-${sigma}`,
    description: `${count} samples on 512 x 512, σ of ${sigma} cells`,
    run: barnesCase([512, 512], count, sigma),
  })),
  ...[250_000, 1_000_000].map((rows) => ({
    name: `table-${rows}`,
    description: `reading ${rows.toLocaleString('en')} rows of CSV`,
    run: tableCase(rows),
  })),
  {
    name: 'particle-surface',
    description: 'dragging 1,200 atoms, on 64 x 64 x 64',
    run: editCase(
      { model: 'particle-surface', domain: cube(3, 20, 64), shapes: [ATOMS], params: { size: 2 } },
      (count) => ({
        replace: [{ index: 0, shape: { ...ATOMS, offset: [count / 10, 0, 0] } }],
      }),
    ),
  },
  {
    name: 'free-space-poisson',
    description: 'moving a ball, on 64 x 64 x 64',
    run: editCase(
      {
        model: 'free-space-poisson',
        domain: cube(3, 1, 64),
        shapes: [{ type: 'ball', center: [0, 0, 0], radius: 0.5 }],
      },
      (count) => ({ replace: [{ index: 0, shape: { type: 'ball', center: [count / 50, 0, 0], radius: 0.5 } }] }),
    ),
  },
  {
    name: 'spectral-covariance',
    description: 'changing ν of a profile of 512 cells',
    run: editCase(
      { model: 'spectral-covariance', domain: { min: [0, 0], max: [2, 1], cells: [512, 256] } },
      (count) => ({ params: { nu: 1 + count / 20 } }),
    ),
  },
  {
    name: 'jump-problem',
    description: 'changing a jump, on 256 x 256',
    run: editCase(
      { model: 'jump-problem', domain: cube(2, 1, 256), shapes: [{ type: 'ball', center: [0, 0], radius: 0.5 }] },
      (count) => ({ params: { slopeJump: count } }),
    ),
  },
  {
    name: 'inverse-interface',
    description: 'step, 80 x 80',
    run: stepCase(
      {
        model: 'inverse-interface',
        domain: cube(2, 1, 80),
        shapes: [
          { type: 'ellipse', center: [0, 0], radii: [0.07, 0.5], role: 'hidden' },
          { type: 'ball', center: [0, 0], radius: 0.6 },
        ],
      },
      'potential',
    ),
  },
];
