import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import { product } from '../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { lameOf } from '../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../gpu/ops/elastic/stiffness.ts';
import { reduce } from '../../../gpu/ops/reduce.ts';
import { conjugateGradients, type LinearOperator, type Solver } from '../../../gpu/ops/solve/krylov.ts';
import { rowsOf } from '../../../gpu/ops/solve/rows.ts';
import stressShader from '../../../shaders/models/structures/stress.wgsl';
import dotShader from '../../../shaders/ops/solve/dot.wgsl';
import type { Saved } from '../../scene/state.ts';
import type { StructureParams } from './family.ts';
import { byCase, recallGuess } from './guesses.ts';
import { materialOf } from './materials.ts';
import type { Problem } from './problem.ts';
import { Solution } from './solution.ts';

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
  readonly stiffness: LinearOperator;
  /** Makes a solver for other loads. */
  readonly solverOf: (loads: DeviceBuffer, solution: DeviceBuffer) => Solver;
  /** Binds the mesh and the material of shaders/ops/elastic/strain.wgsl. */
  readonly straining: Snippet;

  /** Finds the displacements, from the last ones. If that fails they stay as they were. */
  readonly solve: Task[];
  /** Then finds all that follows from them, but for the powers and the couplings. */
  readonly respond: Pass[];
  /** Then finds the powers, and after that the couplings. */
  readonly findPowers: Pass[];
  readonly findCouplings: Task[];

  private readonly adjoints: DeviceBuffer[];
  private readonly solvers: Solver[];
  private readonly works: DeviceBuffer[];

  constructor(scope: Scope, problem: Problem, params: StructureParams, progress: DeviceBuffer, saved?: Saved) {
    super(scope, problem, params);
    const { layout, cases } = problem;
    const { mesh } = layout;
    const [count, nodes] = [product(layout.elements.cells), product(layout.nodes.cells)];
    this.moduli = scope.buffer('moduli', 4 * count);
    this.adjoints = cases.map(() => scope.buffer('adjoints', 4 * problem.free.length));
    for (const [name, buffer] of Object.entries(this.guesses(true))) recallGuess(buffer, problem.free, name, saved);
    const forces = cases.map((each) => scope.buffer('loads', each.forces));
    const free = scope.buffer('supports', problem.free);
    const material = lameOf(materialOf(params).poisson, mesh.cells.length);
    const stiffness = stiffnessOf(scope, { mesh, elements: this.elements, material, moduli: this.moduli, free });
    this.free = free;
    this.stiffness = stiffness;
    this.straining = combine(this.elements, { shaders: [], bind: { material: { ...material } } });
    this.solverOf = conjugateGradients(scope, stiffness, {
      ...RULES[params.accuracy],
      limit: params.solverLimit,
      progress,
    });
    this.solvers = forces.map((loads, index) => this.solverOf(loads, this.displacements[index]));
    this.solve = [...stiffness.update, ...this.solvers.flatMap(({ tasks }) => tasks)];

    const { responses, relaxations, peaks } = this;
    const stress = (kernel: string, index: number, bind: Pass['bind'], over = count): Pass => ({
      ...combine(this.straining, {
        shaders: [stressShader],
        constants: { FIRST: index === 0 },
        bind: {
          ...bind,
          displacements: this.displacements[index],
          norm: { exponent: params.stressExponent },
        },
      }),
      ...{ label: 'stress', kernel, over, heavy: true },
    });
    this.works = cases.map(() => scope.buffer('compliance', 16));
    const work = (result: DeviceBuffer, index: number): Pass[] => {
      const terms = combine(rowsOf(mesh.cells.length), {
        shaders: [dotShader],
        bind: { left: forces[index], right: this.displacements[index] },
      });
      return reduce(scope, { label: 'stress', terms, over: nodes, result });
    };
    this.respond = [
      ...cases.map((_, index) => stress('findResponse', index, { responses })),
      ...this.findTotals,
      ...this.works.flatMap(work),
    ];
    this.findPowers = [
      ...cases.map((_, index) => stress('addPower', index, { responses, relaxations, peak: peaks })),
      ...this.findSums,
    ];
    const adjointLoads = scope.buffer('adjoint loads', 4 * problem.free.length);
    this.findCouplings = this.adjoints.flatMap((adjoints, index) => [
      stress('findAdjointLoad', index, { relaxations, peak: peaks, free, adjointLoads }, nodes),
      ...this.solverOf(adjointLoads, adjoints).tasks,
      stress('addCoupling', index, { responses, adjoints }),
    ]);
  }

  /** Sets the material of a part that is black and white, but for the elements that its edge cuts. */
  setShares(shares: Float32Array): void {
    const moduli = shares.map((share) => VOID + (1 - VOID) * share);
    this.shares.write(shares);
    this.moduli.write(moduli);
    this.relaxations.write(moduli);
  }

  async compliance(): Promise<number> {
    const works = await Promise.all(this.works.map((buffer) => buffer.readFloats(1)));
    return works.reduce((sum, [work]) => sum + work, 0);
  }

  async solverSteps(): Promise<number> {
    return Math.max(...(await Promise.all(this.solvers.map(({ iterations }) => iterations()))));
  }

  recall(solverSteps: number): void {
    for (const solver of this.solvers) solver.recall(solverSteps);
  }

  /** The guesses of the next solves, by the names under which they are saved. */
  guesses(withAdjoints: boolean): Record<string, DeviceBuffer> {
    return {
      ...byCase(this.problem, 'displacements', this.displacements),
      ...(withAdjoints && byCase(this.problem, 'adjoints', this.adjoints)),
    };
  }
}
