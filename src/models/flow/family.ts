import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../gpu/ops/level-set/band.ts';
import type { StopRule } from '../../../gpu/ops/solve/krylov.ts';
import censusShader from '../../../shaders/models/flow/census.wgsl';
import { type Domain, gridOf } from '../../scene/scene.ts';
import type { Figure } from '../../scene/shapes/drawing.ts';
import type { BuildContext } from '../core/run.ts';
import { cover, paintLevelSet } from '../shared/paint.ts';

/** For a pressure of order 1, in cell units. The last iteration takes the error to about a tenth of this. */
const TOLERANCE = 1e-3;

export function stopRule({ params, progress }: BuildContext<{ solverLimit: number }>): StopRule {
  return { tolerance: TOLERANCE, limit: params.solverLimit, progress };
}

/**
 * An open box has its nodes at the cells' corners, as in Alam and Pozar (2025), so that the outermost lie on its sides.
 * Between walls they are at the cells' centres.
 */
export function latticeOf(domain: Domain): Grid {
  const grid = gridOf(domain);
  if (domain.boundary !== 'open') return grid;
  return {
    ...grid,
    cells: grid.cells.map((count) => count + 1),
    min: grid.min.map((low, axis) => low - grid.spacing[axis] / 2),
  };
}

/** A drawn set on which the pressure is given: a source or an outlet. */
export interface FixedSet {
  readonly figure: Figure;
  /** In cells, negative inside. */
  readonly levelSet: Field;
  readonly fractions: Field;
  readonly hasNodes: boolean;
}

export async function fixedSet({ scope, drawn }: BuildContext<object>, grid: Grid, role: string): Promise<FixedSet> {
  const over = product(grid.cells);
  const figure = await drawn.on(grid).figure(role);
  const levelSet = createField(scope, role, grid, new Float32Array(over).fill(BAND_WIDTH));
  await paintLevelSet(scope.gpu, levelSet, { erased: [], added: figure });
  const fractions = createField(scope, role, grid);
  const result = scope.buffer('range', 16);
  await scope.run([
    ...cover(scope, figure, fractions),
    ...reduce(scope, { label: 'paint', terms: valuesOf(levelSet.buffer), over, result, operation: 'max' }),
  ]);
  return { figure, levelSet, fractions, hasNodes: (await result.readFloats(4))[3] >= 0 };
}

/**
 * Terms of the volume of a field of shares, and of how many of its cells are within `margin` cells of an open side or
 * of the set `avoided`.
 */
export function census(fractions: Field, open: boolean, margin: number, avoided?: Field): Snippet {
  return combine(onGrid(inCellUnits(fractions.grid)), {
    shaders: [censusShader],
    constants: { OPEN: open, MARGIN: margin, AVOIDS: avoided !== undefined },
    bind: { fractions: fractions.buffer, avoided: (avoided ?? fractions).buffer },
  });
}

/** Whether the second of the sums of some terms is above zero. */
export function counter(scope: Scope, terms: Snippet, { grid, refresh = [] }: Field): () => Promise<boolean> {
  const result = scope.buffer('census', 16);
  const passes = [...refresh, ...reduce(scope, { label: 'census', terms, over: product(grid.cells), result })];
  return async () => {
    (await scope.compile(passes)).submit();
    return (await result.readFloats(2))[1] > 0;
  };
}
