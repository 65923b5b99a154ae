/**
 * The stiffness matrix K of linear elasticity, which is the sum over the elements of Young's modulus times the element
 * matrix K0. It is applied without being assembled, and block multigrid preconditions it.
 */
import stiffnessShader from '../../../shaders/ops/elastic/stiffness.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import type { Task } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { LinearOperator } from '../solve/krylov.ts';
import { blockMultigrid } from '../solve/multigrid/block-multigrid.ts';
import { rowsOf } from '../solve/rows.ts';
import { type ElementMesh, type ElementsSnippet, elementMatrix, type Lame, nodesOf } from './mesh.ts';

export interface ElasticBody {
  readonly mesh: ElementMesh;
  /** This is the mesh's `onElements`. */
  readonly elements: ElementsSnippet;
  readonly material: Lame;
  /** This holds Young's modulus of each element, from 1e-6 to 1. */
  readonly moduli: DeviceBuffer;
  /** Each node has 1 along the axes on which it is free, and 0 along those on which it is fixed. Loads and guesses must be 0 there. */
  readonly free: DeviceBuffer;
}

export interface Stiffness extends LinearOperator {
  readonly operator: SnippetOf<typeof stiffnessShader, 'operand'>;
  /** Run these tasks whenever the moduli have changed. */
  readonly update: Task[];
}

export function stiffnessOf(scope: Scope, { mesh, elements, material, moduli, free }: ElasticBody): Stiffness {
  const nodes = nodesOf(mesh);
  const { blocks, padded } = elementMatricesOf(mesh, material);
  const operator = snippetOf(stiffnessShader, {
    uses: [elements],
    constants: { K0: padded },
    bind: { moduli, free, elementMatrices: scope.buffer('element matrices', blocks) },
    deferred: ['operand'],
  });
  const { update, cycle } = blockMultigrid(scope, { nodes, snippet: operator });
  return { size: product(nodes), rows: rowsOf(nodes.length), operator, precondition: cycle, update };
}

/**
 * Lays out K0 in the two ways that the shader reads it. `blocks` has a block for each pair of corners, for each element
 * of a body-fitted mesh or once for a regular one. `padded` has the blocks of a regular mesh again, padded to 3 x 3, to be
 * compiled into the product as constants.
 */
function elementMatricesOf(mesh: ElementMesh, material: Lame): { blocks: Float32Array; padded: number[] } {
  const { unknowns, words } = rowsOf(mesh.cells.length);
  const corners = 2 ** mesh.cells.length;
  const pairs = corners ** 2;
  const distinctElements = mesh.points ? product(mesh.cells) : 1;
  const blocks = new Float32Array(distinctElements * pairs * unknowns * words);
  const padded: number[] = Array(9 * pairs).fill(0);
  for (let element = 0; element < distinctElements; element++) {
    const entry = elementMatrix(mesh, element, material);
    for (let pair = 0; pair < pairs; pair++) {
      for (let row = 0; row < unknowns; row++) {
        for (let column = 0; column < unknowns; column++) {
          const value = entry(Math.floor(pair / corners), pair % corners, row, column);
          blocks[((element * pairs + pair) * unknowns + column) * words + row] = value;
          if (!mesh.points) padded[9 * pair + 3 * row + column] = value;
        }
      }
    }
  }
  return { blocks, padded };
}
