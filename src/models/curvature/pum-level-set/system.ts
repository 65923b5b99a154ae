import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Pass, Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { conjugateGradients } from '../../../../gpu/ops/solve/krylov.ts';
import assembleShader from '../../../../shaders/models/curvature/pum-level-set/assemble.wgsl';
import operatorShader from '../../../../shaders/models/curvature/pum-level-set/operator.wgsl';
import type { ElementBand, Extent } from './band.ts';

const MAX_ITERATIONS = 5000;

/** A symmetric finite-element system with a row for each node of the band. */
export class BandSystem {
  /** Kernels write each element's matrix and right side here, in the layout of element-system.wgsl. */
  readonly elementSystems: DeviceBuffer;
  private readonly matrix: DeviceBuffer;

  constructor(
    private readonly scope: Scope,
    readonly band: ElementBand,
    private readonly progress: DeviceBuffer,
  ) {
    const { elements, nodeCount, params } = band.mesh;
    const nodesPerElement = (params.degree + 1) ** 2;
    const entriesPerRow = (2 * params.degree + 1) ** 2;
    const floatsPerElement = nodesPerElement * (nodesPerElement + 1);
    this.elementSystems = scope.buffer('element systems', 4 * product(elements) * floatsPerElement);
    this.matrix = scope.buffer('matrix', 8 * nodeCount * entriesPerRow);
  }

  /** Gathers the element systems by node. The diagonal is raised by the fraction `damping` of itself. */
  assemble(extent: Extent, damping = 0): Pass {
    const { nodes } = this.band;
    const { diagonal, rightSide } = nodes.vectors;
    const kernels = kernelsOf(assembleShader, {
      label: 'assemble',
      uses: [this.band.membership(extent), nodes.snippet],
      bind: {
        damping: { fraction: damping },
        elementSystems: this.elementSystems,
        matrix: this.matrix,
        diagonal,
        rightSide,
      },
    });
    return kernels.gatherRow(nodes.list);
  }

  /** Solves by conjugate gradients to this relative residual, starting from the guess in the nodes' `solution`. */
  solve(tolerance: number): Task[] {
    const { nodes, mesh } = this.band;
    const operator = snippetOf(operatorShader, {
      constants: { DEGREE: mesh.params.degree },
      bind: { matrix: this.matrix },
      deferred: ['operand'],
    });
    const stopRule = { on: 'relativeResidual', tolerance, limit: MAX_ITERATIONS, progress: this.progress } as const;
    const solverOf = conjugateGradients(this.scope, nodes.system(operator), stopRule);
    return solverOf(nodes.vectors.rightSide, nodes.vectors.solution).tasks;
  }
}
