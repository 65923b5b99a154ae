import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { RunError } from '../../../messages/errors.ts';
import type { Integrand } from './density.ts';
import type { Rule, Summer } from './sums.ts';

/** Integrals that are being added up, at some distances. */
export interface PartialIntegrals {
  readonly distances: Float64Array;
  /** There is one array for the covariance, and then one for each derivative. These are the channels of `Integrand`. */
  readonly values: Float64Array[];
  /** An estimate of the first channel's error, at each distance. */
  readonly errors: Float64Array;
}

const MAX_BISECTIONS = 48;
const MAX_NODES = 2e7;
const gaussRules = new Map<number, ReturnType<typeof gaussRule>>();

/** Gauss quadrature over intervals of frequency. Each is bisected until the rules of m and of 2m nodes agree. */
export class AdaptiveQuadrature {
  /** The number of nodes in all the rules that have been summed. */
  nodeCount = 0;

  constructor(
    private readonly integrand: Integrand,
    private readonly summer: Summer,
    private readonly coarseNodes: number,
  ) {}

  /** Adds the integrals from `low` to `high` to `totals`, each within the tolerance of its channel. */
  async add(
    low: number,
    high: number,
    tolerances: readonly number[],
    totals: PartialIntegrals,
    depth = 0,
  ): Promise<void> {
    const { integrand, summer, coarseNodes } = this;
    const { distances, values, errors } = totals;
    const coarseRule = ruleOn(integrand, low, high, coarseNodes);
    const fineRule = ruleOn(integrand, low, high, 2 * coarseNodes);
    const [coarse, fine] = await Promise.all([summer.sum(coarseRule, distances), summer.sum(fineRule, distances)]);
    this.nodeCount += 3 * coarseNodes;
    if (this.nodeCount > MAX_NODES) {
      throw new RunError(
        'The covariance did not converge in twenty million nodes. Loosen the tolerance, or use a density that falls faster.',
      );
    }

    const rulesAgree = fineRule.weights.every((weights, channel) => {
      const roundingError = summer.roundingError * weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
      const tolerance = Math.max(tolerances[channel], roundingError);
      return distances.every((_, index) => Math.abs(fine[channel][index] - coarse[channel][index]) <= tolerance);
    });
    if (!rulesAgree && depth < MAX_BISECTIONS) {
      const middle = (low + high) / 2;
      const halved = tolerances.map((tolerance) => tolerance / 2);
      await this.add(low, middle, halved, totals, depth + 1);
      await this.add(middle, high, halved, totals, depth + 1);
      return;
    }
    for (let index = 0; index < distances.length; index++) {
      for (const [channel, total] of values.entries()) total[index] += fine[channel][index];
      errors[index] += Math.abs(fine[0][index] - coarse[0][index]);
    }
  }
}

function ruleOn(integrand: Integrand, low: number, high: number, nodeCount: number): Rule {
  const { places, weights } = gaussRules.get(nodeCount) ?? gaussRule(nodeCount);
  gaussRules.set(nodeCount, { places, weights });
  const isSingular = low === 0 && (!Number.isInteger(integrand.power) || integrand.channelCount > 1);
  const nodes = places.map((u) =>
    isSingular ? singularNode(integrand, high, u) : regularNode(integrand, low, high, u),
  );
  return {
    nodes: nodes.map(({ frequency }) => frequency),
    weights: Array.from({ length: integrand.channelCount }, (_, channel) =>
      nodes.map(({ measure, values }, node) => weights[node] * measure * values[channel]),
    ),
  };
}

/** The image of a point u between 0 and 1. `measure` is w^-power dw/du, and `values` are the channels there. */
interface QuadratureNode {
  readonly frequency: number;
  readonly measure: number;
  readonly values: number[];
}

function regularNode({ channelsAt, power }: Integrand, low: number, high: number, u: number): QuadratureNode {
  const frequency = low + (high - low) * u;
  return { frequency, measure: (high - low) * frequency ** -power, values: channelsAt(frequency) };
}

/**
 * From 0 the frequency is taken as w = high u^p, with p = 4 / (1 - power). That leaves no singularity worse than
 * u³ ln u, for the density and for its derivative by α alike.
 */
function singularNode({ channelsAt, power }: Integrand, high: number, u: number): QuadratureNode {
  const exponent = 4 / (1 - power);
  const frequency = high * u ** exponent;
  const logarithm = Math.log(high) + exponent * Math.log(u);
  return {
    frequency,
    measure: exponent * high ** (1 - power) * u ** 3,
    values: channelsAt(Math.max(frequency, 1e-300), logarithm),
  };
}
