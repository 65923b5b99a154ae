import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import { RunError } from '../../../messages/errors.ts';
import { type Descent, descentOf, type Settings, type Verdict } from './descent.ts';

export interface SearchSettings extends Settings {
  readonly iterations: number;
  readonly restarts: number;
  /** With 0 the shifts divide the depth of the first result evenly. */
  readonly restartShift: number;
}

/** Where a search is. Each finished attempt has its level set and its cost, which is -1 if it came to nothing. */
export interface Course {
  steps: number;
  stride: number;
  readonly results: { readonly levelSet: Float32Array; readonly cost: number }[];
}

export interface Search extends Pick<Descent, 'fields' | 'slopes'> {
  verdict(): Verdict;
  /** Takes one step, and says whether that was the last. After it the front is the best result. */
  step(): Promise<boolean>;
}

/** In cells. A stride halves when the cost rises, and otherwise grows by a fifth. */
const SHORTEST = 0.02;
export const LONGEST = 0.5;
export const MOST_RESTARTS = 16;

const FLAWS = {
  vanished:
    'The guess has vanished, and without a conductor the current has nowhere to go. Draw one, or lower smoothing.',
  strip: 'The guess has reached the strip of readings. Keep it nearer the middle, or narrow the strip.',
  solver: 'The solver did not converge. Raise solverLimit, or use more cells.',
};

/** Descends from a front, and then again from that result, shrunk by more and more. */
export async function searchOf(
  scope: Scope,
  front: Front,
  readings: DeviceBuffer,
  settings: SearchSettings,
  course: Course,
): Promise<Search> {
  const { grid, buffer: levelSet } = front.levelSet;
  const count = product(grid.cells);
  const last = createField(scope, 'last guess', grid).buffer;
  const [descent, keeping, undoing] = await Promise.all([
    descentOf(scope, front, readings, settings),
    scope.compile([copy('keep', levelSet, last)]),
    scope.compile([copy('keep', last, levelSet), ...front.band.find(levelSet)]),
  ]);
  const continuing = farDistance(scope, grid, levelSet, last);
  let verdict = await descent.judge();
  const startFrom = async (values: Float32Array): Promise<void> => {
    levelSet.write(values);
    await scope.run(front.redistance);
    verdict = await descent.judge();
  };
  const shrunk = async (attempt: number): Promise<Float32Array> => {
    levelSet.write(course.results[0].levelSet);
    await scope.run([...front.redistance, ...continuing]);
    const distances = await last.readFloats(count);
    const depth = distances.reduce((deepest, distance) => Math.max(deepest, -distance), 0);
    const shift = attempt * (settings.restartShift / grid.spacing[0] || depth / (settings.restarts + 1));
    return distances.map((distance) => Math.max(-BAND_WIDTH, Math.min(distance + shift, BAND_WIDTH)));
  };
  const endAttempt = async (): Promise<boolean> => {
    const { results } = course;
    do {
      results.push({ levelSet: await levelSet.readFloats(count), cost: verdict.flaw ? -1 : verdict.cost });
      if (results.length > settings.restarts) {
        const best = results.reduce((a, b) => (b.cost >= 0 && b.cost < a.cost ? b : a));
        if (best !== results.at(-1)) await startFrom(best.levelSet);
        return true;
      }
      await startFrom(await shrunk(results.length));
    } while (verdict.flaw);
    Object.assign(course, { steps: 0, stride: LONGEST });
    return false;
  };
  return {
    fields: descent.fields,
    slopes: descent.slopes,
    verdict: () => verdict,
    async step() {
      if (verdict.flaw) throw new RunError(FLAWS[verdict.flaw]);
      const before = verdict.cost;
      await keeping.queue();
      await descent.move(course.stride);
      verdict = await descent.judge();
      const { flaw, cost } = verdict;
      if (flaw) {
        await undoing.queue();
        verdict = await descent.judge();
        if (course.results.length === 0) throw new RunError(FLAWS[flaw]);
      }
      course.stride = cost > before ? Math.max(SHORTEST, course.stride / 2) : Math.min(LONGEST, 1.2 * course.stride);
      return (++course.steps >= settings.iterations || flaw !== undefined) && endAttempt();
    },
  };
}
