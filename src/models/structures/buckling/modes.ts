import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass, Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { eigensolvers, GUARDS } from '../../../../gpu/ops/solve/eigen/eigen.ts';
import prestressShader from '../../../../shaders/ops/elastic/prestress.wgsl';
import { RunError } from '../../../messages/errors.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { Persistence, State } from '../../core/state/state.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { TENSOR_BYTES } from '../analysis/adjoint.ts';
import type { Analysis, AnalysisContext } from '../analysis/analysis.ts';
import type { AnalysisReader } from '../analysis/solve.ts';
import { paddedLength, warmStart } from '../analysis/warm-starts.ts';
import type { BucklingParams } from '../params.ts';
import { casesNumbered, type Problem } from '../problem/problem.ts';

/** An eigenvalue below this times the peak stress is noise: its load would strain the material tenfold. */
const NEGLIGIBLE_EIGENVALUE = 0.1;
const NOT_FOUND =
  'The buckling modes did not converge. Raise solverLimit, ask for fewer modes, or spread any load or support that acts on a single point.';
export const NO_BUCKLING = 'Nothing buckles under these loads, since no part is compressed enough.';

export interface Mode {
  /** This is μ, in the solver's units. */
  readonly eigenvalue: number;
  /** A mode whose eigenvalue is negative or negligible does not buckle under the load. */
  readonly buckles: boolean;
  /** This is the index of the mode's load case. */
  readonly loadCase: number;
  /** This is the mode's place among the eigenvectors of that case. */
  readonly column: number;
}

/**
 * The linear buckling analysis of a solved part. With the stiffness matrix K and the geometric stiffness matrix G of the
 * part's stresses, it finds the largest eigenvalues μ of -G φ = μ K φ. The buckling load factors are λ = 1/μ.
 */
export interface Buckling {
  /** Each element's stress at a modulus of 1 is multiplied by its factor here, to give G. */
  readonly stressFactors: DeviceBuffer;
  /** The modes φ of each load case that is analysed lie one after another in a buffer. The key is the case's index. */
  readonly eigenvectors: ReadonlyMap<number, DeviceBuffer>;
  /** These buffers are all that is kept from one solve to the next. */
  readonly warmStarts: readonly DeviceBuffer[];
  /** Finds the modes, starting from the last ones. It throws a `RunError` if they do not converge. */
  solve(): Promise<void>;
  /** Gives the modes of all load cases, from the first to buckle. There are none before a solve. */
  modes(): Promise<Mode[]>;
  /** Turns an eigenvalue in the solver's units into a load factor, or a load factor into an eigenvalue. */
  invert(value: number): number;
  /** Gives the load factors of the modes that buckle, from the lowest. */
  factors(): Promise<number[]>;
}

export interface BucklingOptions extends Persistence {
  readonly stressFactors: DeviceBuffer;
  readonly params: BucklingParams;
}

interface Eigenpairs {
  readonly loadCase: number;
  readonly vectors: DeviceBuffer;
  /** The first number is the negligible eigenvalue, or 0 before a solve. The eigenvalues follow, from the largest. */
  readonly values: DeviceBuffer;
}

export async function bucklingOf(
  { scope, state }: AnalysisContext,
  analysis: Analysis,
  options: BucklingOptions,
): Promise<Buckling> {
  const { problem } = analysis;
  const { stressFactors, params } = options;
  const modeCount = params.bucklingModes;
  const cases = casesNumbered(problem, params.bucklingCase, 'bucklingCase');
  const eigenpairs = cases.map((loadCase) => declareEigenpairs(state, problem, loadCase, options));
  const geometric = geometricStiffnessOf(scope, analysis, stressFactors);
  const blocks = eigenpairs.map(({ vectors }) => vectors);
  const [solvers, assemblies] = await Promise.all([
    eigensolvers(scope, analysis.stiffness, geometric.operator, modeCount, blocks),
    Promise.all(cases.map((loadCase) => scope.compile(geometric.assemble(loadCase)))),
  ]);

  const invert = (value: number): number => problem.layout.unit / (problem.scale.displacement * value);
  const modes = async (): Promise<Mode[]> => {
    const byCase = await Promise.all(eigenpairs.map((pairs) => readModes(pairs, modeCount)));
    return byCase.flat().sort((a, b) => b.eigenvalue - a.eigenvalue);
  };
  return {
    stressFactors,
    eigenvectors: new Map(eigenpairs.map(({ loadCase, vectors }) => [loadCase, vectors])),
    warmStarts: eigenpairs.flatMap(({ vectors, values }) => [vectors, values]),
    modes,
    invert,
    async factors() {
      const buckling = (await modes()).filter(({ buckles }) => buckles);
      return buckling.slice(0, modeCount).map(({ eigenvalue }) => invert(eigenvalue));
    },
    async solve() {
      for (const [index, pairs] of eigenpairs.entries()) {
        await assemblies[index].queue();
        const [[peakStress], [previous]] = await Promise.all([geometric.peakStress.readFloats(1), readModes(pairs, 1)]);
        const isCold = !previous?.buckles;
        if (isCold) pairs.vectors.write(randomVectors(problem.free, modeCount + GUARDS));
        const negligible = Math.max(NEGLIGIBLE_EIGENVALUE * peakStress, 1e-20);
        const found = await solvers[index]({ isCold, negligible, limit: params.solverLimit });
        if (!found) throw new RunError(NOT_FOUND);
        pairs.values.write(Float32Array.of(negligible, ...found.values.slice(0, modeCount)));
      }
    },
  };
}

