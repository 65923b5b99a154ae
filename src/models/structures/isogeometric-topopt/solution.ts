import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Pass, Task } from '../../../../gpu/core/pass.ts';
import { lameOf, onElements } from '../../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../../gpu/ops/elastic/stiffness.ts';
import { conjugateGradients, type Solver } from '../../../../gpu/ops/solve/krylov.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import stiffnessShader from '../../../../shaders/models/structures/isogeometric-topopt/stiffness.wgsl';
import { iterationCount } from '../../core/state/operators.ts';
import { type AnalysisContext, stopRuleOf } from '../analysis/analysis.ts';
import { Compliance } from '../analysis/compliance.ts';
import { Solution } from '../analysis/solution.ts';
import { warmStartPerCase } from '../analysis/warm-starts.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';
import { dirichletMaskOf, loadVectorsOf } from './conditions.ts';
import type { Patch } from './patch.ts';
import type { Spans } from './spans.ts';

/** The stiffness matrix is stored as blocks of 2 x 2. */
const BLOCK_BYTES = 16;

/**
 * Solves a patch in its own basis, and samples the result on its tiles. The caller fills the moduli of the spans and
 * their volume. Bilinear elements on the control net have the same unknowns and nearly the same stiffness, so their
 * multigrid preconditions it.
 */
export class SplineSolution extends Solution {
  readonly spanModuli: DeviceBuffer;
  /** The first number of this is the volume of the material, summed over the spans. */
  readonly spanVolume: DeviceBuffer;
  /** These are the displacements of the control points, for each load case. */
  readonly controlDisplacements: DeviceBuffer[];
  /** This grid has a cell for each control point. Only its indices have a meaning. */
  readonly controlGrid: Grid;
  readonly snippet: SnippetOf<typeof stiffnessShader, 'operand' | 'controlValues' | 'tileDisplacements'>;
  /** These tasks assemble the stiffness matrix and find the displacements of the control points. */
  readonly solve: Task[];
  /** These passes then find the compliance, and the displacements and stresses on the tiles. */
  readonly postprocess: Pass[];
  protected readonly solvers: Solver[];
  private readonly complianceSum: Compliance;

  constructor(
    context: AnalysisContext,
    problem: Problem,
    readonly patch: Patch,
    readonly spans: Spans,
  ) {
    const { scope, state, params } = context;
    const onTiles = problem.cases.map(() => scope.buffer('displacements', problem.free.byteLength));
    super(scope, problem, params, onTiles);
    const { controlCount } = patch;
    const mask = dirichletMaskOf(patch, problem);
    const free = scope.buffer('Dirichlet mask', mask);
    const forces = loadVectorsOf(patch, problem, mask).map((vector) => scope.buffer('loads', vector));
    const { displacements } = state.declare({ displacements: warmStartPerCase(problem.cases, mask) });
    this.controlDisplacements = displacements;
    this.controlGrid = { ...problem.layout.nodes, cells: patch.counts };
    this.spanModuli = scope.buffer('moduli', 4 * spans.count);
    this.spanVolume = scope.buffer('volume', 16);

    const net = { cells: patch.counts.map((count) => count - 1), sides: [1, 1], points: spans.points };
    const netModuli = scope.buffer('moduli of the net', 4 * product(net.cells));
    const material = lameOf(materialOf(params).poisson, 2);
    const blockCount = (2 * patch.bases[0].degree + 1) ** 2 * controlCount;
    this.snippet = snippetOf(stiffnessShader, {
      uses: [spans.snippet],
      bind: {
        lame: { lambda: material.lambda, mu: material.mu },
        spanModuli: this.spanModuli,
        freeControls: free,
        netModuli,
        controlPoints: scope.buffer('control points', Float32Array.from(spans.points)),
        stencils: scope.buffer('stiffness matrix', BLOCK_BYTES * blockCount),
      },
      deferred: ['operand', 'controlValues', 'tileDisplacements'],
    });
    const kernels = kernelsOf(stiffnessShader, { label: 'assemble', uses: [this.snippet] });
    const bilinear = stiffnessOf(scope, {
      mesh: net,
      elements: onElements(scope, net),
      material,
      moduli: netModuli,
      free,
    });
    const stiffness = {
      size: controlCount,
      rows: rowsOf(2),
      operator: this.snippet,
      precondition: bilinear.precondition,
    };
    const solverOf = conjugateGradients(scope, stiffness, stopRuleOf(context));
    this.solvers = forces.map((loads, loadCase) => solverOf(loads, displacements[loadCase]));
    state.declare({ solverSteps: iterationCount(this) });
    this.solve = [
      kernels.assembleBlock(blockCount),
      kernels.averageModulus(product(net.cells)),
      ...bilinear.update,
      ...this.solvers.flatMap(({ tasks }) => tasks),
    ];

    this.complianceSum = new Compliance(scope, { dimensions: 2, nodeCount: controlCount, forces, displacements });
    const sampleOnTiles = displacements.map((controlValues, loadCase) =>
      kernels.sampleDisplacement(problem.layout.nodeCount, {
        label: 'stress',
        bind: { controlValues, tileDisplacements: onTiles[loadCase] },
      }),
    );
    this.postprocess = [...sampleOnTiles, ...this.findResponses, ...this.complianceSum.compute];
  }

  compliance(): Promise<number> {
    return this.complianceSum.read();
  }

  override async volumeFraction(): Promise<number> {
    const [volume] = await this.spanVolume.readFloats(1);
    return volume / (this.domainVolume || 1);
  }

  /** The tiles have straight sides, and only the spans have the true ones. */
  override get domainVolume(): number {
    return this.spans.domainVolume;
  }
}
