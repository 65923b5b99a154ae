import { product } from '../../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../../gpu/core/pass.ts';
import { Struct } from '../../../../gpu/core/struct.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../gpu/ops/threshold/search.ts';
import controlShader from '../../../../shaders/models/structures/density-topopt/control.wgsl';
import materialShader from '../../../../shaders/models/structures/density-topopt/simp.wgsl';
import criteriaShader from '../../../../shaders/models/structures/density-topopt/update.wgsl';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { Analysis, VOID } from '../analysis/analysis.ts';
import type { OptimiserParams } from '../declaration/structure.ts';
import { coneFilter, startingDensities } from '../design/densities.ts';
import { mirror, optimise } from '../optimisation/gpu-optimiser.ts';
import { problemOf } from '../problem/problem.ts';

export type DensityParams = OptimiserParams & { filterRadius: number; penalty: number; projection: boolean };

const COURSE = new Struct([controlShader], 'Course');
/** The projection's beta doubles from 1 to this. */
const SHARPEST = 16;
/** The most that a density changes in a step. Stress is far less linear in it than compliance is. */
const MOVES = { compliance: 0.2, stress: 0.03 };

/** The loop of Andreassen, Clausen, Schevenels, Lazarov and Sigmund (2011), with their density filter. */
export async function build(context: BuildContext<DensityParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed, progress } = context;
  const problem = await problemOf(context);
  const analysis = new Analysis(scope, problem, params, progress, saved);
  const { layout } = problem;
  const over = product(layout.elements.cells);
  const start = await startingDensities(context, problem, params.volumeFraction);
  const design = scope.buffer('densities', start);
  const next = scope.buffer('next densities', resumed && saved ? saved.floats('next', over, 1) : start);
  const scores = scope.buffer('scores', 4 * over);
  const sums = scope.buffer('filtered densities', 4 * over);
  const rawGains = scope.buffer('gains', 8 * over);
  const gains = scope.buffer('filtered gains', 8 * over);

  const { filter, limits } = await coneFilter(scope, problem, params.filterRadius, 'cut');
  if (!resumed)
    await scope.run([design, next].flatMap((buffer) => mirror({ grid: layout.elements, buffer }, params.symmetry)));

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
  const level = createThreshold(
    scope,
    kept('level', 0.5, (value) => value > 0 && value < 1),
  );

  const material = (kernel: string, bind: Pass['bind'], IS_NEXT = false): Pass => ({
    label: 'material',
    kernel,
    over,
    shaders: [materialShader],
    constants: { VOID, IS_NEXT, PROJECTS: params.projection, BY_STRESS: params.objective === 'stress' },
    bind: { ...bind, limits, sums, course, law: { penalty: params.penalty, exponent: params.stressExponent } },
  });
  const worth = scope.buffer('worth', 16);
  const change = scope.buffer('change', 16);
  const goal = scope.buffer('volume', 16);
  const criteria = (TERMS: number): Snippet => ({
    shaders: [criteriaShader],
    constants: { TERMS, MOVE: MOVES[params.objective] },
    bind: { level, course, limits, design, gains, next, worth: TERMS > 0 ? worth : change },
  });
  const plan = { volume: params.volumeFraction * problem.roomVolume, sharpest: params.projection ? SHARPEST : 1 };
  const control = (kernel: string, bind: Pass['bind']): Pass => ({
    label: 'update',
    kernel,
    over: 1,
    heavy: true,
    shaders: [controlShader],
    bind: { ...bind, plan, course, volume: analysis.sums },
  });
  const { fractions, moduli, relaxations, responses } = analysis;

  return optimise(context, analysis, {
    design,
    next,
    scores,
    isGrey: true,
    realise: (from) => [
      filter(from, sums),
      material('realiseCell', { scores, fractions, moduli, relaxations }, from === next),
    ],
    improve: (isDone) => [
      material('findGain', { responses, gains: rawGains }, true),
      filter(rawGains, gains, 2),
      ...mirror({ grid: layout.elements, buffer: gains }, params.symmetry, 2),
      ...reduce(scope, { label: 'update', terms: criteria(0), over, result: worth }),
      control('aim', { worth, goal }),
      ...searchThreshold(scope, { threshold: level, volume: goal, trial: [], terms: criteria(1), over }),
      ...reduce(scope, { label: 'update', terms: criteria(2), over, result: change, operation: 'max' }),
      control('judge', { change, isDone }),
    ],
    save: async () =>
      new Saved(
        { ...COURSE.unpack(await course.read()), level: await readThreshold(level) },
        { design: await design.readFloats(over), next: await next.readFloats(over) },
      ),
  });
}
