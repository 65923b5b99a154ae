import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import formulationShader from '../../../../shaders/models/structures/optimisation/formulation.wgsl';
import { PARTIALS } from '../analysis/adjoint.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { ksAggregate } from '../ks-aggregate.ts';
import type { Evaluation } from './constrained.ts';

const WEIGHTS = structOf(formulationShader, 'ResponseWeights');

const RESPONSES = ['volume', 'compliance', 'stress', 'buckling'] as const;
export type ResponseName = (typeof RESPONSES)[number];

/** Responses are in the solver's units, with the volume as a fraction and buckling as an eigenvalue. */
export type Responses = Partial<Record<ResponseName, number>>;

export interface ProblemStatement {
  readonly objective: ResponseName;
  /** The objective is divided by this. */
  readonly objectiveUnit: number;
  /** Each response that is given here is constrained to be at most this. */
  readonly bounds: Responses;
  /** This is the KS parameter with which the constraints are aggregated. */
  readonly rho: number;
}

/** An update aims this far inside the constraints, so that most designs near them are feasible. */
const SAFETY_MARGIN = 0.002;

/**
 * States an optimisation problem in terms of the responses R_i, with one aggregated constraint:
 *
 *     minimise R_0 / unit,    subject to g = KS(R_i / bound_i - 1) ≤ 0
 *
 * R_0 is the objective, and KS is the smooth maximum of `ksAggregate`.
 * The gradients of both are weighted sums of those of the responses, which the snippet forms for each element.
 */
export class Formulation {
  readonly snippet: SnippetOf<typeof formulationShader>;
  /** This is g of the latest evaluation, with the safety margin. */
  constraintValue = 0;
  private readonly objectiveWeights: DeviceBuffer;
  private readonly constraintWeights: DeviceBuffer;

  /** `partials` has the derivatives of those responses that need an adjoint, if they are in use. */
  constructor(
    scope: Scope,
    private readonly analysis: Analysis,
    partials: { readonly stress?: DeviceBuffer; readonly buckling?: DeviceBuffer },
  ) {
    const zeros = scope.buffer('no derivatives', PARTIALS.bytes * analysis.problem.layout.elementCount);
    this.objectiveWeights = scope.buffer('weights in the objective', WEIGHTS.bytes);
    this.constraintWeights = scope.buffer('weights in the constraint', WEIGHTS.bytes);
    this.snippet = snippetOf(formulationShader, {
      bind: {
        objectiveWeights: this.objectiveWeights,
        constraintWeights: this.constraintWeights,
        responses: analysis.responses,
        stressPartials: partials.stress ?? zeros,
        bucklingPartials: partials.buckling ?? zeros,
      },
    });
  }

  /** Evaluates a design from its responses, and sets the weights for its sensitivities. */
  evaluate(responses: Responses, { objective, objectiveUnit, bounds, rho }: ProblemStatement): Evaluation {
    const constrained = RESPONSES.filter((name) => bounds[name] !== undefined);
    const violations = constrained.map((name) => Number(responses[name]) / Number(bounds[name]) - 1);
    const aggregate = ksAggregate(violations, rho);
    this.constraintValue = aggregate.value + SAFETY_MARGIN;

    const weights: Responses = {};
    for (const [index, name] of constrained.entries()) weights[name] = aggregate.weights[index] / Number(bounds[name]);
    this.writeWeights(this.objectiveWeights, { [objective]: 1 / objectiveUnit });
    this.writeWeights(this.constraintWeights, weights);

    const violation = Math.max(...violations);
    return {
      objective: Number(responses[objective]),
      violation,
      constraint: constrained[violations.indexOf(violation)],
    };
  }

  private writeWeights(
    buffer: DeviceBuffer,
    { volume = 0, compliance = 0, stress = 0, buckling = 0 }: Responses,
  ): void {
    buffer.write(WEIGHTS.pack({ volume: volume / this.analysis.domainVolume, compliance, stress, buckling }));
  }
}
