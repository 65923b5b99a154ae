import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import { RunError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { NumberParameter } from '../../../scene/parameter.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { hostStep } from '../../core/host-step.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Measure } from '../../core/model.ts';
import type { BuildContext } from '../../core/run.ts';
import { readAll } from '../analysis/warm-starts.ts';

/** How a design stands. */
export interface Standing {
  readonly objective: number;
  /** The share by which it is over the limit that it breaks most, or is nearest to, and that limit's name. */
  readonly excess: number;
  readonly limit: string;
}

/** A way to lower something under limits. A design's age is the number of updates that it has had. */
export interface Pursuit {
  readonly design: DeviceBuffer;
  /** All else that an update or a solve changes, by the names under which it is saved. */
  readonly state: Record<string, DeviceBuffer>;
  /** Numbers to save. */
  values(): Promise<Record<string, number>>;
  /** Changes the design, which has been assessed. */
  update(age: number): Promise<void>;
  /** Solves the design. This and `update` may throw a `RunError`. */
  solve(age: number, isLast: boolean): Promise<void>;
  /** Finds all that follows from the design and the state, and changes neither. */
  assess(age: number): Promise<Standing>;
  /** Whether the problem itself changes at this age, so that earlier designs cannot be compared. */
  changesAt?(age: number): boolean;
  /** The run ends when the objective of designs within the limits has changed by less than this share, so many times in a row. */
  readonly settling?: { readonly tolerance: number; readonly steps: number };
  /** What to do about limits that cannot be met. */
  readonly remedy: string;
}

export const ITERATIONS: NumberParameter = {
  type: 'number',
  label: 'Iterations',
  default: 300,
  atLeast: 1,
  below: 1e6,
  whole: true,
  advanced: true,
  help: 'The most steps that the run takes, from its start or its latest edit. It ends on its best design within the limits.',
};

export const EXCESS: Measure = {
  label: 'Excess',
  unit: '%',
  help: 'How far the design is over the limit that it breaks most. It is 0 within the limits.',
};

/** A run that has no design within the limits goes on for so many more steps. It gives up after as many without gain. */
const PATIENCE = 60;
/** A warning stays for so many steps, or it would flicker. */
const WARNED_STEPS = 10;

/**
 * Runs a pursuit from a design of some age, which has been solved. A step that fails is taken back. The best design within the limits is kept,
 * and the run ends on it. If there is none, the run fails. `look` is called once the first design has been assessed.
 */
export async function pursue(
  context: BuildContext<{ iterations: number }>,
  pursuit: Pursuit,
  start: { readonly age: number; readonly lacks?: string; readonly isResumed: boolean },
  look: () => Promise<Omit<FlatRun, 'step' | 'save'>>,
): Promise<FlatRun> {
  const { scope, params, saved } = context;
  const { design, state, settling } = pursuit;
  const fresh = {
    age: start.age,
    steps: 0,
    calmSteps: 0,
    best: -1,
    leastExcess: 1e30,
    gainedAt: 0,
    brokeAt: -WARNED_STEPS,
    isDone: 0,
  };
  let course = fresh;
  const best = scope.buffer('best design', design.bytes);
  if (start.isResumed && saved) {
    course = Object.fromEntries(Object.keys(fresh).map((name) => [name, saved.value(name)])) as typeof fresh;
    best.write(saved.floats('best', best.bytes / 4));
  }
  const twins = [design, ...Object.values(state)].map((buffer) => [
    buffer,
    scope.buffer('last good state', buffer.bytes),
  ]);
  const [backingUp, goingBack, keepingBest, takingBest] = await Promise.all(
    [twins, twins.map(([buffer, twin]) => [twin, buffer]), [[design, best]], [[best, design]]].map((pairs) =>
      scope.compile(pairs.map(([from, to]) => copy('keep', from, to))),
    ),
  );

  let standing = await pursuit.assess(course.age);
  const record = async (): Promise<void> => {
    const { objective, excess } = standing;
    if (excess > 0) course.brokeAt = course.steps;
    if (excess < 0.99 * course.leastExcess)
      Object.assign(course, { leastExcess: Math.max(0, excess), gainedAt: course.steps });
    if (!(excess <= 0 && (course.best < 0 || objective <= course.best))) return;
    course.best = objective;
    await keepingBest.queue();
  };
  if (!start.isResumed && !start.lacks) await record();

  const advance = async (): Promise<void> => {
    await pursuit.update(course.age);
    course = { ...course, age: course.age + 1, steps: course.steps + 1 };
    if (pursuit.changesAt?.(course.age)) Object.assign(course, { best: -1, leastExcess: fresh.leastExcess });
    await pursuit.solve(course.age, false);
    const before = standing.objective;
    standing = await pursuit.assess(course.age);
    const isCalm =
      settling && standing.excess <= 0 && Math.abs(standing.objective - before) < settling.tolerance * before;
    course.calmSteps = isCalm ? course.calmSteps + 1 : 0;
    await record();
    if (course.best < 0 || (course.steps < params.iterations && course.calmSteps !== settling?.steps)) return;
    await takingBest.queue();
    await pursuit.solve(course.age, true);
    standing = await pursuit.assess(course.age);
    course.isDone = 1;
  };
  const breach = (): string => `over its ${standing.limit} limit by ${rounded(100 * standing.excess, 2)}%`;
  const stepping = hostStep(context, course.isDone > 0, async () => {
    if (course.best < 0 && course.steps >= Math.min(params.iterations, course.gainedAt) + PATIENCE)
      throw new RunError(
        `No design has met the limits, so there is no result: the last is ${breach()}. ${pursuit.remedy}`,
      );
    const before = course;
    await backingUp.queue();
    try {
      await advance();
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      course = before;
      await goingBack.queue();
      standing = await pursuit.assess(course.age);
      throw new RunError(`${error.message} The last good design is kept.`);
    }
    return course.isDone > 0;
  });

  const seen = await look();
  const caution = (): Warning[] => {
    if (course.isDone || course.steps - course.brokeAt >= WARNED_STEPS) return [];
    const now =
      standing.excess > 0
        ? `This design is ${breach()}, and is no result.`
        : 'This design is within its limits, but recent ones were not.';
    return [{ message: `${now} Let the run end: it goes back to the best design that meets them.` }];
  };
  return {
    ...seen,
    ...stepping,
    lacks: start.lacks,
    // The best design was within the limits when it was found, and solving it again changes only the last digits.
    measure: async () => ({
      ...(await seen.measure()),
      ...(!start.lacks && { excess: course.isDone ? 0 : 100 * Math.max(0, standing.excess) }),
    }),
    warnings: async () => [...caution(), ...((await seen.warnings?.()) ?? [])],
    save: async () => new Saved({ ...course, ...(await pursuit.values()) }, await readAll({ design, best, ...state })),
  };
}
