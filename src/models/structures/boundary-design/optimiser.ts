import { RunError } from '../../../messages/errors.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import type { Measuring, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { NOT_SOLVED } from '../analysis/solve.ts';
import type { LevelSetDesign } from '../design/level-set-design.ts';
import type { CpuOptimiser } from '../optimisation/cpu-optimiser.ts';
import { declareHistory, type History } from '../optimisation/history.ts';
import type { BoundaryParams } from './params.ts';
import type { DesignRules } from './rules.ts';
import type { ImmersedSolution } from './solution.ts';

/** The removal rate rises in coarse steps until a constraint is first broken. It then rises and falls in fine ones. */
const COARSE_RATE_STEP = 0.025;
const FINE_RATE_STEP = 0.01;
/** After a cut or a change of the rate, this many iterations have neither. */
const COOLDOWN_STEPS = 3;
/** The shape has settled when an iteration removes less than this fraction of its volume. */
const SETTLED_CHANGE = 0.002;
/** The run ends after this many iterations without a lighter design. */
const PATIENCE = 40;
/** No volume fraction is this large, so it stands for "none yet". */
const NO_VOLUME = 2;

const INITIAL_TALLY = {
  /** These two belong to the design as it is drawn, whatever has become of it since. */
  firstCompliance: 0,
  firstPeak: 0,
  removalRate: 0,
  rateStep: COARSE_RATE_STEP,
  steps: 0,
  cooldownEnd: 0,
  lastProgressStep: 0,
  bestVolume: NO_VOLUME,
  isDone: 0,
};

const STORED_NAMES = {
  removalRate: 'rate',
  rateStep: 'raise',
  cooldownEnd: 'quietUntil',
  lastProgressStep: 'gainedAt',
  bestVolume: 'lightest',
};

const INFEASIBLE = 'This design breaks its limits, and is no result. Run on: it grows until it meets them, if it can.';

interface Setup {
  readonly design: LevelSetDesign;
  readonly solution: ImmersedSolution;
  readonly rules: DesignRules;
}

/** The design loop of Sethian and Wiegmann (2000). Once a design is feasible, no infeasible one is accepted. */
export class StressDrivenOptimiser implements CpuOptimiser {
  readonly lacks?: string;
  readonly measuring: Measuring = {
    measure: () => this.measure(),
    warnings: async () => (this.isFeasible ? [] : [{ message: INFEASIBLE }]),
  };
  private isFeasible = true;

  private constructor(
    private readonly params: BoundaryParams,
    private readonly setup: Setup,
    readonly history: History<keyof typeof INITIAL_TALLY>,
  ) {
    this.lacks = setup.solution.problem.lacks;
  }

  /** Paints and solves the first design. */
  static async create(context: BuildContext<BoundaryParams>, setup: Setup): Promise<StressDrivenOptimiser> {
    const { params, drawn, drawing } = context;
    const { design, solution } = setup;
    const history = await declareHistory(context, {
      design: design.levelSet,
      initialTally: { ...INITIAL_TALLY, removalRate: params.removalRate },
      storedNames: STORED_NAMES,
      range: { above: -1 },
    });
    const optimiser = new StressDrivenOptimiser(params, setup, history);
    if (history.isResumed) {
      await optimiser.solveFirst();
    } else {
      const carried = await design.readCarried();
      await optimiser.startFrom(drawn);
      history.tally.firstCompliance = await solution.compliance();
      history.tally.firstPeak = (await solution.readPeaks()).stress;
      if (carried) await optimiser.startFrom(drawing, carried);
    }
    optimiser.isFeasible = optimiser.lacks !== undefined || (await optimiser.meetsConstraints());
    if (!history.isResumed && optimiser.isFeasible) await optimiser.recordIfLightest();
    return optimiser;
  }

