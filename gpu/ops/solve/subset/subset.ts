import jacobiShader from '../../../../shaders/ops/solve/subset/jacobi.wgsl';
import numberShader from '../../../../shaders/ops/solve/subset/number-rows.wgsl';
import subsetShader from '../../../../shaders/ops/solve/subset/subset.wgsl';
import { type SnippetOf, snippetOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import type { List, Pass, Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { compact } from '../../basic/scan.ts';
import type { LinearOperator } from '../krylov.ts';

/** Some of so many nodes, as the rows of a system, so that a solve costs in proportion to them. */
export class Subset {
  readonly list: List;
  /** Binds `members` and `rows` of shaders/ops/solve/subset/subset.wgsl. */
  readonly snippet: SnippetOf<typeof subsetShader>;
  /** The first guess and then the answer, the right side, and the matrix's diagonal. Each has an f32 for each row. */
  readonly vectors: Record<'solution' | 'rightSide' | 'diagonal', DeviceBuffer>;
  private readonly members: DeviceBuffer;
  private readonly rows: DeviceBuffer;

  constructor(
    private readonly scope: Scope,
    private readonly nodes: number,
  ) {
    this.list = scope.list('row count', nodes);
    this.members = scope.buffer('list of rows', 8 * nodes);
    this.rows = scope.buffer('rows of nodes', 4 * nodes);
    this.snippet = snippetOf(subsetShader, { bind: { members: this.members, rows: this.rows } });
    const vector = (name: string): DeviceBuffer => scope.buffer(name, 4 * nodes);
    this.vectors = { solution: vector('solution'), rightSide: vector('right side'), diagonal: vector('diagonal') };
  }

  /** Lists the nodes for which the `fn copies(node: u32) -> u32` of `keep` is 1. */
  choose(keep: Snippet): Pass[] {
    const { scope, list, members, nodes } = this;
    const numbering = { label: 'list rows', shaders: [numberShader], bind: { members, numbered: this.rows } };
    return [
      ...compact(scope, { label: 'list rows', keep, over: nodes, list, entries: members }),
      { ...numbering, kernel: 'clearRow', over: nodes },
      { ...numbering, kernel: 'numberRow', over: list },
    ];
  }

  /** A matrix on these rows, preconditioned by its diagonal. */
  system(operator: Snippet): LinearOperator {
    const { list: over, vectors } = this;
    const precondition = (residual: DeviceBuffer, result: DeviceBuffer): Pass[] => [
      {
        label: 'conjugate gradients',
        kernel: 'divideRow',
        shaders: [jacobiShader],
        bind: { diagonal: vectors.diagonal, residual, result },
        over,
      },
    ];
    return { size: over, operator, precondition };
  }
}
