import { cellSize, type Domain, gridOf } from '../../../scene/scene.ts';
import { sumOf } from '../../shared/phases.ts';
import type { JunctionsParams } from './params.ts';

type Law = Pick<JunctionsParams, 'curvature' | 'speeds'>;

/** A sub-step takes this fraction of the CFL limit. Under curvature of weight b alone, in 2D, that is 0.2 h²/b. */
export const COURANT = 0.8;
/** This keeps a ratio that is whole but for rounding from being rounded up. */
const SLACK = 1e-9;

export function maxSpeedOf(speeds: readonly number[][]): number {
  return Math.max(0, ...speeds.flat());
}

/**
 * Gives the longest time for which the phases move alone: 4 h²/b, or half a cell of travel. Each redistancing shaves the
 * corners a little, so this is also the best time.
 */
export function longestRound({ curvature, speeds }: Law, domain: Domain): number {
  const h = cellSize(domain);
  return Math.min((4 * h ** 2) / curvature, h / 2 / maxSpeedOf(speeds));
}

/** Divides a step into rounds, each of which has some stable sub-steps and one coupling. */
export function scheduleOf(params: JunctionsParams, domain: Domain): { rounds: number; substeps: number } {
  const { dt, curvature, speeds } = params;
  const inverseSquares = sumOf(gridOf(domain).spacing.map((side) => side ** -2));
  // The CFL limit is 1 / (2 b Σ 1/h² + F √(Σ 1/h²)), with the sums over the axes and F the highest speed.
  const substepsPerTime = (2 * curvature * inverseSquares + maxSpeedOf(speeds) * Math.sqrt(inverseSquares)) / COURANT;
  const rounds = Math.max(1, Math.ceil(dt / longestRound(params, domain) - SLACK));
  return { rounds, substeps: Math.max(1, Math.ceil((dt / rounds) * substepsPerTime - SLACK)) };
}