  async iterate(): Promise<void> {
    const { solution, rules } = this.setup;
    const { tally, previous } = this.history;
    const volumeBefore = await solution.volumeFraction();
    const isCoolingDown = tally.steps < tally.cooldownEnd;
    tally.steps++;

    rules.setStresses({ removal: tally.removalRate * tally.firstPeak, peak: tally.firstPeak });
    const cutsHoles = !isCoolingDown && this.isFeasible && (await rules.markHoles());
    await (cutsHoles ? rules.cutHoles() : rules.moveBoundary());
    const isSolved = (await rules.removeLoosePieces()) && (await solution.solve());

    if (isSolved && (await this.meetsConstraints())) {
      this.isFeasible = true;
      await this.recordIfLightest();
      const mayRaiseRate = this.params.raiseRate && !isCoolingDown;
      if (cutsHoles) this.startCooldown();
      else if (mayRaiseRate && (await this.hasSettledSince(volumeBefore))) this.changeRate(tally.rateStep);
    } else if (this.isFeasible || !isSolved) {
      await previous.restore();
      await solution.solve();
      tally.rateStep = FINE_RATE_STEP;
      this.changeRate(-FINE_RATE_STEP);
    } else if (!isCoolingDown) {
      // No design has been feasible yet. A lower rate lets this one grow.
      this.changeRate(-FINE_RATE_STEP);
    }
  }

  /** With a removal rate of 0 the part is only solved. */
  isIdle(): boolean {
    return this.params.removalRate === 0 && this.isFeasible;
  }

  hasFinished(): boolean {
    const { removalRate, steps, lastProgressStep } = this.history.tally;
    const isExhausted =
      removalRate < 0.99 * FINE_RATE_STEP || steps - lastProgressStep >= PATIENCE || steps >= this.params.iterations;
    return this.isFeasible && isExhausted;
  }

  whyHopeless(): string | undefined {
    const { bestVolume, removalRate, steps } = this.history.tally;
    const isExhausted = removalRate < FINE_RATE_STEP / 2 || steps >= 5 * PATIENCE;
    if (bestVolume < NO_VOLUME || !isExhausted) return undefined;
    return 'No design has met the limits, so there is no result. Loosen them, or give the part more room.';
  }

  async solveResult(): Promise<void> {
    await this.setup.solution.solve();
  }

  recover(): Promise<void> {
    return this.solveResult();
  }

  private async startFrom(drawing: Drawing, previous?: Float32Array): Promise<void> {
    await this.setup.design.paint(drawing, { previous });
    if (!this.lacks && !(await this.setup.rules.removeLoosePieces())) {
      throw new RunError(
        'A load is cut off from the supports. Fill the hole that does it, or start from a design that joins them.',
      );
    }
    await this.solveFirst();
  }

  private async solveFirst(): Promise<void> {
    if (!this.lacks && !(await this.setup.solution.solve())) throw new RunError(NOT_SOLVED);
  }

  private async meetsConstraints(): Promise<boolean> {
    const { solution } = this.setup;
    const { stressLimit, complianceLimit } = this.params;
    const [compliance, peaks] = await Promise.all([solution.compliance(), solution.readPeaks()]);
    const meetsStress = stressLimit === 0 || peaks.stress * solution.problem.scale.stress <= stressLimit;
    return meetsStress && compliance > 0 && compliance <= complianceLimit * this.history.tally.firstCompliance;
  }

  private async hasSettledSince(volumeBefore: number): Promise<boolean> {
    return volumeBefore - (await this.setup.solution.volumeFraction()) < SETTLED_CHANGE * volumeBefore;
  }

  private async recordIfLightest(): Promise<void> {
    const { tally, best } = this.history;
    const volume = await this.setup.solution.volumeFraction();
    if (volume >= tally.bestVolume) return;
    tally.bestVolume = volume;
    tally.lastProgressStep = tally.steps;
    await best.record();
  }

  private changeRate(change: number): void {
    const { tally } = this.history;
    tally.removalRate = Math.max(0, tally.removalRate + change);
    this.startCooldown();
  }

  private startCooldown(): void {
    const { tally } = this.history;
    tally.cooldownEnd = tally.steps + COOLDOWN_STEPS;
  }

  private async measure(): Promise<Readings> {
    if (this.lacks) return {};
    const { firstCompliance, removalRate } = this.history.tally;
    return { complianceRatio: (await this.setup.solution.compliance()) / firstCompliance, removalRate };
  }
}
