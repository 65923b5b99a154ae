/** Poses a linear system on some of a grid's nodes, so that a solve costs in proportion to their number. */
import jacobiShader from '../../../../shaders/ops/solve/subset/jacobi.wgsl';
import numberShader from '../../../../shaders/ops/solve/subset/number-rows.wgsl';
import subsetShader from '../../../../shaders/ops/solve/subset/subset.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import type { List, Pass, Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { compact } from '../../basic/scan.ts';
import type { LinearOperator } from '../krylov.ts';

/** The chosen nodes, numbered as the rows of a system. */
export class Subset {
  readonly list: List;
  /** This binds the maps between rows and nodes. */
  readonly snippet: SnippetOf<typeof subsetShader>;
  /** Each of these has an f32 for each row. `solution` is the first guess, and then the answer. */
  readonly vectors: Record<'solution' | 'rightSide' | 'diagonal', DeviceBuffer>;
  private readonly members: DeviceBuffer;
  private readonly rows: DeviceBuffer;

  constructor(
    private readonly scope: Scope,
    private readonly nodeCount: number,
  ) {
    this.list = scope.list('row count', nodeCount);
    this.members = scope.buffer('list of rows', 8 * nodeCount);
    this.rows = scope.buffer('rows of nodes', 4 * nodeCount);
    this.snippet = snippetOf(subsetShader, { bind: { members: this.members, rows: this.rows } });
    this.vectors = {
      solution: scope.buffer('solution', 4 * nodeCount),
      rightSide: scope.buffer('right side', 4 * nodeCount),
      diagonal: scope.buffer('diagonal', 4 * nodeCount),
    };
  }

  /** Lists the nodes for which the `fn copies(node: u32) -> u32` of `keep` is 1. */
  choose(keep: Snippet): Pass[] {
    const { scope, list, members, nodeCount } = this;
    const label = 'list rows';
    const numbering = kernelsOf(numberShader, { label, bind: { members, rowOfNode: this.rows } });
    return [
      ...compact(scope, { label, keep, over: nodeCount, list, entries: members }),
      numbering.clearNode(nodeCount),
      numbering.numberRow(list),
    ];
  }

  /** Makes a matrix on these rows, with the Jacobi preconditioner. */
  system(operator: Snippet): LinearOperator {
    const jacobi = kernelsOf(jacobiShader, { label: 'conjugate gradients', bind: { diagonal: this.vectors.diagonal } });
    return {
      size: this.list,
      operator,
      precondition: (residual, result) => [jacobi.divideByDiagonal(this.list, { bind: { residual, result } })],
    };
  }
}
