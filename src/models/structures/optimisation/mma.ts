import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import mmaShader from '../../../../shaders/models/structures/optimisation/mma.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { paddedLength } from '../analysis/warm-starts.ts';

const ITERATION = structOf(mmaShader, 'Iteration');
const ASYMPTOTE = structOf(mmaShader, 'Asymptote');
const MIN_MULTIPLIER = 1e-6;
const UNBOUNDED = { min: -1e9, max: 1e9 };
/** The search for the multiplier starts from the same value each time, so it may have far to go. */
const MAX_TRIALS = 24;

export interface MmaSettings {
  /** The variables stay in this range. Without one they are themselves steps, which start from 0 in each iteration. */
  readonly range?: { readonly min: number; readonly max: number };
  /** The distance from a variable to its asymptotes stays in this range. */
  readonly asymptoteDistance: { readonly min: number; readonly max: number };
  /** The Lagrange multiplier is at most this, which bounds the pull of a constraint that one step cannot meet. */
  readonly maxMultiplier: number;
  /** No variable changes by more than this in a step. */
  readonly moveLimit: number;
  /** A step goes at most this fraction of the way to an asymptote. */
  readonly maxApproach: number;
  /** This fraction of each sensitivity is added to both its positive and its negative part, for strict convexity. */
  readonly convexity: number;
}

export interface MmaVariables {
  readonly count: number;
  readonly variables: DeviceBuffer;
  /** This holds a `Sensitivity` for each variable. */
  readonly sensitivities: DeviceBuffer;
  /** Pass false if a snapshot's asymptotes belong to another problem. */
  readonly restoreIf?: boolean;
}

export interface Mma {
  /** These are a part of the run's state. */
  readonly asymptotes: DeviceBuffer;
  /**
   * Takes a step from a design whose constraint g ≤ 0 has this value. With a `resetDistance` the asymptotes start
   * afresh, at that fraction of the interval in which each variable may move.
   */
  update(iteration: { constraintValue: number; resetDistance?: number }): Promise<void>;
}

/** The method of moving asymptotes (Svanberg, 1987) under one constraint. Its shader gives the equations. */
export async function mmaOf(
  { scope, state }: BuildContext<unknown>,
  { count, variables, sensitivities, restoreIf }: MmaVariables,
  { range, asymptoteDistance, maxMultiplier, moveLimit, maxApproach, convexity }: MmaSettings,
): Promise<Mma> {
  const { asymptotes } = state.declare({
    asymptotes: floatBuffer(paddedLength((ASYMPTOTE.bytes / 4) * count), { lasts: 'untilEdited', restoreIf }),
  });
  const iteration = scope.buffer('constraint value', ITERATION.bytes);
  const largest = scope.buffer('largest sensitivities', 16);
  const lagrangeMultiplier = createThreshold(scope, 0.5);
  const settings = {
    minVariable: (range ?? UNBOUNDED).min,
    maxVariable: (range ?? UNBOUNDED).max,
    minDistance: asymptoteDistance.min,
    maxDistance: asymptoteDistance.max,
    minLogMultiplier: Math.log(MIN_MULTIPLIER),
    maxLogMultiplier: Math.log(maxMultiplier),
    moveLimit,
    maxApproach,
    convexity,
  };
  const mma = snippetOf(mmaShader, {
    constants: { VARIABLES_ARE_STEPS: !range },
    bind: { settings, iteration, lagrangeMultiplier, largest, sensitivities, variables, asymptotes },
  });
  const label = 'update';
  const program = await scope.compile([
    ...reduce(scope, { label, terms: termsBy(mma, 'magnitudeTerms'), over: count, result: largest, operation: 'max' }),
    // The search brings a sum to the target that it calls `volume`. Here that sum is 1 + g, so the target is g = 0.
    ...searchThreshold(scope, {
      threshold: lagrangeMultiplier,
      volume: 1,
      terms: termsBy(mma, 'constraintTerms'),
      over: count,
      maxTrials: MAX_TRIALS,
    }),
    kernelsOf(mmaShader, { label, uses: [mma] }).takeStep(count),
  ]);
  // The sensitivities are scaled so that the multiplier is about 1. The search starts from the threshold that stands for 1.
  const unitMultiplier = settings.minLogMultiplier / (settings.minLogMultiplier - settings.maxLogMultiplier);
  return {
    asymptotes,
    update({ constraintValue, resetDistance = 0 }) {
      setThreshold(lagrangeMultiplier, unitMultiplier);
      iteration.write(ITERATION.pack({ constraintValue, resetDistance }));
      return program.queue();
    },
  };
}
