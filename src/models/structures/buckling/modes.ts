import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { eigensolvers, GUARDS } from '../../../../gpu/ops/solve/eigen/eigen.ts';
import modesShader from '../../../../shaders/models/structures/buckling/modes.wgsl';
import prestressShader from '../../../../shaders/ops/elastic/prestress.wgsl';
import { RunError } from '../../../messages/errors.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { Saved } from '../../../scene/state.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { byCase, recallGuess } from '../analysis/warm-starts.ts';
import type { BucklingParams } from '../declaration/buckling.ts';
import { casesNumbered } from '../problem/problem.ts';
import type { Examiner } from '../view/black-and-white.ts';

/** A load that would strain the material tenfold before it buckles does not buckle it. */
const NEGLIGIBLE = 0.1;
const NOT_FOUND =
  'The buckling modes did not converge. Raise solverLimit, ask for fewer modes, or spread any load or support that acts on a single point.';

/** A solution of -G φ = μ K φ, in the solver's units. */
export interface Mode {
  readonly value: number;
  readonly isReal: boolean;
  /** The index of its load case, and its place among that case's vectors. */
  readonly loadCase: number;
  readonly column: number;
}

/** The linear buckling of a part that has been solved. */
export interface Buckling {
  /** Binds shaders/models/structures/buckling/modes.wgsl to the vectors of a load case. */
  on(loadCase: number): Snippet;
  /** All that is kept from one solve to the next. */
  readonly state: Record<string, DeviceBuffer>;
  /** Finds the modes from the last ones, and throws if it cannot. */
  solve(): Promise<void>;
  /** Those of all load cases, from the first to buckle. There are none before a solve. */
  modes(): Promise<Mode[]>;
  /** The load factor of an eigenvalue, which is also the eigenvalue of a factor. */
  invert(value: number): number;
  /** Those of the real modes. */
  factors(): Promise<number[]>;
}

/** `carried` is what each element's stress at a modulus of 1 is multiplied by. */
export async function bucklingOf(
  scope: Scope,
  analysis: Analysis,
  carried: DeviceBuffer,
  { bucklingModes: wanted, bucklingCase, solverLimit: limit }: BucklingParams,
  saved?: Saved,
): Promise<Buckling> {
  const { problem, straining, stiffness } = analysis;
  const { layout, scale, free } = problem;
  const elements = product(layout.elements.cells);
  const nodes = product(layout.nodes.cells);
  const cases = casesNumbered(problem, bucklingCase, 'bucklingCase');
  const vectors = problem.cases.map(() => scope.buffer('buckling modes', 4 * free.length * (wanted + GUARDS)));
  // The least value that counts, or 0 while the vectors are noise, and then the values.
  const values = problem.cases.map(() => scope.buffer('eigenvalues', 4 * (wanted + 1)));
  const state: Buckling['state'] = {};
  for (const index of cases) {
    const [[modes, block], [eigenvalues, list]] = [
      byCase(problem, 'modes', vectors),
      byCase(problem, 'eigenvalues', values),
    ].map((named) => Object.entries(named)[index]);
    Object.assign(state, { [modes]: block, [eigenvalues]: list });
    if (recallGuess(block, free, modes, saved)) list.write((saved as Saved).floats(eigenvalues, list.bytes / 4));
  }

  const peak = scope.buffer('peak stress', 16);
  const prestress = combine(straining, {
    shaders: [prestressShader],
    bind: {
      carried,
      prestresses: scope.buffer('stresses', 48 * elements),
      links: scope.buffer('geometric stiffness', 4 * 3 ** layout.nodes.cells.length * nodes),
    },
  });
  const label = 'geometric stiffness';
  const [solvers, ...assembling] = await Promise.all([
    eigensolvers(
      scope,
      stiffness,
      prestress,
      wanted,
      cases.map((index) => vectors[index]),
    ),
    ...cases.map((index) => {
      const bound = combine(stiffness.operator, prestress, {
        shaders: [],
        bind: { displacements: analysis.displacements[index] },
      });
      return scope.compile([
        ...reduce(scope, { label, terms: reached(bound, 'term'), over: elements, result: peak, operation: 'max' }),
        passesOf(bound, label)('linkNode', nodes, true),
      ]);
    }),
  ]);

  const invert = (value: number): number => layout.unit / (scale.displacement * value);
  const modes = async (): Promise<Mode[]> => {
    const lists = await Promise.all(cases.map((index) => values[index].readFloats(wanted + 1)));
    return lists
      .flatMap(([least, ...found], place) =>
        least > 0
          ? found.map((value, column) => ({ value, isReal: value > least, loadCase: cases[place], column }))
          : [],
      )
      .sort((a, b) => b.value - a.value);
  };
  return {
    state,
    modes,
    invert,
    on: (loadCase) => combine(straining, { shaders: [modesShader], bind: { carried, modes: vectors[loadCase] } }),
    factors: async () =>
      (await modes())
        .filter(({ isReal }) => isReal)
        .slice(0, wanted)
        .map(({ value }) => invert(value)),
    async solve() {
      for (const [place, index] of cases.entries()) {
        await assembling[place].queue();
        const [[stress], [least, largest]] = await Promise.all([peak.readFloats(1), values[index].readFloats(2)]);
        const isCold = !(least > 0 && largest > least);
        const random = generator(1);
        if (isCold)
          vectors[index].write(
            new Float32Array(free.length * (wanted + GUARDS)).map((_, at) => free[at % free.length] && random() - 0.5),
          );
        const negligible = Math.max(NEGLIGIBLE * stress, 1e-20);
        const found = await solvers[place]({ isCold, negligible, limit });
        if (!found) throw new RunError(NOT_FOUND);
        values[index].write(Float32Array.of(negligible, ...found.values.slice(0, wanted)));
      }
    },
  };
}

/** Measures the buckling factor of a black-and-white part. */
export function examineBuckling(params: BucklingParams): Examiner {
  return async (scope, analysis): Promise<Record<string, number>> => {
    const buckling = await bucklingOf(scope, analysis, analysis.fractions, params);
    await buckling.solve();
    const [bucklingFactor] = await buckling.factors();
    return bucklingFactor ? { bucklingFactor } : {};
  };
}
