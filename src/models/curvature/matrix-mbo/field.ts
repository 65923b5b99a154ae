import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import nodesShader from '../../../../shaders/models/curvature/matrix-mbo/nodes.wgsl';
import type { BuildContext } from '../../core/run.ts';
import type { MatrixParams } from './params.ts';
import { paintMatrices } from './start.ts';
import { carryMatrices } from './state.ts';
import { placeIn, type Support } from './support.ts';

const NODE = structOf(nodesShader, 'Node');

/** A field of matrices on the GPU. An array of matrices holds one entry's whole field after another, column by column. */
export interface MatrixField {
  readonly support: Support;
  /** The matrices A. */
  readonly entries: Field;
  /** The diffused matrices B. */
  readonly heat: Field;
  /** The fraction of each cell that holds the rotation. */
  readonly fractions: Field;
  /** What the threshold is applied to. */
  readonly scores: Field;
  /** The support's weights, on the GPU. */
  readonly weights: DeviceBuffer;
  /** The volume of the rotations when the run was built. */
  readonly paintedVolume: number;
  readonly nodes: SnippetOf<typeof nodesShader>;
}

/** Restores the field or lays it out, and paints the new shapes over it. */
export async function createMatrixField(context: BuildContext<MatrixParams>, support: Support): Promise<MatrixField> {
  const { scope, params, state } = context;
  const { grid } = support;
  const cellCount = product(grid.cells);
  const entryCount = params.size ** 2 * cellCount;
  const entries = { grid, buffer: scope.buffer('matrix field', 4 * entryCount) };
  const heat = { grid, buffer: scope.buffer('heat field', 4 * entryCount) };
  const fractions = createField(scope, 'volume fractions', grid);
  const scores = createField(scope, 'scores', grid);
  const weights = scope.buffer('weights', support.weights);

  const restored = carryMatrices(state, support, params, {
    entries: () => entries.buffer.readFloats(entryCount),
    fractions: () => fractions.buffer.readFloats(cellCount),
  });
  const painted = await paintMatrices(context, support, restored);
  entries.buffer.write(painted.entries);
  fractions.buffer.write(painted.fractions);
  const paintedWeight = painted.fractions.reduce((sum, fraction, cell) => sum + fraction * support.weights[cell], 0);

  const nodes = snippetOf(nodesShader, {
    uses: [onGrid(grid)],
    constants: { SIZE: params.size, ON_SURFACE: support.surface !== undefined },
    bind: { nodes: nodeTableOf(scope, support) },
  });
  return { support, entries, heat, fractions, scores, weights, nodes, paintedVolume: support.unit * paintedWeight };
}

/** Makes the `nodes` of nodes.wgsl. In the box every cell is its own node, and the table is not read. */
function nodeTableOf(scope: Scope, { grid, cells, pointOf, surface }: Support): DeviceBuffer {
  if (!surface) return scope.buffer('closest points', NODE.bytes);
  const words = NODE.packAll(cells.length, (node) => ({
    closestPoint: placeIn(grid, pointOf(node)).map((place) => place - 0.5),
    cell: cells[node],
  }));
  return scope.buffer('closest points', words);
}
