import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { lameOf, onElements } from '../../../../gpu/ops/elastic/mesh.ts';
import { stiffnessOf } from '../../../../gpu/ops/elastic/stiffness.ts';
import { conjugateGradients, type Solver } from '../../../../gpu/ops/solve/krylov.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import stiffnessShader from '../../../../shaders/models/structures/isogeometric-topopt/stiffness.wgsl';
import type { Saved } from '../../../scene/state.ts';
import { RULES } from '../analysis/analysis.ts';
import { Work } from '../analysis/compliance.ts';
import { Solution } from '../analysis/solution.ts';
import { byCase, recallGuess } from '../analysis/warm-starts.ts';
import type { StructureParams } from '../declaration/structure.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';
import { conditionsOf } from './conditions.ts';
import type { Patch } from './patch.ts';
import type { Spans } from './spans.ts';

/**
 * Solves a patch in its own basis, and samples the result on its tiles. The caller fills the moduli of the spans and
 * their volume. Bilinear elements on the control net have the same unknowns and nearly the same stiffness, so their
 * multigrid preconditions it.
 */
export class SplineSolution extends Solution {
  readonly spanModuli: DeviceBuffer;
  readonly spanVolume: DeviceBuffer;
  /** For each load case, the displacements of the control points. */
  readonly coefficients: DeviceBuffer[];
  readonly guesses: Record<string, DeviceBuffer>;
  /** Binds shaders/models/structures/isogeometric-topopt/stiffness.wgsl. */
  readonly snippet: Snippet;
  readonly solve: Task[];
  readonly respond: Pass[];
  protected readonly solvers: Solver[];
  private readonly work: Work;

  constructor(
    scope: Scope,
    problem: Problem,
    params: StructureParams,
    patch: Patch,
    private readonly spans: Spans,
    progress: DeviceBuffer,
    saved?: Saved,
  ) {
    super(scope, problem, params);
    const conditions = conditionsOf(patch, problem);
    const size = product(patch.counts);
    const mesh = { cells: patch.counts.map((count) => count - 1), sides: [1, 1], points: spans.points };
    const material = lameOf(materialOf(params).poisson, 2);
    const free = scope.buffer('supports', conditions.free);
    const moduli = scope.buffer('moduli of the net', 4 * product(mesh.cells));
    const blocks = (2 * patch.bases[0].degree + 1) ** 2 * size;
    this.spanModuli = scope.buffer('moduli', 4 * spans.count);
    this.spanVolume = scope.buffer('volume', 16);
    this.coefficients = conditions.forces.map(() => scope.buffer('displacements', free.bytes));
    this.guesses = byCase(problem, 'displacements', this.coefficients);
    for (const [name, buffer] of Object.entries(this.guesses)) recallGuess(buffer, conditions.free, name, saved);
    this.snippet = combine(spans.snippet, {
      shaders: [stiffnessShader],
      bind: {
        lame: { ...material },
        spanModuli: this.spanModuli,
        freeControls: free,
        netModuli: moduli,
        controlPoints: scope.buffer('control points', Float32Array.from(spans.points)),
        stencils: scope.buffer('stiffness matrix', 16 * blocks),
      },
    });

    const net = stiffnessOf(scope, { mesh, elements: onElements(scope, mesh), material, moduli, free });
    const operator = {
      size,
      rows: rowsOf(2),
      operator: reached(this.snippet, 'rowTimesOperand'),
      precondition: net.precondition,
    };
    const solverOf = conjugateGradients(scope, operator, {
      ...RULES[params.accuracy],
      limit: params.solverLimit,
      progress,
    });
    const forces = conditions.forces.map((each) => scope.buffer('loads', each));
    this.solvers = forces.map((loads, index) => solverOf(loads, this.coefficients[index]));
    const pass = passesOf(this.snippet, 'assemble');
    this.solve = [
      pass('assembleBlock', blocks),
      pass('averageModulus', product(mesh.cells)),
      ...net.update,
      ...this.solvers.flatMap(({ tasks }) => tasks),
    ];

    this.work = new Work(scope, 2, size, forces, this.coefficients);
    const sampling = this.coefficients.map((blended, index) => {
      const bind = { blended, tileDisplacements: this.displacements[index] };
      return passesOf(combine(this.snippet, { shaders: [], bind }), 'stress')(
        'sampleDisplacement',
        product(problem.layout.nodes.cells),
      );
    });
    this.respond = [...sampling, ...this.findResponses, ...this.work.find];
  }

  compliance(): Promise<number> {
    return this.work.read();
  }

  override async volumeFraction(): Promise<number> {
    return (await this.spanVolume.readFloats(1))[0] / (this.spans.roomVolume || 1);
  }

  /** The tiles have straight sides, and the spans the true ones. */
  override get roomVolume(): number {
    return this.spans.roomVolume;
  }
}
