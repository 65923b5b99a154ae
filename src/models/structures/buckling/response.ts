import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Saved } from '../../../scene/state.ts';
import { aggregate } from '../aggregate.ts';
import { adjointOf } from '../analysis/adjoint.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { Buckling, Mode } from './modes.ts';

/** A mode with less weight than this in the aggregate is left out of its derivative. */
const LEAST_WEIGHT = 1e-4;

/** A smooth maximum of the eigenvalues, which stays smooth where they cross. */
export interface BucklingResponse {
  readonly partials: DeviceBuffer;
  readonly guesses: Record<string, DeviceBuffer>;
  /** Its value, when eigenvalues are aggregated in this unit. */
  assess(unit: number, rho: number): Promise<number>;
  /** Finds the partials of the value that was last assessed. */
  derive(): Promise<void>;
}

export async function bucklingResponse(
  scope: Scope,
  analysis: Analysis,
  buckling: Buckling,
  wanted: number,
  saved?: Saved,
): Promise<BucklingResponse> {
  // Each list ends with a weight of 0.
  const lists = analysis.problem.cases.map(() => scope.buffer('weights of the modes', 8 * (wanted + 1)));
  const { partials, guesses, find } = await adjointOf(
    scope,
    analysis,
    'buckling',
    (index) => ['weighModes', combine(buckling.on(index), { shaders: [], bind: { modeWeights: lists[index] } })],
    saved,
  );
  let weighed: (Mode & { weight: number })[] = [];
  return {
    partials,
    guesses,
    async assess(unit, rho) {
      const modes = await buckling.modes();
      const { value, weights } = aggregate(
        modes.map((mode) => mode.value / unit),
        rho,
      );
      weighed = modes
        .map((mode, index) => ({ ...mode, weight: weights[index] }))
        .filter(({ weight, isReal }) => isReal && weight > LEAST_WEIGHT);
      return unit * value;
    },
    derive() {
      const cases = [...new Set(weighed.map(({ loadCase }) => loadCase))];
      for (const index of cases) {
        const own = weighed.filter(({ loadCase }) => loadCase === index);
        lists[index].write(Float32Array.of(...own.flatMap(({ weight, value }) => [weight, value]), 0, 0));
      }
      return find(cases);
    },
  };
}
