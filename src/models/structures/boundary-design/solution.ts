import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { lameOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { isSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { type Crossings, crossingsOf } from '../../../../gpu/ops/immersed/crossings.ts';
import { immersedBody } from '../../../../gpu/ops/immersed/lame.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import responseShader from '../../../../shaders/models/structures/boundary-design/response.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { Compliance } from '../analysis/compliance.ts';
import { Solution } from '../analysis/solution.ts';
import type { LevelSetDesign, Padding } from '../design/level-set-design.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';
import { packConditions } from './conditions.ts';
import type { BoundaryParams } from './params.ts';

export const NODE_STRESS = structOf(responseShader, 'NodeStress');
const CROSSING_LIST = structOf(responseShader, 'CrossingList');
const GMRES_TOLERANCE = 1e-5;
const MIN_MARGIN = 6;
const VECTOR_BYTES = 8;
const GRADIENT_BYTES = 16;
/** This is the size of a `CrossingResponse`. */
const CROSSING_RESPONSE_BYTES = 24;
/** Plane strain has the Lamé constants of a body in 3D. */
const PLANE_STRAIN = 3;

/** Only the solver's own kernels reach these bindings. */
const SOLVER_BINDINGS = ['bodyForces', 'jumps', 'foundJumps'] as const;
/** The snippet that the load cases share leaves these unbound. All but the solver's are then bound for each case. */
const NOT_SHARED = [
  ...SOLVER_BINDINGS,
  'cornerConditions',
  'patches',
  'innerForces',
  'fitted',
  'cornerDisplacements',
  'IS_FIRST_CASE',
] as const;
type SharedResponse = SnippetOf<typeof responseShader, (typeof NOT_SHARED)[number]>;

/** The margin round the mesh is widened, where that gives the box a size whose Fourier transforms are quick. */
export function paddingOf(cells: readonly number[]): Padding {
  const margin = cells.map((count) => {
    const candidates = Array.from({ length: 8 + count / 4 }, (_, extra) => MIN_MARGIN + extra);
    return candidates.find((each) => isSmooth(count + 2 * each)) ?? MIN_MARGIN;
  });
  return { margin, overhang: 0 };
}

/**
 * Solves a design with a sharp boundary, in plane strain, by the explicit-jump immersed interface method. Its nodes are
 * the cells of the level set's grid. A crossing is a point where the boundary crosses the line between two nodes.
 */
export class ImmersedSolution extends Solution {
  /** These are the displacements of the nodes, for each load case. They are zero outside the part. */
  readonly nodeDisplacements: DeviceBuffer[];
  /** This holds a `NodeStress` of shaders/models/structures/boundary-design/node-stress.wgsl for each node. */
  readonly stresses: DeviceBuffer;
  protected readonly solvers: Solver[];
  private readonly crossings: Crossings;
  /** A solve that fails only rejects its design, so it must not raise its fault in the run's own progress. */
  private readonly progress: DeviceBuffer;
  private readonly tasks: Task[];
  private program?: Promise<Program>;
  /** The compliance is the work of the tractions on the boundary, for each load case, and that of the body forces. */
  private readonly boundaryCompliances: DeviceBuffer[];
  private readonly innerCompliance: Compliance;

  constructor({ scope, params }: BuildContext<BoundaryParams>, problem: Problem, design: LevelSetDesign) {
    const { cases, layout } = problem;
    const cornerDisplacements = cases.map(() => scope.buffer('displacements', problem.free.byteLength));
    super(scope, problem, params, cornerDisplacements);
    const { grid, margin, levelSet, cellCount } = design;
    const walls = scope.buffer('level set of the design domain', design.bounds.domainDistance);
    const forces = cases.map(() => scope.buffer('body forces', VECTOR_BYTES * cellCount));
    const displacements = cases.map(() => scope.buffer('displacements', VECTOR_BYTES * cellCount));
    this.progress = createProgress(scope);
    this.crossings = crossingsOf(scope, { grid, margin, levelSet, walls, degree: params.degree });
    this.nodeDisplacements = displacements;
    this.stresses = scope.buffer('stresses', NODE_STRESS.bytes * cellCount);
    this.boundaryCompliances = cases.map(() => scope.buffer('compliance', 16));
    this.innerCompliance = new Compliance(scope, { dimensions: 2, nodeCount: cellCount, forces, displacements });

    const { list } = this.crossings;
    const stopRule = { tolerance: GMRES_TOLERANCE, limit: params.solverLimit, progress: this.progress };
    const body = immersedBody(scope, grid, this.crossings, lameOf(materialOf(params).poisson, PLANE_STRAIN), stopRule);
    const response = snippetOf(responseShader, {
      uses: [body.snippet],
      bind: {
        stresses: this.stresses,
        responses: this.responses,
        fractions: this.fractions,
        stressFactors: this.stressFactors,
        peaks: this.peaks,
        crossingList: list.header,
        margin: { cells: margin },
        norm: { exponent: params.stressExponent },
        crossingResponses: scope.buffer('stresses at the crossings', CROSSING_RESPONSE_BYTES * list.capacity),
        gradients: scope.buffer('gradients', GRADIENT_BYTES * cellCount),
      },
      deferred: NOT_SHARED,
    });
    this.solvers = forces.map((bodyForces, loadCase) => body.solverOf(bodyForces, displacements[loadCase]));
    this.tasks = [
      ...this.crossings.find,
      ...forces.flatMap((bodyForces, loadCase) => this.planLoadCase(response, loadCase, bodyForces, cellCount)),
      ...this.innerCompliance.compute,
      ...this.reduceResponses,
    ];
    // The responses hold the worst stress of any case, so it is integrated only once.
    const kernels = kernelsOf(responseShader, {
      label: 'stress',
      uses: [response],
      constants: { IS_FIRST_CASE: true },
    });
    this.integrateStress = [kernels.findStressIntegral(layout.elementCount), ...this.reduceResponses];
  }

  /** Plans one load case: it sets the boundary conditions, solves, and finds the stresses. */
  private planLoadCase(shared: SharedResponse, loadCase: number, innerForces: DeviceBuffer, nodeCount: number): Task[] {
    const { scope, problem } = this;
    const { list } = this.crossings;
    const { corners, patches, patchCount } = packConditions(problem, problem.cases[loadCase].number);
    const snippet = snippetOf(responseShader, {
      uses: [shared],
      constants: { IS_FIRST_CASE: loadCase === 0 },
      bind: {
        cornerConditions: scope.buffer('supports and loads', corners),
        patches: scope.buffer('loads', patches),
        innerForces,
        fitted: this.nodeDisplacements[loadCase],
        cornerDisplacements: this.displacements[loadCase],
      },
      deferred: SOLVER_BINDINGS,
    });
    const conditions = kernelsOf(responseShader, { label: 'conditions', uses: [snippet] });
    const response = kernelsOf(responseShader, { label: 'stress', uses: [snippet] });
    const atCrossings = termsBy(snippet, 'findCrossingResponse');
    return [
      conditions.measurePatch(patchCount, { heavy: true }),
      conditions.setCrossingCondition(list),
      conditions.setBodyForce(nodeCount),
      ...this.solvers[loadCase].tasks,
      ...reduce(scope, { label: 'stress', terms: atCrossings, over: list, result: this.boundaryCompliances[loadCase] }),
      response.findNodeStress(nodeCount),
      response.findElementResponse(problem.layout.elementCount),
      response.findCornerDisplacement(problem.layout.nodeCount),
    ];
  }

  /** Solves the design as it is. It gives false if GMRES fails, or if the boundary has more crossings than can be listed. */
  async solve(): Promise<boolean> {
    this.program ??= this.scope.compile(this.tasks);
    await (await this.program).queue();
    const { header, capacity } = this.crossings.list;
    return (await hasSolved(this.progress)) && CROSSING_LIST.unpack(await header.read()).count < capacity;
  }

  async compliance(): Promise<number> {
    const onBoundary = await Promise.all(this.boundaryCompliances.map((result) => result.readFloats(1)));
    return onBoundary.reduce((total, [compliance]) => total + compliance, await this.innerCompliance.read());
  }
}
