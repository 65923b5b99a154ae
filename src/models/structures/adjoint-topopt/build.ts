import { createProgress } from '../../../../gpu/core/progress.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { assertSolved, solvedApart } from '../analysis/solve.ts';
import { bucklingOf, examineBuckling } from '../buckling/modes.ts';
import { bucklingResponse } from '../buckling/response.ts';
import { Edge } from '../design/level-set-design.ts';
import { isSeeded } from '../design/seeding.ts';
import { type Pursuit, pursue } from '../optimisation/constrained.ts';
import { Goals } from '../optimisation/formulation.ts';
import { type AsymptoteRule, movingAsymptotes } from '../optimisation/mma.ts';
import { problemOf } from '../problem/problem.ts';
import type { Examiner } from '../view/black-and-white.ts';
import { observeBuckling } from '../view/mode-view.ts';
import { observe } from '../view/present.ts';
import type { AdjointParams } from './model.ts';
import { normResponse, type Stresses, stressMeter } from './p-norm.ts';
import { shapeOf } from './spline-velocity.ts';

/** In cells: the room round the mesh, and how far the design may be beyond its own, so that it has an edge there to move. */
export const MARGIN = [3, 3];
export const SLACK = 0.4;
const RULE: AsymptoteRule = { reaches: [0.1, 2], greatestMultiplier: 10, longest: 0.2, approach: 0.5, convexity: 1e-3 };
/** Of the room to move, for an asymptote at 0.5. */
const FIRST_REACH = 1.25;
const STEPS_PER_REDISTANCING = 5;
const DRIFT_GAIN = 0.1;
const MOST_DRIFT = 0.03;
/** The rho of the limits' aggregate, and that of the modes, whose eigenvalues are measured in the one allowed. */
const LIMITS_RHO = 100;
const MODES_RHO = 125;
/** Without a limit on the stress, its norm may be this many times that of the solid part. */
const USUAL_STRESS = 1.25;

/** After Deng and Saitou. The smoothed step, the relaxation, the update and the guards are not in the paper. */
export async function build(context: BuildContext<AdjointParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed } = context;
  const exact = resumed ? saved : undefined;
  const problem = await problemOf(context);
  const { scale, lacks } = problem;
  const solving = createProgress(scope);
  const analysis = new Analysis(scope, problem, params, solving, saved);
  const edge = await Edge.create(context, problem, MARGIN, SLACK);
  await edge.start(context, isSeeded(context));

  const relaxed = scope.buffer('relaxed shares', analysis.fractions.bytes);
  const yields = params.limits !== 'buckling';
  const buckles = params.limits !== 'stress';
  const [meter, stress, buckling, statics, responding, confining] = await Promise.all([
    stressMeter(scope, analysis, relaxed, params),
    yields ? normResponse(scope, analysis, relaxed, params, saved) : undefined,
    buckles ? bucklingOf(scope, analysis, analysis.fractions, params, saved) : undefined,
    scope.compile(analysis.solve),
    scope.compile(analysis.respond),
    scope.compile(edge.confine),
  ]);
  const response = buckling && (await bucklingResponse(scope, analysis, buckling, params.bucklingModes, saved));
  const goals = new Goals(scope, analysis, { stress: stress?.partials, buckling: response?.partials });
  const shape = await shapeOf(context, analysis, edge, goals, relaxed);
  const asymptotes = await movingAsymptotes(scope, shape.coefficients, shape.slopes, shape.count, RULE, exact);

  const solid = await solidOf(context, analysis, exact);
  const limits = {
    compliance: params.complianceLimit * solid.solidCompliance,
    ...(yields && { stress: params.stressLimit / scale.stress || USUAL_STRESS * solid.solidNorm }),
    ...(buckling && { buckling: buckling.invert(params.leastFactor) }),
  };
  let stresses: Stresses = { peak: 0, norm: 0 };
  // Smoothing and redistancing work against each update. What they have lately cost is aimed off.
  let drift = exact?.value('drift') ?? 0;
  let showMode = async (): Promise<void> => {};
  const pursuit: Pursuit = {
    design: edge.levelSet,
    state: {
      ...analysis.guesses(false),
      ...stress?.guesses,
      ...buckling?.state,
      ...response?.guesses,
      ...asymptotes.state,
    },
    values: async () => ({ ...solid, drift, solverSteps: await analysis.solverSteps() }),
    settling: { tolerance: 1e-4, steps: 10 },
    remedy: 'Loosen that limit, spread the loads, or give the part more room.',
    async solve() {
      await shape.realise.queue();
      await statics.queue();
      await assertSolved(solving);
      await buckling?.solve();
    },
    async assess() {
      await shape.realise.queue();
      await responding.queue();
      await showMode();
      stresses = await meter();
      const amounts = {
        volume: await analysis.volumeFraction(),
        compliance: await analysis.compliance(),
        stress: stresses.norm,
        buckling: lacks ? 0 : await response?.assess(Number(limits.buckling), MODES_RHO),
      };
      return goals.judge(amounts, 'volume', 1, limits, LIMITS_RHO);
    },
    async update(age) {
      await stress?.derive(stresses);
      await response?.derive();
      await assertSolved(solving);
      await shape.findSlopes.queue();
      if (goals.excess < MOST_DRIFT) drift = Math.min(MOST_DRIFT, Math.max(0, drift + DRIFT_GAIN * goals.excess));
      await asymptotes.update(goals.excess + drift, age < 2 ? FIRST_REACH : 0);
      await shape.move.queue();
      if ((age + 1) % STEPS_PER_REDISTANCING === 0) await shape.redistance.queue();
      await confining.queue();
    },
  };
  if (exact) {
    analysis.recall(exact.value('solverSteps'));
    await shape.realise.queue();
    await scope.run(analysis.stiffness.update);
  } else if (!lacks) await pursuit.solve(0, false);

  const inUnits = ({ peak, norm }: Stresses): Record<string, number> => ({
    peakStress: scale.stress * peak,
    pNorm: scale.stress * norm,
  });
  const examine: Examiner = async (own, part) => {
    const roots = own.buffer('relaxed shares', (await part.fractions.readFloats(problem.room.length)).map(Math.sqrt));
    return {
      ...inUnits(await (await stressMeter(own, part, roots, params))()),
      ...(buckles && (await examineBuckling(params)(own, part))),
    };
  };
  return pursue(context, pursuit, { age: 0, lacks, isResumed: resumed }, async () => {
    const design = { scores: edge.scores.buffer, levelScores: edge.scores, isGrey: false, examine };
    const view = buckling && (await observeBuckling(context, analysis, buckling, design));
    showMode = view?.showMode ?? showMode;
    const seen = view?.seen ?? (await observe(context, analysis, design));
    return { ...seen, measure: async () => ({ ...(await seen.measure()), ...(!lacks && inUnits(stresses)) }) };
  });
}

/** The compliance and the stress norm of the room filled with material, in the solver's units. */
async function solidOf(
  { scope, params }: BuildContext<AdjointParams>,
  { problem }: Analysis,
  exact: BuildContext<unknown>['saved'],
): Promise<{ solidCompliance: number; solidNorm: number }> {
  const known = (name: string): number => exact?.value(name, (value) => value > 0) ?? 1;
  if (exact || problem.lacks) return { solidCompliance: known('solidCompliance'), solidNorm: known('solidNorm') };
  return solvedApart(scope.gpu, problem, params, problem.room, async (own, part) => {
    const meter = await stressMeter(own, part, own.buffer('relaxed shares', problem.room.map(Math.sqrt)), params);
    return { solidCompliance: await part.compliance(), solidNorm: (await meter()).norm };
  });
}
