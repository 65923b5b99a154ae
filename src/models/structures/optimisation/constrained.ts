import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Measuring, Readings, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import type { CpuOptimiser } from './cpu-optimiser.ts';
import { declareHistory, type History } from './history.ts';

/** The objective and the constraints of one design. */
export interface Evaluation {
  readonly objective: number;
  /** This is the largest of value / bound - 1 over the constraints. A feasible design has none above 0. */
  readonly violation: number;
  /** This names the constraint with that violation. */
  readonly constraint: string;
}

/**
 * A gradient method that minimises an objective under inequality constraints. Each iteration calls `update`, `solve` and
 * `evaluate`, and tells them how many updates the design has had. The first two may throw a `RunError`.
 */
export interface GradientMethod {
  readonly design: DeviceBuffer;
  /** These are all the other buffers that an update or a solve changes. */
  readonly warmStarts: readonly DeviceBuffer[];
  /** Finds the sensitivities of the design that was last evaluated, and changes it. */
  update(iteration: number): Promise<void>;
  /** Solves the design. `isResult` marks the one on which the run ends. */
  solve(iteration: number, options: { isResult: boolean }): Promise<void>;
  /** Finds all that follows from the design and its solution, and changes neither. */
  evaluate(iteration: number): Promise<Evaluation>;
  /** Finds the reference values that the constraints need, once the first design has been solved. */
  calibrate?(): Promise<void>;
  /** Readies a resumed run for its next update, without solving again. */
  resume?(): Promise<void>;
  /** Gives the error message, if the drawing allows no optimisation. */
  lacks(): string | undefined;
  /** Says whether a continuation changes the problem at this iteration, so that earlier designs cannot be compared. */
  changesProblemAt?(iteration: number): boolean;
  /** The run ends when a feasible design's objective has changed by less than this fraction, this many times in a row. */
  readonly convergence?: { readonly tolerance: number; readonly steps: number };
  /** This tells the user what to do about constraints that cannot be met. */
  readonly remedy: string;
  /** A design that goes on from before an edit has had this many updates already. */
  readonly firstIteration?: number;
  /** Pass false if a snapshot's history belongs to another problem. */
  readonly restoreIf?: boolean;
}

/** A run with no feasible design gives up this many steps after its last progress, or after its last planned step. */
const PATIENCE = 60;
/** The warning of an infeasible design stays for this many steps, or it would flicker. */
const WARNING_STEPS = 10;
/** These two stand for "none yet", since a snapshot holds only finite numbers. */
const NO_OBJECTIVE = -1;
const NO_VIOLATION = 1e30;

const INITIAL_TALLY = {
  iteration: 0,
  /** Steps count from the start or the latest edit. */
  steps: 0,
  /** So many steps in a row have met the convergence tolerance. */
  steadySteps: 0,
  bestObjective: NO_OBJECTIVE,
  minViolation: NO_VIOLATION,
  /** This step last lowered `minViolation` by 1%. */
  lastProgressStep: 0,
  lastInfeasibleStep: -WARNING_STEPS,
  isDone: 0,
};

const STORED_NAMES = {
  iteration: 'age',
  steadySteps: 'calmSteps',
  bestObjective: 'best',
  minViolation: 'leastExcess',
  lastProgressStep: 'gainedAt',
  lastInfeasibleStep: 'brokeAt',
};

/** Runs a gradient method, keeps its best feasible design, and tests for convergence. */
export class ConstrainedOptimiser implements CpuOptimiser {
  readonly lacks?: string;
  readonly measuring: Measuring = { measure: async () => this.measures(), warnings: async () => this.warnings() };

  private constructor(
    private readonly method: GradientMethod,
    readonly history: History<keyof typeof INITIAL_TALLY>,
    private readonly maxSteps: number,
    private evaluation: Evaluation,
  ) {
    this.lacks = method.lacks();
  }

