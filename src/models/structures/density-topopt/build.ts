import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { Struct } from '../../../../gpu/core/struct.ts';
import { createLevel, readLevel, searchLevel } from '../../../../gpu/ops/level.ts';
import { reduce } from '../../../../gpu/ops/reduce.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import controlShader from '../../../../shaders/models/structures/density-topopt/control.wgsl';
import criteriaShader from '../../../../shaders/models/structures/density-topopt/criteria.wgsl';
import filterShader from '../../../../shaders/models/structures/density-topopt/filter.wgsl';
import materialShader from '../../../../shaders/models/structures/density-topopt/material.wgsl';
import { Saved } from '../../../scene/state.ts';
import type { BuildContext, Run } from '../../model.ts';
import { Analysis, VOID } from '../analysis.ts';
import type { OptimiserParams } from '../family.ts';
import { mirror, optimise } from '../optimiser.ts';
import { type Problem, problemOf } from '../problem.ts';
import { sharesOf } from '../sampling.ts';

export type DensityParams = OptimiserParams & { filterRadius: number; penalty: number; projection: boolean };

const COURSE = new Struct([controlShader], 'Course');
/** The projection's beta doubles from 1 to this. */
const SHARPEST = 16;
/** The most that a density changes in a step. Stress is far less linear in it than compliance is. */
const MOVES = { compliance: 0.2, stress: 0.03 };
/** An edit raises every density to this, or what had faded away could not come back where it is now wanted. */
const REVIVED = 0.05;

/** The loop of Andreassen, Clausen, Schevenels, Lazarov and Sigmund (2011), with their density filter. */
export async function build(context: BuildContext<DensityParams>): Promise<Run> {
  const { scope, params, saved, resumed, progress } = context;
  const problem = await problemOf(context);
  const analysis = new Analysis(scope, problem, params, progress, saved);
  const { layout } = problem;
  const over = product(layout.elements.cells);
  const start = await startingDesign(context, problem);
  const design = scope.buffer('densities', start);
  const next = scope.buffer('next densities', resumed && saved ? saved.floats('next', over, 1) : start);
  const [scores, sums] = ['scores', 'filtered densities'].map((name) => scope.buffer(name, 4 * over));
  const [rawGains, gains] = ['gains', 'filtered gains'].map((name) => scope.buffer(name, 8 * over));

  const radius = params.filterRadius / layout.unit;
  const cone = {
    radius,
    reach: inSpace(
      layout.mesh.sides.map((side) => Math.ceil(radius / side - 1e-6) - 1),
      0,
    ),
  };
  const filter = (unfiltered: DeviceBuffer, filtered: DeviceBuffer, numbers = 1): Pass => ({
    ...combine(onGrid({ ...layout.elements, spacing: layout.mesh.sides }), rowsOf(numbers), {
      shaders: [filterShader],
      bind: { cone, unfiltered, filtered },
    }),
    ...{ label: 'filter', kernel: 'filterCell', over, heavy: true },
  });
  scores.write(new Float32Array(over).fill(1));
  await scope.run([
    filter(scores, sums),
    ...(resumed ? [] : [design, next].flatMap((buffer) => mirror({ grid: layout.elements, buffer }, params.symmetry))),
  ]);
  const columns = [problem.kept, problem.room, layout.volumes, await sums.readFloats(over)];
  const limits = scope.buffer(
    'limits',
    new Float32Array(4 * over).map((_, at) => columns[at % 4][at >> 2]),
  );

  const isSharpness = (value: number): boolean => value >= 1 && value <= SHARPEST;
  const kept = (name: string, fresh: number, isValid?: (value: number) => boolean): number =>
    resumed && saved ? saved.value(name, isValid) : fresh;
  const sharpness = params.projection ? Math.min(4, saved?.value('solvedSharpness', isSharpness) ?? 1) : 1;
  const course = scope.buffer(
    'course',
    COURSE.pack({
      sharpness: kept('sharpness', sharpness, isSharpness),
      solvedSharpness: kept('solvedSharpness', sharpness, isSharpness),
      stepsAtSharpness: kept('stepsAtSharpness', 0),
    }),
  );
  const level = createLevel(
    scope,
    kept('level', 0.5, (value) => value > 0 && value < 1),
  );

  const material = (kernel: string, bind: Pass['bind'], IS_NEXT = false): Pass => ({
    ...{ label: 'material', kernel, over, shaders: [materialShader] },
    constants: { VOID, IS_NEXT, PROJECTS: params.projection, BY_STRESS: params.objective === 'stress' },
    bind: { ...bind, limits, sums, course, law: { penalty: params.penalty, exponent: params.stressExponent } },
  });
  const [worth, change, goal] = ['worth', 'change', 'volume'].map((name) => scope.buffer(name, 16));
  const criteria = (TERMS: number): Snippet => ({
    shaders: [criteriaShader],
    constants: { TERMS, MOVE: MOVES[params.objective] },
    bind: { level, course, limits, design, gains, next, worth: TERMS > 0 ? worth : change },
  });
  const plan = { volume: params.volumeFraction * problem.roomVolume, sharpest: params.projection ? SHARPEST : 1 };
  const control = (kernel: string, bind: Pass['bind']): Pass => ({
    ...{ label: 'update', kernel, over: 1, heavy: true, shaders: [controlShader] },
    bind: { ...bind, plan, course, volume: analysis.sums },
  });
  const { shares, moduli, relaxations, responses } = analysis;

  return optimise(context, analysis, {
    ...{ design, next, scores, isGrey: true },
    realise: (from) => [
      filter(from, sums),
      material('realiseCell', { scores, shares, moduli, relaxations }, from === next),
    ],
    improve: (isDone) => [
      material('findGain', { responses, gains: rawGains }, true),
      filter(rawGains, gains, 2),
      ...mirror({ grid: layout.elements, buffer: gains }, params.symmetry, 2),
      ...reduce(scope, { label: 'update', terms: criteria(0), over, result: worth }),
      control('aim', { worth, goal }),
      ...searchLevel(scope, { level, volume: goal, trial: [], terms: criteria(1), over }),
      ...reduce(scope, { label: 'update', terms: criteria(2), over, result: change, operation: 'max' }),
      control('judge', { change, isDone }),
    ],
    save: async () =>
      new Saved(
        { ...COURSE.unpack(await course.read()), level: await readLevel(level) },
        { design: await design.readFloats(over), next: await next.readFloats(over) },
      ),
  });
}

/** Uniform, or as it was, less the holes that are painted now. */
async function startingDesign(
  { scope, params, saved, resumed, drawing, replaces }: BuildContext<DensityParams>,
  problem: Problem,
): Promise<Float32Array> {
  const { layout, room, kept, roomVolume, keptVolume } = problem;
  const before = saved?.floats('design', room.length, 1);
  if (before && resumed) return before;
  const uniform = (params.volumeFraction * roomVolume - keptVolume) / (roomVolume - keptVolume || 1);
  const least = drawing.shapes.length > 0 || replaces ? REVIVED : 0;
  const holes = await sharesOf(scope.gpu, layout, await drawing.figure('hole'));
  return room.map((most, element) => {
    if (most <= kept[element]) return Number(most > 0);
    const density = before ? Math.max(least, before[element]) : Math.min(1, Math.max(1e-3, uniform));
    return density * Math.max(1e-3, 1 - holes[element]);
  });
}