/** Makes a reader of the lowest buckling factor of a black-and-white part. */
export function bucklingFactorReader(params: BucklingParams): AnalysisReader<Record<string, number>> {
  return async (context, analysis): Promise<Record<string, number>> => {
    const buckling = await bucklingOf(context, analysis, { stressFactors: analysis.fractions, params });
    await buckling.solve();
    const [bucklingFactor] = await buckling.factors();
    return bucklingFactor ? { bucklingFactor } : {};
  };
}

function declareEigenpairs(state: State, problem: Problem, loadCase: number, options: BucklingOptions): Eigenpairs {
  const { lasts, restoreIf, params } = options;
  const { number } = problem.cases[loadCase];
  const vectors = warmStart(problem.free, params.bucklingModes + GUARDS, { lasts, restoreIf })(state, `modes${number}`);
  const { eigenvalues } = state.declare({
    eigenvalues: floatBuffer(paddedLength(params.bucklingModes + 1), {
      storedAs: `eigenvalues${number}`,
      restoreIf: vectors.isRestored,
    }),
  });
  return { loadCase, vectors: vectors.buffer, values: eigenvalues };
}

async function readModes({ loadCase, values }: Eigenpairs, count: number): Promise<Mode[]> {
  const [negligible, ...eigenvalues] = await values.readFloats(count + 1);
  if (!(negligible > 0)) return [];
  return eigenvalues.map((eigenvalue, column) => ({ eigenvalue, buckles: eigenvalue > negligible, loadCase, column }));
}

/** The seed is fixed, so that a run repeats exactly. */
function randomVectors(free: Float32Array, count: number): Float32Array {
  const random = generator(1);
  return new Float32Array(free.length * count).map((_, dof) => (free[dof % free.length] ? random() - 0.5 : 0));
}

interface GeometricStiffness {
  /** This applies -G to the eigensolver's operand. */
  readonly operator: Snippet;
  /** The assembly leaves the largest von Mises stress here. */
  readonly peakStress: DeviceBuffer;
  assemble(loadCase: number): Pass[];
}

function geometricStiffnessOf(scope: Scope, analysis: Analysis, stressFactors: DeviceBuffer): GeometricStiffness {
  const label = 'geometric stiffness';
  const { elementCount, nodeCount, mesh } = analysis.problem.layout;
  const stencilSize = 3 ** mesh.cells.length;
  const peakStress = scope.buffer('peak stress', 16);
  // The operator calls the stress factors `carried`, and the entries of G's stencil `links`.
  const bind = {
    carried: stressFactors,
    prestresses: scope.buffer('stresses', TENSOR_BYTES * elementCount),
    links: scope.buffer(label, 4 * stencilSize * nodeCount),
  };
  return {
    operator: snippetOf(prestressShader, {
      functions: ['rowTimesOther'],
      uses: [analysis.elements],
      bind,
      deferred: ['operand'],
    }),
    peakStress,
    assemble(loadCase) {
      const uses = [analysis.stiffness.operator, analysis.strainOf(loadCase)] as const;
      const terms = snippetOf(prestressShader, { functions: ['term'], uses, bind });
      return [
        ...reduce(scope, { label, terms, over: elementCount, result: peakStress, operation: 'max' }),
        kernelsOf(prestressShader, { label, uses, bind }).linkNode(nodeCount, { heavy: true }),
      ];
    },
  };
}
