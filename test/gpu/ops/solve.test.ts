import { expect, test } from 'vitest';
import { centreOf } from '../../../gpu/core/grid.ts';
import { createProgress, OPERATOR_FAULTS, readProgress } from '../../../gpu/core/progress.ts';
import { conjugateGradients } from '../../../gpu/ops/solve/krylov.ts';
import operandShader from '../../../shaders/ops/solve/operand.wgsl';
import { solveLaplace } from '../../../src/validation/operators/poisson.ts';
import { unitGrid } from '../../../src/validation/support/fields.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gpu, planningFor, scope, shader } from '../../gpu.ts';

test.each([
  [[37, 5], [1, 1], 'software'],
  [[38, 130], [1, 0.5], 'software'],
  [[500, 2], [1, 1], 'software'],
  [[64, 64], [1, 1], 'hardware'],
  [[30, 7, 12], [1, 1, 1], 'software'],
])('between walls, a linear solution is exact on %j cells of %j, planned for %s', async (cells, spacing, adapter) => {
  const grid = { ...unitGrid(cells), spacing };
  const right = cells[0] - 2.35;
  const { values, iterations } = await planningFor(adapter, () =>
    solveLaplace(
      gpu,
      grid,
      ([x]) => 1.7 - x,
      ([x]) => x - right,
      { open: false, tolerance: 1e-6 },
    ),
  );
  const exact = (x) => (x > 1.7 && x < right ? (right - x) / (right - 1.7) : 0);
  // Rounding each row to f32 is like a random source, whose effect grows as the length to the power 3/2.
  expect(largestError(values, (index) => exact(centreOf(grid, index)[0]))).toBeLessThan(2 ** -24 * cells[0] ** 1.5);
  expect(iterations).toBeLessThanOrEqual(12);
});

test('ragged, thin sets cost few more iterations, and a limit that is passed is a fault', async () => {
  const speckles = ([x, y]) => Math.sin(x * 0.9) * Math.sin(y * 0.7) - 0.97;
  const solve = (options) =>
    solveLaplace(gpu, unitGrid([150, 111]), ([x, y]) => 0.6 - Math.abs(x - y), speckles, options);
  const { values, iterations, fault } = await solve({});
  expect([fault, iterations <= 12, values.every((value) => value > -1e-4 && value < 1.0001)]).toEqual([0, true, true]);
  expect(await solve({ limit: 2 })).toMatchObject({ iterations: 2, fault: OPERATOR_FAULTS.NOT_CONVERGED });
});

test.each([
  [[200, 131], [120.3, 47.1], 33, 'software'],
  [[200, 131], [190, 5], 40, 'software'],
  [[129, 130], [30.5, 100], 17, 'hardware'],
  [[40, 33, 38], [25, 12.5, 14], 9, 'software'],
])('keeping to the box round the unknowns changes no bit, on %j about %j', async (cells, centre, radius, adapter) => {
  const from = (point) => Math.hypot(...centre.map((at, axis) => point[axis] - at));
  const sets = [(point) => 2.5 - from(point), (point) => from(point) - radius];
  const solve = (isCompact) =>
    planningFor(adapter, () => solveLaplace(gpu, unitGrid(cells), ...sets, { open: false, isCompact }));
  const whole = await solve(false);
  const boxed = await solve(true);
  expect([whole.fault, whole.iterations > 2, whole.values.some((value) => value > 0.5)]).toEqual([0, true, true]);
  expect(boxed).toEqual(whole);
});

function krylovOn(diagonal) {
  const size = 50;
  const operator = {
    shaders: [operandShader, shader(`fn rowTimesOperand(row: u32) -> f32 { return (${diagonal}) * operand[row]; }`)],
    bind: {},
  };
  const copy = shader(
    'var<storage, read> a: array<f32>;\nvar<storage, read_write> b: array<f32>;\nfn same(row: u32) { b[row] = a[row]; }',
  );
  const precondition = (a, b) => [{ label: 'identity', kernel: 'same', shaders: [copy], bind: { a, b }, over: size }];
  const solution = scope.buffer('x', 4 * size);
  const progress = createProgress(scope);
  const system = {
    size,
    operator,
    precondition,
    solution,
    rightSide: scope.buffer('b', new Float32Array(size).fill(1)),
  };
  return {
    solution,
    progress,
    solver: conjugateGradients(scope, system, { tolerance: 1e-4, limit: 100, progress })(system.rightSide, solution),
  };
}

test('conjugate gradients takes one iteration for each distinct eigenvalue, and one to confirm', async () => {
  const { solver, solution } = krylovOn('f32(1 + row % 5)');
  const program = await scope.compile(solver.tasks);
  await program.run();
  expect(await solver.iterations()).toBe(6);
  const answer = await solution.readFloats(50);
  expect(largestError(answer, (row) => 1 / (1 + (row % 5)))).toBeLessThan(1e-5);
  // The scheduler now queues six rounds, of which all but one must do nothing.
  await program.run();
  expect(await solver.iterations()).toBe(1);
  expect(largestError(await solution.readFloats(50), (row) => answer[row])).toBeLessThan(1e-5);
});

test('an operator that is not positive is a fault', async () => {
  const { solver, progress } = krylovOn('f32(row % 5) - 3');
  await scope.run(solver.tasks);
  expect((await readProgress(progress)).fault).toBe(OPERATOR_FAULTS.NOT_CONVERGED);
});
