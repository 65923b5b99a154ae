import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import { isSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { RunError } from '../../../messages/errors.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { hostStep } from '../../core/host-step.ts';
import type { BuildContext } from '../../core/run.ts';
import { NOT_SOLVED } from '../analysis/solve.ts';
import { readAll } from '../analysis/warm-starts.ts';
import { Edge } from '../design/level-set-design.ts';
import { observe } from '../view/present.ts';
import { immersedProblemOf } from './conditions.ts';
import type { BoundaryParams } from './model.ts';
import { rulesOf } from './rules.ts';
import { ImmersedSolution } from './solution.ts';

/** The removal rate rises by the first of these until a limit is broken. It then rises and falls by the second. */
const BOLD_RAISE = 0.025;
const RAISE = 0.01;
/** After a cut or a change of rate there is neither for so many steps. */
const QUIET_STEPS = 3;
/** A step that removes less than this share of the weight has settled. The run ends after so many with no gain. */
const SETTLED = 0.002;
const PATIENCE = 40;

/** At least six cells, and more if that makes the transforms quick. */
export function marginOf(cells: readonly number[]): number[] {
  return cells.map(
    (count) =>
      Array.from({ length: 8 + count / 4 }, (_, more) => 6 + more).find((margin) => isSmooth(count + 2 * margin)) ?? 6,
  );
}

/** After Sethian and Wiegmann (2000). A design that breaks a limit is never taken, and the run ends on the lightest. */
export async function build(context: BuildContext<BoundaryParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed } = context;
  const problem = await immersedProblemOf(context);
  const solving = createProgress(scope);
  const edge = await Edge.create(context, problem, marginOf(problem.layout.elements.cells), 0);
  const solution = new ImmersedSolution(scope, problem, params, edge, solving);
  const design = edge.levelSet;
  const last = scope.buffer('last design', design.bytes);
  const best = scope.buffer('best design', design.bytes);
  const [rules, statics, keepingLast, takingLast, keepingBest, takingBest] = await Promise.all([
    rulesOf(context, problem, edge, solution.stresses),
    scope.compile(solution.solve),
    ...[
      [design, last],
      [last, design],
      [design, best],
      [best, design],
    ].map(([from, to]) => scope.compile([copy('keep', from, to)])),
  ]);
  const solve = async (): Promise<boolean> => {
    await statics.queue();
    const { header, capacity } = solution.crossings.list;
    return (await hasSolved(solving)) && (await header.readIntegers(4))[3] < capacity;
  };
  const firstOf = async (from: BuildContext<unknown>): Promise<void> => {
    await edge.start(from, false);
    if (problem.lacks) return;
    if (!from.resumed && !(await rules.tidy()))
      throw new RunError(
        'A load is cut off from the supports. Fill the hole that does it, or start from a design that joins them.',
      );
    if (!(await solve())) throw new RunError(NOT_SOLVED);
  };

  // The limit and the rate are in terms of the design as it is drawn, whatever has become of it since.
  const exact = resumed ? saved : undefined;
  if (!exact) await firstOf({ ...context, saved: undefined, drawing: context.drawn });
  const fresh = {
    firstCompliance: await solution.compliance(),
    firstPeak: (await solution.peaks.readFloats(1))[0],
    rate: params.removalRate,
    raise: BOLD_RAISE,
    steps: 0,
    quietUntil: 0,
    gainedAt: 0,
    lightest: 2,
    isDone: 0,
  };
  const course = exact
    ? (Object.fromEntries(
        Object.keys(fresh).map((name) => [name, exact.value(name, (value) => value > -1)]),
      ) as typeof fresh)
    : fresh;
  if (saved) await firstOf(context);
  const isWithinLimits = async (): Promise<boolean> => {
    const [compliance, [peak]] = await Promise.all([solution.compliance(), solution.peaks.readFloats(1)]);
    const bears = params.stressLimit === 0 || peak * problem.scale.stress <= params.stressLimit;
    return bears && compliance > 0 && compliance <= params.complianceLimit * course.firstCompliance;
  };
  const keepIfLightest = async (): Promise<void> => {
    const weight = await solution.volumeFraction();
    if (weight >= course.lightest) return;
    Object.assign(course, { lightest: weight, gainedAt: course.steps });
    await keepingBest.queue();
  };
  let isFeasible = problem.lacks !== undefined || (await isWithinLimits());
  if (exact) best.write(exact.floats('best', best.bytes / 4));
  else if (isFeasible) await keepIfLightest();
  const changeRate = (by: number): void =>
    void Object.assign(course, { rate: Math.max(0, course.rate + by), quietUntil: course.steps + QUIET_STEPS });

  const stepping = hostStep(context, course.isDone > 0, async () => {
    if (params.removalRate === 0 && isFeasible) return true;
    if (course.lightest > 1.5 && (course.rate < RAISE / 2 || course.steps >= 5 * PATIENCE))
      throw new RunError(
        'No design has met the limits, so there is no result. Loosen them, or give the part more room.',
      );
    const before = await solution.volumeFraction();
    const isQuiet = course.steps < course.quietUntil;
    course.steps++;
    await keepingLast.queue();
    const hasCut = await rules.change(course.rate * course.firstPeak, course.firstPeak, !isQuiet && isFeasible);
    const isSound = (await rules.tidy()) && (await solve());
    const isWithin = isSound && (await isWithinLimits());
    if (isWithin) {
      isFeasible = true;
      await keepIfLightest();
      if (hasCut) changeRate(0);
      else if (!isQuiet && params.raiseRate && before - (await solution.volumeFraction()) < SETTLED * before)
        changeRate(course.raise);
    } else if (isFeasible || !isSound) {
      await takingLast.queue();
      await solve();
      course.raise = RAISE;
      changeRate(-RAISE);
    } else if (!isQuiet) changeRate(-RAISE);
    const isSpent =
      course.rate < 0.99 * RAISE || course.steps - course.gainedAt >= PATIENCE || course.steps >= params.iterations;
    if (!isSpent || !isFeasible) return false;
    await takingBest.queue();
    await solve();
    course.isDone = 1;
    return true;
  });

  const { solvePart: _, ...seen } = await observe(context, solution, {
    scores: edge.scores.buffer,
    levelScores: edge.scores,
    isGrey: false,
  });
  const message =
    'This design breaks its limits, and is no result. FlatRun on: it grows until it meets them, if it can.';
  return {
    ...seen,
    ...stepping,
    lacks: problem.lacks,
    async measure() {
      const measures = await seen.measure();
      return problem.lacks
        ? measures
        : {
            ...measures,
            complianceRatio: (await solution.compliance()) / course.firstCompliance,
            removalRate: course.rate,
          };
    },
    warnings: async () => (isFeasible ? [] : [{ message }]),
    save: async () => new Saved({ ...course }, await readAll({ design, best })),
  };
}
