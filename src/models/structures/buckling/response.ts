import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import sensitivityShader from '../../../../shaders/models/structures/buckling/sensitivity.wgsl';
import { adjointOf } from '../analysis/adjoint.ts';
import type { Analysis, AnalysisContext } from '../analysis/analysis.ts';
import { ksAggregate } from '../ks-aggregate.ts';
import type { Buckling, Mode } from './modes.ts';

const WEIGHTED_MODE = structOf(sensitivityShader, 'WeightedMode');
/** A mode with less weight than this in the aggregate is left out of its derivative. */
const MIN_WEIGHT = 1e-4;

/** The KS aggregate of the eigenvalues μ. Unlike the largest of them, it stays differentiable where they cross. */
export interface BucklingResponse {
  /** These are its derivatives with respect to each element's material, as in `Adjoint`. */
  readonly partials: DeviceBuffer;
  readonly warmStarts: readonly DeviceBuffer[];
  /** Gives unit × KS(μ / unit), with the KS parameter `rho`. */
  evaluate(aggregation: { unit: number; rho: number }): Promise<number>;
  /** Finds the partials of the value that was last evaluated. */
  differentiate(): Promise<void>;
}

export async function bucklingResponseOf(
  context: AnalysisContext,
  analysis: Analysis,
  buckling: Buckling,
  modeCount: number,
): Promise<BucklingResponse> {
  const { cases, layout } = analysis.problem;
  const weightLists = cases.map(() =>
    context.scope.buffer('weights of the modes', WEIGHTED_MODE.bytes * (modeCount + 1)),
  );
  const noModes = context.scope.buffer('no modes', 16);
  const adjoint = await adjointOf(context, analysis, {
    storedAs: 'bucklingAdjoints',
    explicitDerivatives(bound, loadCase) {
      const bind = {
        modes: buckling.eigenvectors.get(loadCase) ?? noModes,
        weightedModes: weightLists[loadCase],
        stressFactors: buckling.stressFactors,
      };
      const kernels = kernelsOf(sensitivityShader, { label: 'adjoint', heavy: true, uses: [bound], bind });
      return kernels.differentiateEigenvalues(layout.elementCount);
    },
  });

  let activeModes: (Mode & { weight: number })[] = [];
  return {
    partials: adjoint.partials,
    warmStarts: adjoint.warmStarts,
    async evaluate({ unit, rho }) {
      const modes = await buckling.modes();
      const eigenvalues = modes.map(({ eigenvalue }) => eigenvalue / unit);
      const { value, weights } = ksAggregate(eigenvalues, rho);
      activeModes = modes
        .map((mode, index) => ({ ...mode, weight: weights[index] }))
        .filter(({ weight, buckles }) => buckles && weight > MIN_WEIGHT);
      return unit * value;
    },
    differentiate() {
      const activeCases = [...new Set(activeModes.map(({ loadCase }) => loadCase))];
      const endOfList = { weight: 0, eigenvalue: 0 };
      for (const loadCase of activeCases) {
        const list = [...activeModes.filter((mode) => mode.loadCase === loadCase), endOfList];
        const words = list.flatMap(({ weight, eigenvalue }) => [...WEIGHTED_MODE.pack({ weight, eigenvalue })]);
        weightLists[loadCase].write(Uint32Array.from(words));
      }
      return adjoint.differentiate(activeCases);
    },
  };
}
