import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Measuring } from '../../core/measuring.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { AnalysisReader } from '../analysis/solve.ts';
import { bucklingFactorReader } from '../buckling/modes.ts';
import type { Problem } from '../problem/problem.ts';
import { type Stresses, stressMeasurer } from './p-norm.ts';
import type { AdjointParams } from './params.ts';

/** Reports the stresses that the optimiser last found. Their peak is taken at the elements' centres, as the p-norm is. */
export function stressMeasuring(problem: Problem, stresses: { readonly latest: Stresses }): Measuring {
  return { measure: async () => (problem.lacks ? {} : inSceneUnits(problem, stresses.latest)) };
}

/** Measures the stresses of a black-and-white part, with the same relaxation as those of a design. */
export async function measureSolvedPart(scope: Scope, part: Analysis, params: AdjointParams): Promise<Stresses> {
  const fractions = await part.fractions.readFloats(part.problem.layout.elementCount);
  const relaxation = scope.buffer('stress relaxation', fractions.map(Math.sqrt));
  const measure = await stressMeasurer(scope, part, relaxation, params);
  return measure();
}

/** Makes a reader of the constrained responses of a black-and-white part. */
export function constraintReader(params: AdjointParams): AnalysisReader<Record<string, number>> {
  return async (context, part) => {
    const stresses = inSceneUnits(part.problem, await measureSolvedPart(context.scope, part, params));
    if (params.limits === 'stress') return stresses;
    return { ...stresses, ...(await bucklingFactorReader(params)(context, part)) };
  };
}

function inSceneUnits({ scale }: Problem, { peak, norm }: Stresses): Record<string, number> {
  return { peakStress: scale.stress * peak, pNorm: scale.stress * norm };
}
