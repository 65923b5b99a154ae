import { type Domain, gridOf } from '../../../scene/scene.ts';
import { sumOf } from '../../shared/phases.ts';
import type { ReactionParams } from './params.ts';

/** What differs between the double well and the triple well. */
interface Form {
  readonly count: number;
  /** A bound on the second derivative of W along the way from one well to another. */
  readonly stiffness: number;
  /** The slope of a phase's weight in the middle of a flat front, times epsilon. */
  readonly steepness: number;
  /** At this h / epsilon the grid resolves the front. */
  readonly resolved: number;
  /** Above this h / epsilon the front is 3% slow. */
  readonly slowed: number;
  /** Above this h / epsilon the front is all but frozen. */
  readonly frozen: number;
}

export const FORMS: Record<ReactionParams['phases'], Form> = {
  two: { count: 2, stiffness: 2, steepness: Math.SQRT1_2 / 2, resolved: 0.5, slowed: 0.75, frozen: 1.75 },
  three: { count: 3, stiffness: 24, steepness: 0.86, resolved: 0.2, slowed: 0.3, frozen: 0.8 },
};

/** Counts the Euler steps in a step. Each is short enough that no cell overshoots, which is about half of what is stable. */
export function substepsOf({ dt, epsilon, phases }: ReactionParams, domain: Domain): number {
  const inverseSquares = sumOf(gridOf(domain).spacing.map((side) => side ** -2));
  return Math.ceil(dt * (2 * epsilon * inverseSquares + FORMS[phases].stiffness / epsilon));
}
