import { createProgress } from '../../../../gpu/core/progress.ts';
import { valueAtStep } from '../../../scene/parameter.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { assertSolved, solidComplianceOf } from '../analysis/solve.ts';
import { bucklingOf, examineBuckling } from '../buckling/modes.ts';
import { bucklingResponse } from '../buckling/response.ts';
import { NO_BUCKLING } from '../declaration/buckling.ts';
import { startingDensities } from '../design/densities.ts';
import { pursue } from '../optimisation/constrained.ts';
import { type Amounts, Goals, type Quantity } from '../optimisation/formulation.ts';
import { mirror } from '../optimisation/gpu-optimiser.ts';
import { type AsymptoteRule, movingAsymptotes } from '../optimisation/mma.ts';
import { lackOfVolume, problemOf } from '../problem/problem.ts';
import { observeBuckling } from '../view/mode-view.ts';
import { lawAt, materialOf } from './material.ts';
import type { BucklingTopoptParams } from './model.ts';

/** What each problem lowers, and what it limits. Snapshots have their order. */
export const PROBLEMS = {
  stiffest: ['compliance', 'volume'],
  lightest: ['volume', 'compliance'],
  stablest: ['buckling', 'volume', 'compliance'],
  lightestStable: ['volume', 'compliance', 'buckling'],
} satisfies Record<string, [Quantity, ...Quantity[]]>;

const RULE: AsymptoteRule = {
  range: [0, 1],
  reaches: [1e-5, 10],
  greatestMultiplier: 1e6,
  longest: 0.1,
  approach: 0.9,
  convexity: 0,
};

/** After Ferrari, Sigmund and Guest (2021). A change of problem starts a new stage from the design as it is. */
export async function build(context: BuildContext<BucklingTopoptParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed } = context;
  const [objective, ...limited]: Quantity[] = PROBLEMS[params.problem];
  const followsModes = [objective, ...limited].includes('buckling');
  const problemNumber = Object.keys(PROBLEMS).indexOf(params.problem);
  const stage = saved?.value('problem') === problemNumber ? saved : undefined;
  const age = stage?.value('age', (value) => value >= 0) ?? 0;
  const exact = resumed ? stage : undefined;

  const problem = await problemOf(context);
  const solving = createProgress(scope);
  const analysis = new Analysis(scope, problem, params, solving, saved);
  const design = scope.buffer(
    'densities',
    await startingDensities(context, problem, objective === 'volume' ? 1 : params.volumeFraction),
  );
  if (!resumed) await scope.run(mirror({ grid: problem.layout.elements, buffer: design }, params.symmetry));
  const [buckling, statics, responding] = await Promise.all([
    bucklingOf(scope, analysis, analysis.relaxations, params, followsModes || exact ? saved : undefined),
    scope.compile(analysis.solve),
    scope.compile(analysis.respond),
  ]);
  const response = followsModes
    ? await bucklingResponse(scope, analysis, buckling, params.bucklingModes, saved)
    : undefined;
  const goals = new Goals(scope, analysis, { buckling: response?.partials });
  const material = await materialOf(scope, analysis, goals, design, params);
  const asymptotes = await movingAsymptotes(scope, design, material.slopes, problem.room.length, RULE, exact);

  const solve = async (at: number, isLast: boolean): Promise<void> => {
    await material.realise(at);
    await statics.queue();
    await assertSolved(solving);
    if (followsModes || isLast) await buckling.solve();
  };
  let lacks = problem.lacks ?? (limited.includes('volume') ? lackOfVolume(problem, params.volumeFraction) : undefined);

  // The stage's first design gives the units. Its compliance is kept over that of the solid part, so it follows the loads.
  const positive = (value: number): boolean => value > 0;
  const values = {
    problem: problemNumber,
    editedAt: exact?.value('editedAt') ?? age,
    solid: exact?.value('solid', positive) ?? (lacks ? 1 : await solidComplianceOf(scope.gpu, problem, params)),
    firstCompliance: stage?.value('firstCompliance', positive) ?? 1,
    firstEigenvalue: exact?.value('firstEigenvalue', positive) ?? 1,
  };
  if (exact) {
    analysis.recall(exact.value('solverSteps'));
    await material.realise(age);
    await scope.run(analysis.stiffness.update);
  } else if (!lacks) {
    await solve(age, false);
    await responding.queue();
    if (!stage && objective !== 'volume') values.firstCompliance = (await analysis.compliance()) / values.solid;
    const [first] = await buckling.modes();
    if (first?.isReal) values.firstEigenvalue = first.value;
    else if (objective === 'buckling') lacks = `shapes: ${NO_BUCKLING} Reverse a load, or choose another problem.`;
  }
  const firstCompliance = values.firstCompliance * values.solid;
  const bounds = {
    volume: params.volumeFraction,
    compliance: params.complianceLimit * firstCompliance,
    buckling: buckling.invert(params.leastFactor),
  };
  const limits: Amounts = Object.fromEntries(
    Object.entries(bounds).filter(([name]) => limited.includes(name as Quantity)),
  );
  const units: Amounts = {
    volume: 1,
    compliance: firstCompliance,
    buckling: limits.buckling ?? values.firstEigenvalue,
  };
  const changesAt = (at: number): boolean => `${lawAt(params, at)}` !== `${lawAt(params, at - 1)}`;

  let showMode = async (): Promise<void> => {};
  return pursue(
    context,
    {
      design,
      state: { ...analysis.guesses(false), ...buckling.state, ...response?.guesses, ...asymptotes.state },
      values: async () => ({ ...values, solverSteps: await analysis.solverSteps() }),
      solve,
      changesAt,
      remedy: 'Loosen that limit, allow more iterations, or give the part more room.',
      async assess(at) {
        await material.realise(at);
        await responding.queue();
        await showMode();
        const rho = valueAtStep(params.aggregation, at);
        const amounts = {
          volume: await analysis.volumeFraction(),
          compliance: await analysis.compliance(),
          buckling: lacks ? 0 : await response?.assess(Number(units.buckling), rho),
        };
        return goals.judge(amounts, objective, Number(units[objective]), limits, rho);
      },
      async update(at) {
        await response?.derive();
        await assertSolved(solving);
        await material.findSlopes();
        const isFresh = at < values.editedAt + 2 || changesAt(at);
        await asymptotes.update(goals.excess, isFresh ? 0.5 / (1 + lawAt(params, at)[0]) : 0);
      },
    },
    { age, lacks, isResumed: exact !== undefined },
    async () => {
      const view = await observeBuckling(context, analysis, buckling, {
        scores: material.scores,
        isGrey: true,
        examine: examineBuckling(params),
      });
      showMode = view.showMode;
      return view.seen;
    },
  );
}
