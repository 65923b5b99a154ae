import stiffnessShader from '../../../shaders/ops/elastic/stiffness.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import { combine, type Snippet, type Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { LinearOperator } from '../solve/krylov.ts';
import { blockMultigrid } from '../solve/multigrid/block-multigrid.ts';
import { rowsOf } from '../solve/rows.ts';
import { type ElementMesh, elementMatrix, type Lame, nodesOf } from './mesh.ts';

export interface ElasticBody {
  readonly mesh: ElementMesh;
  /** The mesh's `onElements`. */
  readonly elements: Snippet;
  readonly material: Lame;
  /** Young's modulus of each element, from 1e-6 to 1. */
  readonly moduli: DeviceBuffer;
  /** For each node, 1 along each axis on which it is free and 0 where it is held. Loads and guesses must be 0 there. */
  readonly free: DeviceBuffer;
}

/** The stiffness matrix, matrix-free, with multigrid to precondition it. Run `update` when the moduli have changed. */
export function stiffnessOf(scope: Scope, body: ElasticBody): LinearOperator & { update: Task[] } {
  const { mesh, elements, material, moduli, free } = body;
  const nodes = nodesOf(mesh);
  const rows = rowsOf(nodes.length);
  const corners = 2 ** nodes.length;
  const count = mesh.points ? product(mesh.cells) : 1;
  // The same numbers twice: as blocks in a buffer, and for the product on a regular mesh as constants, padded to 3 x 3.
  const blocks = new Float32Array(count * corners ** 2 * rows.unknowns * rows.words);
  const padded: number[] = Array(9 * corners ** 2).fill(0);
  for (let element = 0; element < count; element++) {
    const entry = elementMatrix(mesh, element, material);
    for (let pair = 0; pair < corners ** 2; pair++) {
      for (const i of nodes.keys()) {
        for (const j of nodes.keys()) {
          const value = entry(Math.floor(pair / corners), pair % corners, i, j);
          blocks[((element * corners ** 2 + pair) * rows.unknowns + j) * rows.words + i] = value;
          if (!mesh.points) padded[9 * pair + 3 * i + j] = value;
        }
      }
    }
  }
  const operator = combine(elements, {
    shaders: [stiffnessShader],
    constants: { K0: padded },
    bind: { moduli, free, elementMatrices: scope.buffer('element matrices', blocks) },
  });
  const { update, cycle } = blockMultigrid(scope, { nodes, snippet: operator });
  return { size: product(nodes), rows, operator, precondition: cycle, update };
}
