import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import normShader from '../../../../shaders/models/structures/adjoint-topopt/p-norm.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { type Adjoint, adjointOf } from '../analysis/adjoint.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { casesNumbered } from '../problem/problem.ts';
import type { AdjointParams } from './params.ts';

/** The peak and the p-norm of the relaxed stresses, in the solver's units. */
export interface Stresses {
  readonly peak: number;
  readonly norm: number;
}

export interface PNormResponse extends Omit<Adjoint, 'differentiate'> {
  /** Finds the partials of the p-norm, which has just been measured. */
  differentiate(stresses: Stresses): Promise<void>;
}

/** Makes a function that measures the stresses of the solved analysis, each multiplied by its factor in `relaxation`. */
export async function stressMeasurer(
  scope: Scope,
  analysis: Analysis,
  relaxation: DeviceBuffer,
  { stressExponent: p, stressCase }: AdjointParams,
): Promise<() => Promise<Stresses>> {
  const overElements = { label: 'stress', over: analysis.problem.layout.elementCount };
  const byCase = casesNumbered(analysis.problem, stressCase, 'stressCase').map((loadCase) => {
    const peak = scope.buffer('peak stress', 16);
    const powerSum = scope.buffer('sum of the powers', 16);
    const terms = snippetOf(normShader, {
      functions: ['peakTerms', 'powerTerms'],
      uses: [analysis.strainOf(loadCase)],
      bind: { relaxation, referenceStress: peak, norm: { exponent: p } },
    });
    const passes = [
      ...reduce(scope, { ...overElements, terms: termsBy(terms, 'peakTerms'), result: peak, operation: 'max' }),
      ...reduce(scope, { ...overElements, terms: termsBy(terms, 'powerTerms'), result: powerSum }),
    ];
    const read = async (): Promise<{ peak: number; powerSum: number }> => {
      const [peaks, sums] = await Promise.all([peak.readFloats(1), powerSum.readFloats(1)]);
      return { peak: peaks[0], powerSum: sums[0] };
    };
    return { passes, read };
  });
  const program = await scope.compile(byCase.flatMap(({ passes }) => passes));
  return async () => {
    await program.queue();
    const cases = await Promise.all(byCase.map(({ read }) => read()));
    // Each case has summed the powers relative to its own peak, and they are brought to the highest.
    const peak = Math.max(1e-20, ...cases.map((each) => each.peak));
    const powerSum = cases.reduce((total, each) => total + each.powerSum * (each.peak / peak) ** p, 0);
    return { peak, norm: peak * powerSum ** (1 / p) };
  };
}

export async function pNormResponseOf(
  context: BuildContext<AdjointParams>,
  analysis: Analysis,
  relaxation: DeviceBuffer,
): Promise<PNormResponse> {
  const { scope, params } = context;
  const { problem } = analysis;
  const referenceStress = scope.buffer('stress norm', 16);
  const bind = { relaxation, referenceStress, norm: { exponent: params.stressExponent } };
  const adjoint = await adjointOf(context, analysis, {
    storedAs: 'stressAdjoints',
    explicitDerivatives(bound) {
      const kernels = kernelsOf(normShader, { label: 'adjoint', heavy: true, uses: [bound], bind });
      return kernels.differentiatePNorm(problem.layout.elementCount);
    },
  });
  return {
    ...adjoint,
    differentiate({ norm }) {
      referenceStress.write(Float32Array.of(norm));
      return adjoint.differentiate(casesNumbered(problem, params.stressCase, 'stressCase'));
    },
  };
}
