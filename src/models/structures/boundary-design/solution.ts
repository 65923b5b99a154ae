import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { lameOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { type Crossings, crossingsOf } from '../../../../gpu/ops/immersed/crossings.ts';
import { immersedBody } from '../../../../gpu/ops/immersed/lame.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import responseShader from '../../../../shaders/models/structures/boundary-design/response.wgsl';
import { Work } from '../analysis/compliance.ts';
import { Solution } from '../analysis/solution.ts';
import type { Edge } from '../design/level-set-design.ts';
import { materialOf } from '../materials.ts';
import type { Problem } from '../problem/problem.ts';
import { cornersOf } from './conditions.ts';
import type { BoundaryParams } from './model.ts';

const TOLERANCE = 1e-5;

/** Solves a design in plane strain, with a sharp edge. Its nodes are the elements' centres. */
export class ImmersedSolution extends Solution {
  readonly crossings: Crossings;
  /** For each load case, those of the nodes of the edge's grid. They are zero outside the part. */
  readonly nodeDisplacements: DeviceBuffer[];
  /** For each such node: its stress, and that of the free edge beside it or else -1. */
  readonly stresses: DeviceBuffer;
  /** Finds all of the above, and the responses. */
  readonly solve: Task[];
  protected readonly solvers: Solver[] = [];
  private readonly edgeWorks: DeviceBuffer[];
  private readonly innerWork: Work;

  constructor(scope: Scope, problem: Problem, params: BoundaryParams, edge: Edge, progress: DeviceBuffer) {
    super(scope, problem, params);
    const { grid, margin, levelSet, bounds } = edge;
    const cells = product(grid.cells);
    const elements = problem.room.length;
    const walls = scope.buffer(
      'level set of the room',
      bounds.filter((_, at) => at % 4 === 2),
    );
    this.crossings = crossingsOf(scope, { grid, margin, levelSet, walls, degree: params.degree });
    const { list } = this.crossings;
    const body = immersedBody(scope, grid, this.crossings, lameOf(materialOf(params).poisson, 3), {
      tolerance: TOLERANCE,
      limit: params.solverLimit,
      progress,
    });
    const innerForces = problem.cases.map(() => scope.buffer('forces inside', 8 * cells));
    const displacements = problem.cases.map(() => scope.buffer('displacements', 8 * cells));
    this.nodeDisplacements = displacements;
    this.stresses = scope.buffer('stresses', 8 * cells);
    this.edgeWorks = problem.cases.map(() => scope.buffer('compliance', 16));
    this.innerWork = new Work(scope, 2, cells, innerForces, displacements);

    const { stresses, responses, fractions, relaxations, peaks: peak } = this;
    const shared = {
      stresses,
      responses,
      fractions,
      relaxations,
      peak,
      listed: list.header,
      margin: { cells: margin },
      norm: { exponent: params.stressExponent },
      readings: scope.buffer('stresses at the crossings', 24 * list.capacity),
      gradients: scope.buffer('gradients', 16 * cells),
    };
    const snippetOf = (index: number, bind: Pass['bind'] = {}): Snippet =>
      combine(body.snippet, {
        shaders: [responseShader],
        constants: { FIRST: index === 0 },
        bind: { ...shared, ...bind },
      });
    const eachCase = problem.cases.flatMap(({ number }, index) => {
      const { corners, loads } = cornersOf(problem, number);
      const snippet = snippetOf(index, {
        corners: scope.buffer('supports and loads', corners),
        loads: scope.buffer('loads', loads),
        innerForces: innerForces[index],
        fitted: displacements[index],
        cornerDisplacements: this.displacements[index],
      });
      const posing = passesOf(snippet, 'conditions');
      const reading = passesOf(snippet, 'stress');
      const solver = body.solverOf(innerForces[index], displacements[index]);
      this.solvers.push(solver);
      return [
        posing('weighLoad', loads.length / 4, true),
        posing('poseCrossing', list),
        posing('poseCell', cells),
        ...solver.tasks,
        ...reduce(scope, {
          label: 'stress',
          terms: reached(snippet, 'term'),
          over: list,
          result: this.edgeWorks[index],
        }),
        reading('readCell', cells),
        reading('readElement', elements),
        reading('moveCorner', product(problem.layout.nodes.cells)),
      ];
    });
    this.solve = [...this.crossings.find, ...eachCase, ...this.innerWork.find, ...this.findTotals];
    this.findPowers = [passesOf(snippetOf(0), 'stress')('findPower', elements), ...this.findTotals];
  }

  async compliance(): Promise<number> {
    const works = await Promise.all(this.edgeWorks.map((work) => work.readFloats(1)));
    return works.reduce((total, [work]) => total + work, await this.innerWork.read());
  }
}
