import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Pass, Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { lameOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../../gpu/ops/elastic/stiffness.ts';
import { conjugateGradients, type Solver } from '../../../../gpu/ops/solve/krylov.ts';
import type { Saved } from '../../../scene/state.ts';
import type { StructureParams } from '../declaration/structure.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';
import { Work } from './compliance.ts';
import { Solution } from './solution.ts';
import { byCase, recallGuess } from './warm-starts.ts';

/** The modulus of void. At 1e-3 it would stiffen a part by up to 4%, and at 1e-9 a cut one could not be solved. */
export const VOID = 1e-6;

export const RULES = {
  live: { on: 'relativeEnergy', tolerance: 1e-4 },
  tight: { on: 'relativeResidual', tolerance: 1e-5 },
} as const;

/** Solves a problem by finite elements, and finds its stresses. The caller fills the shares, moduli and relaxations. */
export class Analysis extends Solution {
  readonly moduli: DeviceBuffer;
  readonly free: DeviceBuffer;
  /** Its `update` readies the solvers for the moduli, which `solve` does too. */
  readonly stiffness: ReturnType<typeof stiffnessOf>;
  /** Makes a solver for other loads. */
  readonly solverOf: (loads: DeviceBuffer, solution: DeviceBuffer) => Solver;

  /** Finds the displacements, from the last ones. If that fails they stay as they were. */
  readonly solve: Task[];
  /** Then finds all that follows from them, but for the powers and the couplings. */
  readonly respond: Pass[];
  /** Finds the couplings, after the powers. */
  readonly findCouplings: Task[];

  private readonly adjoints: DeviceBuffer[];
  protected readonly solvers: Solver[];
  private readonly work: Work;

  constructor(scope: Scope, problem: Problem, params: StructureParams, progress: DeviceBuffer, saved?: Saved) {
    super(scope, problem, params);
    const { layout, cases } = problem;
    const { mesh } = layout;
    const count = product(layout.elements.cells);
    const nodes = product(layout.nodes.cells);
    this.moduli = scope.buffer('moduli', 4 * count);
    this.adjoints = cases.map(() => scope.buffer('adjoints', 4 * problem.free.length));
    for (const [name, buffer] of Object.entries(this.guesses(true))) recallGuess(buffer, problem.free, name, saved);
    const forces = cases.map((each) => scope.buffer('loads', each.forces));
    const free = scope.buffer('supports', problem.free);
    const material = lameOf(materialOf(params).poisson, mesh.cells.length);
    const stiffness = stiffnessOf(scope, { mesh, elements: this.elements, material, moduli: this.moduli, free });
    this.free = free;
    this.stiffness = stiffness;
    this.solverOf = conjugateGradients(scope, stiffness, {
      ...RULES[params.accuracy],
      limit: params.solverLimit,
      progress,
    });
    this.solvers = forces.map((loads, index) => this.solverOf(loads, this.displacements[index]));
    this.solve = [...stiffness.update, ...this.solvers.flatMap(({ tasks }) => tasks)];

    const { responses, relaxations, peaks } = this;
    this.work = new Work(scope, mesh.cells.length, nodes, forces, this.displacements);
    this.respond = [...this.findResponses, ...this.work.find];
    const adjointLoads = scope.buffer('adjoint loads', 4 * problem.free.length);
    this.findCouplings = this.adjoints.flatMap((adjoints, index) => [
      this.stressPass('findAdjointLoad', index, { relaxations, peak: peaks, free, adjointLoads }, nodes),
      ...this.solverOf(adjointLoads, adjoints).tasks,
      this.stressPass('addCoupling', index, { responses, adjoints }),
    ]);
  }

  /** Sets the material of a part that is black and white, but for the elements that its edge cuts. */
  setShares(fractions: Float32Array): void {
    const moduli = fractions.map((share) => VOID + (1 - VOID) * share);
    this.fractions.write(fractions);
    this.moduli.write(moduli);
    this.relaxations.write(moduli);
  }

  compliance(): Promise<number> {
    return this.work.read();
  }

  /** The guesses of the next solves, by the names under which they are saved. */
  guesses(withAdjoints: boolean): Record<string, DeviceBuffer> {
    return {
      ...byCase(this.problem, 'displacements', this.displacements),
      ...(withAdjoints && byCase(this.problem, 'adjoints', this.adjoints)),
    };
  }
}
