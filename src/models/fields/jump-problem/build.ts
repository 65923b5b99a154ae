import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import { type ColourMap, type Layer, tableOf } from '../../../../gpu/ops/picture/picture.ts';
import pictureShader from '../../../../shaders/models/fields/jump-problem/picture.wgsl';
import type { Point } from '../../../geometry/types.ts';
import { coefficient } from '../../../scene/coefficient.ts';
import { cellSize, type Domain, gridOf } from '../../../scene/scene.ts';
import { type Drawing, isSolid } from '../../../scene/shapes/drawing.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import type { ShownField } from '../../core/viewing.ts';
import { paintFractions, paintLevelSet } from '../../shared/paint.ts';
import { observeRegion } from '../../shared/region.ts';
import { extremesOf, roundRange, solvedAtOnce } from '../family.ts';
import type { JumpParams } from './model.ts';
import { sectionOf } from './section.ts';
import { type Sides, solveSides } from './solve.ts';

/** The corners of the cells, as the centres of a grid that is half a cell larger all round. */
function nodesOf(domain: Domain): Grid {
  const { cells, min, spacing } = gridOf(domain);
  const lowest = min.map((low, axis) => low - spacing[axis] / 2);
  return { cells: cells.map((count) => count + 1), min: lowest, spacing, periodic: false };
}

export async function build(context: BuildContext<JumpParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn } = context;
  const isSmooth = params.integration === 'smooth';
  const levelSet = await distancesOn(scope, domain, drawn, isSmooth);
  const sides = await solveSides(scope, levelSet, (name) => coefficient(scope, name, params[name]), {
    width: isSmooth ? params.width / cellSize(domain) : undefined,
    kink: params.kink,
    isDistance: true,
  });
  const { solution, inside, outside, solverSteps } = sides;
  const bind = { values: levelSet.buffer, inside: inside.buffer, outside: outside.buffer };
  let colours: ReturnType<typeof tableOf> | undefined;
  const layer = (map: ColourMap): Layer => {
    colours ??= tableOf(scope, map.colours);
    const snippet = { shaders: [pictureShader], bind: { ...bind, colours, scale: { range: map.range } } };
    return { kind: 'custom', grid: levelSet.grid, snippet };
  };
  const range = roundRange(await extremesOf(scope.gpu, solution));
  const comparison = params.compare ? await compare(scope, sides) : undefined;
  const section = params.line !== 'none' && domain.min.length === 2 ? await sectionOf(context) : undefined;

  const region = createField(scope, 'shares', gridOf(domain));
  await paintFractions(scope.gpu, region, { erased: [], added: await drawn.figure('region') });
  const more = (): Readings => ({ ...comparison?.measures, ...section?.measures, solverSteps });
  return {
    ...solvedAtOnce(context),
    ...observeRegion(scope, isosurfaceOfFractions(region, true), { terms: valuesOf(region.buffer) }, more),
    region,
    fields: {
      solution: { ...solution, range, layer, sides: { inside, outside } },
      ...(comparison && { error: comparison.error }),
    },
    charts: section?.charts,
  };
}

/** In space a painted distance holds for a few cells, and the smooth delta needs it further out. */
async function distancesOn(scope: Scope, domain: Domain, drawn: Drawing, isWide: boolean): Promise<Field> {
  const grid = nodesOf(domain);
  const front = isWide && grid.cells.length === 3 ? new Front(scope, grid) : undefined;
  const levelSet =
    front?.levelSet ?? createField(scope, 'level set', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
  const figure = await drawn.figure('region');
  // A side that lies on a wall is no front, so it is moved out to the side of the nodes' own box.
  const pushed = (at: number, axis: number): number => {
    const half = grid.spacing[axis] / 2;
    const isOn = (wall: number[]): boolean => Math.abs(at - wall[axis]) < 1e-3 * half;
    return isOn(domain.min) ? at - half : isOn(domain.max) ? at + half : at;
  };
  const added = isSolid(figure) ? figure : figure.map((loop) => withSkirts(loop, pushed));
  await paintLevelSet(scope.gpu, levelSet, { erased: [], added });
  await scope.run(front?.redistance ?? []);
  return levelSet;
}

/** Each corner that is pushed leaves its old place in the loop, on the side on which a front arrives. */
function withSkirts(loop: readonly Point[], pushed: (at: number, axis: number) => number): Point[] {
  const outer = loop.map(([x, y]): Point => [pushed(x, 0), pushed(y, 1)]);
  const sharesWall = (one: number, other: number): boolean =>
    [0, 1].some((axis) => outer[one][axis] !== loop[one][axis] && outer[one][axis] === outer[other][axis]);
  return loop.flatMap((point, index) => [
    ...(sharesWall(index, (index || loop.length) - 1) ? [] : [point]),
    ...(`${outer[index]}` === `${point}`
      ? []
      : [outer[index], ...(sharesWall(index, (index + 1) % loop.length) ? [] : [point])]),
  ]);
}

async function compare(scope: Scope, { solution, snippet }: Sides): Promise<{ error: ShownField; measures: Readings }> {
  const error = createField(scope, 'error', solution.grid);
  const result = scope.buffer('worst errors', 16);
  const own = combine(snippet, { shaders: [], bind: { errors: error.buffer } });
  const over = product(error.grid.cells);
  await scope.run([
    passesOf(own, 'compare')('compareNode', over),
    ...reduce(scope, { label: 'compare', terms: reached(own, 'term'), over, result, operation: 'max' }),
  ]);
  const [nodeError, frontError] = await result.readFloats(2);
  return { error: { ...error, range: roundRange([-nodeError, nodeError]) }, measures: { nodeError, frontError } };
}
