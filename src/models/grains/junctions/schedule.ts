import { cellSize, type Domain, gridOf } from '../../../scene/scene.ts';
import { sumOf } from '../../shared/phases.ts';

export type JunctionsParams = {
  dt: number;
  curvature: number;
  speeds: number[][];
  redistance: boolean;
};

type Law = Pick<JunctionsParams, 'curvature' | 'speeds'>;

/** The share of the longest stable time that a sub-step may take: 0.2 h²/b under curvature alone. */
export const COURANT = 0.8;
/** So that a ratio which is whole but for rounding is not rounded up. */
const SLACK = 1e-9;

export function fastestOf(speeds: readonly number[][]): number {
  return Math.max(0, ...speeds.flat());
}

/**
 * The longest time for which the phases move alone: 4 h²/b, or half a cell of travel. Each redistancing shaves the
 * corners a little, so this is also the best time.
 */
export function longestRound({ curvature, speeds }: Law, domain: Domain): number {
  const h = cellSize(domain);
  return Math.min((4 * h ** 2) / curvature, h / 2 / fastestOf(speeds));
}

/** A step is so many rounds, each of so many stable sub-steps and one coupling. */
export function scheduleOf(params: JunctionsParams, domain: Domain): { rounds: number; substeps: number } {
  const { dt, curvature, speeds } = params;
  const perSquare = sumOf(gridOf(domain).spacing.map((side) => side ** -2));
  const rate = (2 * curvature * perSquare + fastestOf(speeds) * Math.sqrt(perSquare)) / COURANT;
  const rounds = Math.max(1, Math.ceil(dt / longestRound(params, domain) - SLACK));
  return { rounds, substeps: Math.max(1, Math.ceil((dt / rounds) * rate - SLACK)) };
}
