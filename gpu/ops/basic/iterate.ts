import iterateShader from '../../../shaders/ops/basic/iterate.wgsl';
import { type List, loopWhile, type Pass, type Snippet, type Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from './reduce.ts';

export interface Convergence {
  readonly label: string;
  /** The sum of their first parts, over that of their second, is the error after a round. */
  readonly terms: Snippet;
  readonly over: number | List;
  readonly tolerance: number;
  /** The most rounds. Reaching it is no fault. */
  readonly limit: number;
}

/** How many rounds the latest iteration took, and how many so far have ended at their limit. */
export type Tally = { rounds: number; shortfalls: number };

/** Repeats a round of tasks until its error is small. */
export function iterate(
  scope: Scope,
  round: readonly Task[],
  { label, terms, over, tolerance, limit }: Convergence,
  { rounds, shortfalls }: Tally = { rounds: 0, shortfalls: 0 },
): { tasks: Task[]; tally(): Promise<Tally> } {
  const iteration = scope.buffer('iteration', Uint32Array.of(0, rounds, shortfalls));
  const error = scope.buffer('error', 16);
  const bind = { iteration, error, rule: { tolerance, limit } };
  const control = (kernel: string): Pass => ({ label, kernel, shaders: [iterateShader], bind, over: 1, heavy: true });
  return {
    tasks: [
      control('begin'),
      loopWhile(iteration, [...round, ...reduce(scope, { label, terms, over, result: error }), control('judge')]),
    ],
    async tally() {
      const words = await iteration.readIntegers(3);
      return { rounds: words[1], shortfalls: words[2] };
    },
  };
}