  /** Solves and evaluates the first design. */
  static async create(
    context: BuildContext<{ iterations: number }>,
    method: GradientMethod,
  ): Promise<ConstrainedOptimiser> {
    const { design, warmStarts, restoreIf, firstIteration = 0 } = method;
    const initialTally = { ...INITIAL_TALLY, iteration: firstIteration };
    const history = await declareHistory(context, {
      design,
      warmStarts,
      initialTally,
      storedNames: STORED_NAMES,
      restoreIf,
    });
    if (history.isResumed) {
      await method.resume?.();
    } else if (!method.lacks()) {
      await method.solve(firstIteration, { isResult: false });
      await method.calibrate?.();
    }
    const evaluation = await method.evaluate(history.tally.iteration);
    const optimiser = new ConstrainedOptimiser(method, history, context.params.iterations, evaluation);
    if (!history.isResumed && !optimiser.lacks) await optimiser.recordEvaluation();
    return optimiser;
  }

  async iterate(): Promise<void> {
    const { method } = this;
    const { tally } = this.history;
    const previousObjective = this.evaluation.objective;
    await method.update(tally.iteration);
    tally.iteration++;
    tally.steps++;
    if (method.changesProblemAt?.(tally.iteration)) {
      tally.bestObjective = NO_OBJECTIVE;
      tally.minViolation = NO_VIOLATION;
    }
    await method.solve(tally.iteration, { isResult: false });
    this.evaluation = await method.evaluate(tally.iteration);
    tally.steadySteps = this.isSteadySince(previousObjective) ? tally.steadySteps + 1 : 0;
    await this.recordEvaluation();
  }

  hasFinished(): boolean {
    const { steps, steadySteps } = this.history.tally;
    return this.hasFeasibleDesign() && (steps >= this.maxSteps || steadySteps === this.method.convergence?.steps);
  }

  async solveResult(): Promise<void> {
    const { iteration } = this.history.tally;
    await this.method.solve(iteration, { isResult: true });
    this.evaluation = await this.method.evaluate(iteration);
  }

  async recover(): Promise<void> {
    this.evaluation = await this.method.evaluate(this.history.tally.iteration);
  }

  whyHopeless(): string | undefined {
    const { steps, lastProgressStep } = this.history.tally;
    if (this.hasFeasibleDesign() || steps < Math.min(this.maxSteps, lastProgressStep) + PATIENCE) return undefined;
    return `No design has met the limits, so there is no result: the last is ${this.violationText()}. ${this.method.remedy}`;
  }

  private hasFeasibleDesign(): boolean {
    return this.history.tally.bestObjective >= 0;
  }

  private isSteadySince(previousObjective: number): boolean {
    const { objective, violation } = this.evaluation;
    const tolerance = this.method.convergence?.tolerance ?? 0;
    return violation <= 0 && Math.abs(objective - previousObjective) < tolerance * previousObjective;
  }

  private async recordEvaluation(): Promise<void> {
    const { tally, best } = this.history;
    const { objective, violation } = this.evaluation;
    if (violation > 0) tally.lastInfeasibleStep = tally.steps;
    if (violation < 0.99 * tally.minViolation) {
      tally.minViolation = Math.max(0, violation);
      tally.lastProgressStep = tally.steps;
    }
    if (violation <= 0 && (!this.hasFeasibleDesign() || objective <= tally.bestObjective)) {
      tally.bestObjective = objective;
      await best.record();
    }
  }

  private measures(): Readings {
    if (this.lacks) return {};
    // The best design was feasible when it was found, and solving it again changes only the last digits.
    return { excess: this.history.tally.isDone ? 0 : 100 * Math.max(0, this.evaluation.violation) };
  }

  private warnings(): Warning[] {
    const { isDone, steps, lastInfeasibleStep } = this.history.tally;
    if (isDone || steps - lastInfeasibleStep >= WARNING_STEPS) return [];
    const status =
      this.evaluation.violation > 0
        ? `This design is ${this.violationText()}, and is no result.`
        : 'This design is within its limits, but recent ones were not.';
    return [{ message: `${status} Let the run end: it goes back to the best design that meets them.` }];
  }

  private violationText(): string {
    const { constraint, violation } = this.evaluation;
    return `over its ${constraint} limit by ${rounded(100 * violation, 2)}%`;
  }
}
