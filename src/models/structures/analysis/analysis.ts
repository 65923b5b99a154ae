import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass, Task } from '../../../../gpu/core/pass.ts';
import { lameOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../../gpu/ops/elastic/stiffness.ts';
import { conjugateGradients, type Solver, type StopRule } from '../../../../gpu/ops/solve/krylov.ts';
import type { BuildContext } from '../../core/run.ts';
import { iterationCount } from '../../core/state/operators.ts';
import type { State } from '../../core/state/state.ts';
import { materialOf } from '../materials.ts';
import type { StructureParams } from '../params.ts';
import type { Problem } from '../problem/problem.ts';
import { Compliance } from './compliance.ts';
import { Solution } from './solution.ts';
import { warmStartPerCase } from './warm-starts.ts';

/** Void has this modulus. At 1e-3 it would stiffen a part by up to 4%, and at 1e-9 a severed one could not be solved. */
export const VOID_MODULUS = 1e-6;

const TOLERANCES = {
  live: { on: 'relativeEnergy', tolerance: 1e-4 },
  tight: { on: 'relativeResidual', tolerance: 1e-5 },
} as const;

/** A solve that fails raises its fault in `progress`. */
export type AnalysisContext = Pick<BuildContext<StructureParams>, 'scope' | 'state' | 'params' | 'progress'>;

export function stopRuleOf({ params, progress }: AnalysisContext): StopRule {
  return { ...TOLERANCES[params.accuracy], limit: params.solverLimit, progress };
}

/**
 * Solves K u = f by finite elements for each load case, where K = Σ E_e K0_e, and K0_e is the stiffness matrix of the
 * element e at a modulus of 1. The caller fills the moduli E_e, the volume fractions and the stress factors.
 */
export class Analysis extends Solution {
  readonly moduli: DeviceBuffer;
  /** This is the problem's Dirichlet mask. */
  readonly free: DeviceBuffer;
  /** This is K. Its `update` rebuilds the multigrid preconditioner for new moduli, and is a part of `solve`. */
  readonly stiffness: ReturnType<typeof stiffnessOf>;
  /** Makes a solver of K x = b for another right-hand side, such as an adjoint load. */
  readonly solverOf: (rightSide: DeviceBuffer, solution: DeviceBuffer) => Solver;
  /** These tasks find the displacements, starting from the last ones. If they fail, those stay as they were. */
  readonly solve: Task[];
  /** These passes then find the compliance, the elements' energies and stresses, and their peaks. */
  readonly postprocess: Pass[];

  protected readonly solvers: Solver[];
  private readonly state: State;
  private readonly complianceSum: Compliance;

  constructor(context: AnalysisContext, problem: Problem) {
    const { scope, state, params } = context;
    const { displacements } = state.declare({ displacements: warmStartPerCase(problem.cases, problem.free) });
    super(scope, problem, params, displacements);
    this.state = state;
    const { mesh, elementCount, nodeCount } = problem.layout;
    const dimensions = mesh.cells.length;
    const forces = problem.cases.map((loadCase) => scope.buffer('loads', loadCase.forces));
    const material = lameOf(materialOf(params).poisson, dimensions);

    this.moduli = scope.buffer('moduli', 4 * elementCount);
    this.free = scope.buffer('Dirichlet mask', problem.free);
    this.stiffness = stiffnessOf(scope, {
      mesh,
      elements: this.elements,
      material,
      moduli: this.moduli,
      free: this.free,
    });
    this.solverOf = conjugateGradients(scope, this.stiffness, stopRuleOf(context));
    this.solvers = forces.map((loads, loadCase) => this.solverOf(loads, displacements[loadCase]));
    this.solve = [...this.stiffness.update, ...this.solvers.flatMap(({ tasks }) => tasks)];

    this.complianceSum = new Compliance(scope, { dimensions, nodeCount, forces, displacements });
    this.postprocess = [...this.findResponses, ...this.complianceSum.compute];
    state.declare({ solverSteps: iterationCount(this) });
  }

  /** Sets the material of a part that is black and white, except in the elements that its boundary cuts. */
  setFractions(fractions: Float32Array): void {
    const moduli = fractions.map((fraction) => VOID_MODULUS + (1 - VOID_MODULUS) * fraction);
    this.fractions.write(fractions);
    this.moduli.write(moduli);
    this.stressFactors.write(moduli);
  }

  compliance(): Promise<number> {
    return this.complianceSum.read();
  }

  /**
   * Plans what the sensitivity of the stress integral G needs after `postprocess`. The tasks find each element's term of
   * G, solve K w = -∂G/∂u for each load case, and find each element's w·K0 u. The adjoints w join the run's state.
   * Their sign is opposite to that of `Adjoint`. The peak stress, by which G is scaled, is held constant.
   */
  planStressAdjoint(): Task[] {
    const { cases, layout } = this.problem;
    const { adjoints } = this.state.declare({ adjoints: warmStartPerCase(cases, this.problem.free) });
    const adjointLoads = this.scope.buffer('adjoint loads', this.free.bytes);
    const solves = adjoints.flatMap((adjoint, loadCase) => {
      const stress = this.stressKernels(loadCase);
      return [
        stress.assembleAdjointLoad(layout.nodeCount, { bind: { free: this.free, adjointLoads } }),
        ...this.solverOf(adjointLoads, adjoint).tasks,
        stress.addAdjointProduct(layout.elementCount, { bind: { adjoints: adjoint } }),
      ];
    });
    return [...this.integrateStress, ...solves];
  }
}
