import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import slopesShader from '../../../../shaders/models/structures/optimisation/formulation.wgsl';
import { aggregate } from '../aggregate.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { Standing } from './constrained.ts';

const QUANTITIES = ['volume', 'compliance', 'stress', 'buckling'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** In the solver's units, with the volume as a fraction and buckling as an eigenvalue. */
export type Amounts = Partial<Record<Quantity, number>>;

/** An update aims this far inside the limits, so that most designs near them are within them. */
const MARGIN = 0.002;

/** What is to be lowered under which limits, and the mixture of slopes that follows. */
export class Goals {
  /** Binds shaders/models/structures/optimisation/formulation.wgsl. */
  readonly snippet: Snippet;
  /** The aggregated excess over the limits that an update has to take away. */
  excess = 0;
  private readonly mixture: DeviceBuffer;
  private weights: Amounts[] = [];

  constructor(
    scope: Scope,
    private readonly analysis: Analysis,
    partials: { readonly stress?: DeviceBuffer; readonly buckling?: DeviceBuffer },
  ) {
    this.mixture = scope.buffer('mixture of slopes', 32);
    const none = scope.buffer('no derivatives', 2 * analysis.fractions.bytes);
    const { stress: stressPartials = none, buckling: bucklingPartials = none } = partials;
    const bind = { mixture: this.mixture, responses: analysis.responses, stressPartials, bucklingPartials };
    this.snippet = { shaders: [slopesShader], bind };
  }

  /** Judges a design by its amounts. The objective is measured in `unit`, and the limits are aggregated with `rho`. */
  judge(amounts: Amounts, objective: Quantity, unit: number, limits: Amounts, rho: number): Standing {
    const limited = Object.entries(limits) as [Quantity, number][];
    const excesses = limited.map(([name, limit]) => Number(amounts[name]) / limit - 1);
    const { value, weights } = aggregate(excesses, rho);
    this.excess = value + MARGIN;
    this.weights = [
      { [objective]: 1 / unit },
      Object.fromEntries(limited.map(([name, limit], at) => [name, weights[at] / limit])),
    ];
    const { roomVolume } = this.analysis.problem;
    this.mixture.write(
      Float32Array.from(
        this.weights.flatMap((each) =>
          QUANTITIES.map((name) => (each[name] ?? 0) / (name === 'volume' ? roomVolume : 1)),
        ),
      ),
    );
    const excess = Math.max(...excesses);
    return { objective: Number(amounts[objective]), excess, limit: limited[excesses.indexOf(excess)][0] };
  }
}
