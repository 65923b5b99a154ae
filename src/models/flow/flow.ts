import { createField, type Field, product } from '../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import type { Clock } from '../../../gpu/ops/basic/clock.ts';
import type { Scheme } from '../../../gpu/ops/level-set/advect.ts';
import { extend } from '../../../gpu/ops/level-set/extend.ts';
import type { Front } from '../../../gpu/ops/level-set/front.ts';
import type { Solver, StopRule } from '../../../gpu/ops/solve/krylov.ts';
import { cutCells, type PoissonProblem, solvePoisson } from '../../../gpu/ops/solve/poisson.ts';
import extendedShader from '../../../shaders/models/flow/extended-speed.wgsl';
import pressureShader from '../../../shaders/models/flow/pressure.wgsl';
import { Saved } from '../../scene/state.ts';
import type { BuildContext } from '../core/run.ts';

/** A fluid on one side of a level set, whose pressure is harmonic and drives the front. */
export interface Flow {
  /** Its snippet has the fixed set first and the front second. */
  readonly problem: PoissonProblem;
  /** The sign of the level set in the fluid. */
  readonly side: 1 | -1;
  /** Defines `fn seedValue(cell: vec3i) -> f32`, the outward speed, from the array `pressures`. */
  readonly speed: Snippet;
  /** Passes that find the pressure on the front. */
  readonly prepare?: readonly Pass[];
  readonly scheme: Scheme;
  readonly courant: number;
  readonly longestSubstep?: number;
}

/** Solve for the pressure, take the speed from its gradient at the front, extend that, and move the level set. */
export function pressureDriven(
  scope: Scope,
  front: Front,
  clock: Clock,
  flow: Flow,
  rule: StopRule,
): { step: Task[]; solver: Solver } {
  const { problem, side, prepare = [], scheme, courant, longestSubstep } = flow;
  const solved = solvePoisson(scope, problem, rule);
  const solver = { ...solved, tasks: [...prepare, ...solved.tasks] };
  const speeds = createField(scope, 'speeds', front.levelSet.grid).buffer;
  const seeds = combine(cutCells(problem), flow.speed, {
    shaders: [],
    bind: { pressures: problem.solution.buffer },
  });
  const snippet = { shaders: [extendedShader], bind: { speeds } };
  const motion = {
    snippet,
    hasSpeed: true,
    hasVelocity: false,
    curvature: 0,
    scheme,
    courant,
    longestSubstep,
  } as const;
  const extension = extend(scope, front.band, front.levelSet.buffer, side, seeds, speeds);
  return { solver, step: front.step(clock, rule.progress, motion, [...solver.tasks, ...extension]) };
}

/** The solution of a problem times `scale`, with the given values filled in. */
export function pressureField(scope: Scope, problem: PoissonProblem, scale = 1, prepare: readonly Pass[] = []): Field {
  const { grid, buffer: pressures } = problem.solution;
  const whole = createField(scope, 'pressure', grid);
  const own = { shaders: [pressureShader], bind: { pressures, whole: whole.buffer, units: { scale } } };
  const filling = {
    ...combine(cutCells(problem), own),
    label: 'pressure',
    kernel: 'fillPressure',
    over: product(grid.cells),
  };
  return { ...whole, refresh: [...prepare, filling] };
}

/** Solves once, so that the pressure shows before the first step. A resumed run has its pressure already. */
export async function startSolver({ scope, saved, resumed }: BuildContext<object>, solver: Solver): Promise<void> {
  if (resumed && saved) solver.recall(saved.value('solverSteps'));
  else await scope.run(solver.tasks);
}

/** Adds the solver's state, since the next solve starts from it. */
export async function withPressure({ values, arrays }: Saved, { grid, buffer }: Field, solver: Solver): Promise<Saved> {
  const pressure = await buffer.readFloats(product(grid.cells));
  return new Saved({ ...values, solverSteps: await solver.iterations() }, { ...arrays, pressure });
}
