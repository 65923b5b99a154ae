import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import adjointShader from '../../../../shaders/models/structures/analysis/adjoint.wgsl';
import type { Saved } from '../../../scene/state.ts';
import type { Analysis } from './analysis.ts';
import { byCase, recallGuess } from './warm-starts.ts';

/** The derivatives of a response by each element's material, with one more solve for each load case that it depends on. */
export interface Adjoint {
  /** For each element: by its modulus, and by what its stress is multiplied by. */
  readonly partials: DeviceBuffer;
  readonly guesses: Record<string, DeviceBuffer>;
  /** Finds the partials of a response that has a part from each of these load cases, by index. */
  find(cases: readonly number[]): Promise<void>;
}

/**
 * `explicit` gives a kernel and its snippet for a load case. For each element, that sets `byStress` and adds to
 * `partials` what changes while the displacements stay, as shaders/models/structures/analysis/adjoint.wgsl declares them.
 */
export async function adjointOf(
  scope: Scope,
  analysis: Analysis,
  name: string,
  explicit: (loadCase: number) => [kernel: string, snippet: Snippet],
  saved?: Saved,
): Promise<Adjoint> {
  const { problem, straining, free } = analysis;
  const [elements, nodes] = [problem.layout.elements, problem.layout.nodes].map(({ cells }) => product(cells));
  const partials = scope.buffer('derivatives', 8 * elements);
  const byStress = scope.buffer('derivatives by the stress', 48 * elements);
  const adjointLoads = scope.buffer('adjoint loads', free.bytes);
  const solutions = problem.cases.map(() => scope.buffer('adjoints', free.bytes));
  const guesses = byCase(problem, `${name}Adjoints`, solutions);
  for (const [key, buffer] of Object.entries(guesses)) recallGuess(buffer, problem.free, key, saved);

  const shared = combine(straining, { shaders: [adjointShader], bind: { free, partials, byStress, adjointLoads } });
  const programs = solutions.map((adjoints, index) => {
    const [kernel, own] = explicit(index);
    const bound = combine(shared, own, {
      shaders: [],
      bind: { adjoints, displacements: analysis.displacements[index] },
    });
    const pass = (each: string, over: number): Pass => passesOf(bound, 'adjoint')(each, over, true);
    return scope.compile([
      pass(kernel, elements),
      pass('findAdjointLoad', nodes),
      ...analysis.solverOf(adjointLoads, adjoints).tasks,
      pass('addCoupling', elements),
    ]);
  });
  const [clearing, ...adding] = await Promise.all([
    scope.compile([passesOf(shared, 'adjoint')('clearPartial', elements)]),
    ...programs,
  ]);
  return {
    partials,
    guesses,
    async find(cases) {
      await clearing.queue();
      for (const index of cases) await adding[index].queue();
    },
  };
}
