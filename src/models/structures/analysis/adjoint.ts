import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import adjointShader from '../../../../shaders/models/structures/analysis/adjoint.wgsl';
import type { Analysis, AnalysisContext } from './analysis.ts';
import { warmStartPerCase } from './warm-starts.ts';

export const PARTIALS = structOf(adjointShader, 'Partials');
/** A mat3x3f has three padded columns. */
export const TENSOR_BYTES = 48;

/**
 * The adjoint method for a response R that depends on the displacements u through the stresses at the elements' centres.
 * With E_e the modulus of the element e, it takes one more solve for each load case:
 *
 *     K w = ∂R/∂u,    dR/dE_e = ∂R/∂E_e - w·K0_e u
 */
export interface Adjoint {
  /** This holds the `Partials` of shaders/models/structures/analysis/response.wgsl for each element. */
  readonly partials: DeviceBuffer;
  /** These are the adjoints w, from which the next solves start. */
  readonly warmStarts: readonly DeviceBuffer[];
  /** Finds the partials of a response that has a term from each of these load cases, which are given by index. */
  differentiate(cases: readonly number[]): Promise<void>;
}

export interface AdjointOptions {
  /** The adjoints are stored under this name. */
  readonly storedAs: string;
  /**
   * Makes the pass that differentiates R at fixed displacements, for one load case. It sets `stressDerivatives` and adds
   * to `partials`, which `adjoint` binds.
   */
  explicitDerivatives(adjoint: SnippetOf<typeof adjointShader>, loadCase: number): Pass;
}

export async function adjointOf(
  { scope, state }: AnalysisContext,
  analysis: Analysis,
  { storedAs, explicitDerivatives }: AdjointOptions,
): Promise<Adjoint> {
  const { problem, free } = analysis;
  const { elementCount, nodeCount } = problem.layout;
  const warmStarts = state.declare({ [storedAs]: warmStartPerCase(problem.cases, problem.free) })[storedAs];
  const partials = scope.buffer('partial derivatives', PARTIALS.bytes * elementCount);
  const stressDerivatives = scope.buffer('derivatives with respect to the stress', TENSOR_BYTES * elementCount);
  const adjointLoads = scope.buffer('adjoint loads', free.bytes);

  const programsByCase = warmStarts.map((adjoints, loadCase) => {
    const bound = snippetOf(adjointShader, {
      uses: [analysis.strainOf(loadCase)],
      bind: { free, partials, stressDerivatives, adjointLoads, adjoints },
    });
    const kernels = kernelsOf(adjointShader, { label: 'adjoint', heavy: true, uses: [bound] });
    return scope.compile([
      explicitDerivatives(bound, loadCase),
      kernels.assembleAdjointLoad(nodeCount),
      ...analysis.solverOf(adjointLoads, adjoints).tasks,
      kernels.subtractAdjointProduct(elementCount),
    ]);
  });
  const clearing = kernelsOf(adjointShader, { label: 'adjoint', uses: [analysis.elements], bind: { partials } });
  const [clear, addCase] = await Promise.all([
    scope.compile([clearing.clearPartials(elementCount)]),
    Promise.all(programsByCase),
  ]);
  return {
    partials,
    warmStarts,
    async differentiate(cases) {
      await clear.queue();
      for (const loadCase of cases) await addCase[loadCase].queue();
    },
  };
}
