import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import { RunError } from '../../../messages/errors.ts';
import { type Descent, type DescentSettings, type Evaluation, type Failure, planDescent } from './descent.ts';

export interface SearchSettings extends DescentSettings {
  /** The number of steps in each attempt. */
  readonly iterations: number;
  readonly restarts: number;
  /** Each restart shrinks the first result by this much more. With 0, the shifts divide its inradius evenly. */
  readonly restartShift: number;
}

/** The end of one descent. Its cost is `FAILED` if it came to nothing. */
export interface Attempt {
  readonly levelSet: Float32Array;
  readonly cost: number;
}

export interface SearchHistory {
  /** The number of steps that the present attempt has taken. */
  steps: number;
  /** The fastest point of the front will move by this many cells in the next step. */
  stepLength: number;
  readonly attempts: Attempt[];
}

/** The programs and the buffer with which a search takes back a step, or finds distances beyond the band. */
interface Workspace {
  readonly buffer: DeviceBuffer;
  readonly saveFront: Program;
  readonly restoreFront: Program;
  readonly findDistances: readonly Pass[];
}

/** A step's length is in cells. It is halved after the cost has risen, and otherwise grows by a fifth, within these. */
const MIN_STEP_LENGTH = 0.02;
export const MAX_STEP_LENGTH = 0.5;
export const MAX_RESTARTS = 16;
const FAILED = -1;

const FAILURE_MESSAGES: Record<Failure, string> = {
  vanished:
    'The guess has vanished, and without a conductor the current has nowhere to go. Draw one, or lower smoothing.',
  reachedStrip: 'The guess has reached the strip of readings. Keep it nearer the middle, or narrow the strip.',
  unsolved: 'The solver did not converge. Raise solverLimit, or use more cells.',
};

export function emptyHistory(): SearchHistory {
  return { steps: 0, stepLength: MAX_STEP_LENGTH, attempts: [] };
}

/**
 * Steepest descent with restarts (Ito, Kunisch and Li, 2001). A descent from a large guess may end on one envelope round
 * several conductors. So each further attempt starts from that first result, shrunk by more and more, which may split it.
 */
export class Search {
  private constructor(
    private readonly scope: Scope,
    private readonly front: Front,
    private readonly settings: SearchSettings,
    private readonly workspace: Workspace,
    readonly history: SearchHistory,
    readonly descent: Descent,
    /** The evaluation of the front as it is now. */
    public evaluation: Evaluation,
  ) {}

  static async create(
    scope: Scope,
    front: Front,
    readings: DeviceBuffer,
    settings: SearchSettings,
    history = emptyHistory(),
  ): Promise<Search> {
    const { grid, buffer: levelSet } = front.levelSet;
    const buffer = scope.buffer('last guess', 4 * product(grid.cells));
    const [descent, saveFront, restoreFront] = await Promise.all([
      planDescent(scope, front, readings, settings),
      scope.compile([copy('keep', levelSet, buffer)]),
      scope.compile([copy('keep', buffer, levelSet), ...front.band.find(levelSet)]),
    ]);
    const workspace = { buffer, saveFront, restoreFront, findDistances: farDistance(scope, grid, levelSet, buffer) };
    return new Search(scope, front, settings, workspace, history, descent, await descent.evaluate());
  }

  get isFinished(): boolean {
    return this.history.attempts.length > this.settings.restarts;
  }

  /** Takes one step, and tells whether that was the last. After the last, the front is the attempt that costs least. */
  async step(): Promise<boolean> {
    const { descent, history, workspace } = this;
    const before = this.evaluation;
    if (before.failure) throw new RunError(FAILURE_MESSAGES[before.failure]);
    await workspace.saveFront.queue();
    await descent.move(history.stepLength);
    const after = await descent.evaluate();
    this.evaluation = after;

    // A step that fails is taken back. That is an error in the first attempt, but only the end of a later one.
    if (after.failure) {
      await workspace.restoreFront.queue();
      this.evaluation = await descent.evaluate();
      if (history.attempts.length === 0) throw new RunError(FAILURE_MESSAGES[after.failure]);
    }
    history.stepLength =
      after.cost > before.cost
        ? Math.max(MIN_STEP_LENGTH, history.stepLength / 2)
        : Math.min(MAX_STEP_LENGTH, 1.2 * history.stepLength);
    history.steps++;
    if (history.steps >= this.settings.iterations || after.failure) await this.endAttempt();
    return this.isFinished;
  }

  /** Records the attempt, and goes on to the next that can be evaluated, or else back to the best. */
  private async endAttempt(): Promise<void> {
    const { history } = this;
    const { attempts } = history;
    const { grid, buffer } = this.front.levelSet;
    do {
      const levelSet = await buffer.readFloats(product(grid.cells));
      attempts.push({ levelSet, cost: this.evaluation.failure ? FAILED : this.evaluation.cost });
      if (this.isFinished) {
        const best = attempts.reduce((soFar, each) => (each.cost >= 0 && each.cost < soFar.cost ? each : soFar));
        if (best !== attempts.at(-1)) await this.startFrom(best.levelSet);
        return;
      }
      await this.startFrom(await this.shrunkFirstResult(attempts.length));
    } while (this.evaluation.failure);
    history.steps = 0;
    history.stepLength = MAX_STEP_LENGTH;
  }

  private async startFrom(levelSet: Float32Array): Promise<void> {
    this.front.levelSet.buffer.write(levelSet);
    await this.scope.run(this.front.redistance);
    this.evaluation = await this.descent.evaluate();
  }

  /** Gives the signed distance to the first result, in cells, plus so many shifts. */
  private async shrunkFirstResult(shiftCount: number): Promise<Float32Array> {
    const { front, settings, workspace } = this;
    const { grid, buffer } = front.levelSet;
    buffer.write(this.history.attempts[0].levelSet);
    await this.scope.run([...front.redistance, ...workspace.findDistances]);
    const distances = await workspace.buffer.readFloats(product(grid.cells));
    const depth = distances.reduce((deepest, distance) => Math.max(deepest, -distance), 0);
    const shift = shiftCount * (settings.restartShift / grid.spacing[0] || depth / (settings.restarts + 1));
    return distances.map((distance) => Math.max(-BAND_WIDTH, Math.min(distance + shift, BAND_WIDTH)));
  }
}
