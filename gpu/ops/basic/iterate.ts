import iterateShader from '../../../shaders/ops/basic/iterate.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type List, loopWhile, type Snippet, type Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import { reduce } from './reduce.ts';

export interface Convergence {
  readonly label: string;
  /** The error after a round is the sum of the terms' first components, divided by the sum of their second. */
  readonly terms: Snippet;
  readonly over: number | List;
  readonly tolerance: number;
  /** The iteration ends after this many rounds, which is not a fault. */
  readonly limit: number;
}

/** How many rounds the latest iteration took, and how many so far have ended at their limit. */
export type Tally = { rounds: number; shortfalls: number };

const ITERATION = structOf(iterateShader, 'Iteration');

/** Repeats a round of tasks until its error is small. */
export function iterate(
  scope: Scope,
  round: readonly Task[],
  { label, terms, over, tolerance, limit }: Convergence,
  { rounds, shortfalls }: Tally = { rounds: 0, shortfalls: 0 },
): { tasks: Task[]; tally(): Promise<Tally> } {
  const iteration = scope.buffer('iteration', ITERATION.pack({ running: false, rounds, shortfalls }));
  const error = scope.buffer('error', 16);
  const kernels = kernelsOf(iterateShader, { label, bind: { iteration, error, rule: { tolerance, limit } } });
  const measureError = reduce(scope, { label, terms, over, result: error });
  return {
    tasks: [kernels.beginIteration(1), loopWhile(iteration, [...round, ...measureError, kernels.testConvergence(1)])],
    async tally(): Promise<Tally> {
      const state = ITERATION.unpack(await iteration.read());
      return { rounds: state.rounds, shortfalls: state.shortfalls };
    },
  };
}
