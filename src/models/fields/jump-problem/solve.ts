import { createField, type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { solvePoisson } from '../../../../gpu/ops/solve/poisson/poisson.ts';
import loadsShader from '../../../../shaders/models/fields/jump-problem/loads.wgsl';
import problemShader from '../../../../shaders/models/fields/jump-problem/problem.wgsl';
import sidesShader from '../../../../shaders/models/fields/jump-problem/sides.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { placesOn } from '../../../scene/coefficient.ts';

/** The functions of a place that make a problem, and that say what its solution is. */
export const DATA = [
  'valueJump',
  'slopeJump',
  'sourceInside',
  'sourceOutside',
  'wallValue',
  'exactInside',
  'exactOutside',
] as const;

export type Datum = (typeof DATA)[number];

export interface Method {
  /** Of the smooth delta, in cells. Without it, elements are cut. */
  readonly width?: number;
  /** Whether the lifting carries the jump in slope. */
  readonly kink: boolean;
  /** Whether the levels are distances in cells. If not, each node near the front has a level from -1 to 1. */
  readonly isDistance: boolean;
}

export interface Sides extends Record<'solution' | 'inside' | 'outside', Field> {
  /** Binds shaders/models/fields/jump-problem/sides.wgsl, but for its `errors`. */
  readonly snippet: Snippet;
  readonly solverSteps: number;
}

/** In cells: more than the diagonal of a cube. */
const ELEMENT = 1.8;

/** The method of Discacciati, Quarteroni and Quinodoz (2010), on the centres of a grid. The outermost are the walls. */
export async function solveSides(
  scope: Scope,
  { grid, buffer: levelSet }: Field,
  data: (name: Datum) => Snippet,
  { width, kink, isDistance }: Method,
): Promise<Sides> {
  const over = product(grid.cells);
  const solution = createField(scope, 'solution', grid);
  const inside = createField(scope, 'inside', grid);
  const outside = createField(scope, 'outside', grid);
  const lifts = scope.buffer('lifting', 4 * over);
  const loads = scope.buffer('loads', 4 * over);
  const jumps = {
    unit: Math.max(...grid.spacing),
    width: width ?? 0,
    kink: Number(kink),
    reach: Math.min((width ?? 0) + ELEMENT, BAND_WIDTH),
  };
  const snippet = combine(onGrid(inCellUnits(grid)), placesOn(grid), ...DATA.map(data), {
    shaders: [loadsShader, sidesShader],
    constants: { SMOOTH: width !== undefined, IS_DISTANCE: isDistance },
    bind: { jumps, levelSet, lifts, loads, solution: solution.buffer, inside: inside.buffer, outside: outside.buffer },
  });
  const pass = passesOf(snippet, 'lifting');
  const progress = createProgress(scope);
  const solver = solvePoisson(
    scope,
    { solution, open: true, snippet: { shaders: [problemShader], bind: { loads } } },
    { on: 'relativeEnergy', tolerance: 2e-7, limit: 100, progress },
  );
  await scope.run([pass('liftNode', over), pass('loadNode', over), ...solver.tasks, pass('splitNode', over)]);
  if (!(await hasSolved(progress)))
    throw new InputError(
      'params: a jump near the front, a source or the value on a wall is not a finite number. Mend its formula there, as with max or if.',
    );
  return { solution, inside, outside, snippet, solverSteps: await solver.iterations() };
}
