import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import asymptotesShader from '../../../../shaders/models/structures/optimisation/mma.wgsl';
import type { Saved } from '../../../scene/state.ts';

/** As the `Rule` of shaders/models/structures/optimisation/mma.wgsl. */
export interface AsymptoteRule {
  /** Without one, the variables are steps: they start from 0 each time. */
  readonly range?: [number, number];
  readonly reaches: [number, number];
  readonly greatestMultiplier: number;
  readonly longest: number;
  readonly approach: number;
  readonly convexity: number;
}

export interface Asymptotes {
  readonly state: Record<string, DeviceBuffer>;
  /** Moves the variables. With a `firstReach`, the asymptotes start afresh at that share of the room to move. */
  update(excess: number, firstReach?: number): Promise<void>;
}

/** The method of moving asymptotes. `slopes` has those of the objective and of the limit, for each variable. */
export async function movingAsymptotes(
  scope: Scope,
  variables: DeviceBuffer,
  slopes: DeviceBuffer,
  over: number,
  { range, greatestMultiplier, ...rest }: AsymptoteRule,
  resumed?: Saved,
): Promise<Asymptotes> {
  const memories = scope.buffer('asymptotes', 8 * over);
  if (resumed) memories.write(resumed.floats('asymptotes', memories.bytes / 4));
  const occasion = scope.buffer('excess', 16);
  const steepest = scope.buffer('steepest slopes', 16);
  const level = createThreshold(scope, 0.5);
  const rule = { ...rest, range: range ?? [-1e9, 1e9], multipliers: [1e-6, greatestMultiplier].map(Math.log) };
  const snippet = (STEEPEST: boolean) => ({
    shaders: [asymptotesShader],
    constants: { STEEPEST, FROM_ZERO: !range },
    // While the steepest slopes are being found, their buffer cannot be read as well.
    bind: { rule, occasion, level, slopes, variables, memories, steepest: STEEPEST ? occasion : steepest },
  });
  const label = 'update';
  const program = await scope.compile([
    ...reduce(scope, { label, terms: reached(snippet(true), 'term'), over, result: steepest, operation: 'max' }),
    ...searchThreshold(scope, {
      threshold: level,
      volume: 1,
      trial: [],
      terms: reached(snippet(false), 'term'),
      over,
      maxTrials: 24,
    }),
    passesOf(snippet(false), label)('takeStep', over),
  ]);
  // The slopes are scaled so that the multiplier is about 1.
  const usual = rule.multipliers[0] / (rule.multipliers[0] - rule.multipliers[1]);
  return {
    state: { asymptotes: memories },
    update(excess, firstReach = 0) {
      setThreshold(level, usual);
      occasion.write(Float32Array.of(excess, firstReach));
      return program.queue();
    },
  };
}
