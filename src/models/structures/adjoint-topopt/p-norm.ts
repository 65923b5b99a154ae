import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import normShader from '../../../../shaders/models/structures/adjoint-topopt/p-norm.wgsl';
import type { Saved } from '../../../scene/state.ts';
import { type Adjoint, adjointOf } from '../analysis/adjoint.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { casesNumbered } from '../problem/problem.ts';

export type NormParams = { stressExponent: number; stressCase: number };

/** In the solver's units. */
export interface Stresses {
  readonly peak: number;
  readonly norm: number;
}

function snippetOf(relaxed: DeviceBuffer, reference: DeviceBuffer, exponent: number, PEAK = false): Snippet {
  return { shaders: [normShader], constants: { PEAK }, bind: { relaxed, reference, power: { exponent } } };
}

/** Makes a function that finds the peak and the p-norm of the stresses, each multiplied by its number in `relaxed`. */
export async function stressMeter(
  scope: Scope,
  analysis: Analysis,
  relaxed: DeviceBuffer,
  { stressExponent: p, stressCase }: NormParams,
): Promise<() => Promise<Stresses>> {
  const results = casesNumbered(analysis.problem, stressCase, 'stressCase').map((index) => ({
    index,
    peak: scope.buffer('peak stress', 16),
    sum: scope.buffer('sum of the powers', 16),
  }));
  const program = await scope.compile(
    results.flatMap(({ index, peak, sum }) =>
      [true, false].flatMap((isPeak) => {
        const state = { shaders: [], bind: { displacements: analysis.displacements[index] } };
        const terms = reached(
          combine(analysis.straining, state, snippetOf(relaxed, isPeak ? sum : peak, p, isPeak)),
          'term',
        );
        const over = analysis.problem.room.length;
        return reduce(scope, {
          label: 'stress',
          terms,
          over,
          result: isPeak ? peak : sum,
          operation: isPeak ? 'max' : 'sum',
        });
      }),
    ),
  );
  return async () => {
    await program.queue();
    const parts = await Promise.all(
      results.map(({ peak, sum }) => Promise.all([peak.readFloats(1), sum.readFloats(1)])),
    );
    const peak = Math.max(1e-20, ...parts.map(([[own]]) => own));
    return {
      peak,
      norm: peak * parts.reduce((total, [[own], [sum]]) => total + sum * (own / peak) ** p, 0) ** (1 / p),
    };
  };
}

/** The derivatives of that norm. */
export async function normResponse(
  scope: Scope,
  analysis: Analysis,
  relaxed: DeviceBuffer,
  params: NormParams,
  saved?: Saved,
): Promise<Omit<Adjoint, 'find'> & { derive(stresses: Stresses): Promise<void> }> {
  const reference = scope.buffer('stress norm', 16);
  const snippet = snippetOf(relaxed, reference, params.stressExponent);
  const { partials, guesses, find } = await adjointOf(scope, analysis, 'stress', () => ['weighStress', snippet], saved);
  return {
    partials,
    guesses,
    derive({ norm }) {
      reference.write(Float32Array.of(norm));
      return find(casesNumbered(analysis.problem, params.stressCase, 'stressCase'));
    },
  };
}
