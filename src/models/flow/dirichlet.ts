import { createField, type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import { reduce, valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../gpu/ops/level-set/band.ts';
import type { Figure } from '../../scene/shapes/drawing.ts';
import type { BuildContext } from '../core/run.ts';
import { cover, paintLevelSet } from '../shared/paint.ts';

/** A drawn set on which the pressure is prescribed: a source or an outlet. */
export interface DirichletSet {
  readonly figure: Figure;
  /** The signed distance to the set in cells, negative inside. The solver cuts the grid's edges by it. */
  readonly levelSet: Field;
  /** The fraction of each cell that the set covers, for the picture. */
  readonly fractions: Field;
  /** Whether any node lies in the set. If none does, the solver cannot see it. */
  readonly hasNodes: boolean;
}

/** Makes the set of all the shapes of one role. */
export async function dirichletSet(
  { scope, drawn }: BuildContext<object>,
  grid: Grid,
  role: string,
): Promise<DirichletSet> {
  const nodeCount = product(grid.cells);
  const figure = await drawn.on(grid).figure(role);
  const levelSet = createField(scope, role, grid, new Float32Array(nodeCount).fill(BAND_WIDTH));
  await paintLevelSet(scope.gpu, levelSet, { erased: [], added: figure });
  const fractions = createField(scope, role, grid);
  const maxima = scope.buffer('range of the level set', 16);
  const terms = valuesOf(levelSet.buffer);
  await scope.run([
    ...cover(scope, figure, fractions),
    ...reduce(scope, { label: 'paint', terms, over: nodeCount, result: maxima, operation: 'max' }),
  ]);
  // The fourth term of `valuesOf` is the negated value, whose maximum is the depth of the deepest node in the set.
  const [, , , maxDepth] = await maxima.readFloats(4);
  return { figure, levelSet, fractions, hasNodes: maxDepth >= 0 };
}
