import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { radiusOfBall } from '../../shared/special.ts';

/** The most phases whose volumes can be kept, phase 0 among them. */
export const MOST_BUBBLES = 64;

/** In units of sqrt(dt), in 2D and in 3D. A bubble of a smaller radius blurs into fog. */
const LEAST_RADIUS = [2, 2.5];

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

export function checkTargets(targets: readonly number[], box: number): void {
  if (sum(targets) <= box * (1 + 1e-6)) return;
  throw new InputError(
    `params.targetVolumes: they add up to ${rounded(sum(targets), 4)}, and the box holds only ${rounded(box, 4)}. ` +
      'Lower them, or enlarge the box.',
  );
}

/**
 * The volume that each phase is to have: its target, or else what was drawn. Phase 0 makes up the difference. If it is
 * absent or has a target, the phases without one do so in proportion.
 */
export function wantedVolumes(
  drawn: readonly number[],
  targets: readonly number[],
  dt: number,
  dimensions: number,
): number[] {
  const box = sum(drawn);
  const hasTarget = (phase: number): boolean => drawn[phase] > 0 && targets[phase] > 0;
  const onlyZeroYields = drawn[0] > 0 && !hasTarget(0);
  const yields = (phase: number): boolean => (onlyZeroYields ? phase === 0 : !hasTarget(phase));
  const fixed = drawn.map((volume, phase) => (yields(phase) ? 0 : hasTarget(phase) ? targets[phase] : volume));
  const yielding = sum(drawn.filter((_, phase) => yields(phase)));
  const rest = box - sum(fixed);
  if (yielding > 0 ? rest <= 0 : Math.abs(rest) > 1e-6 * box) {
    throw new InputError(
      `params.targetVolumes: with these the phases take ${rounded(sum(fixed), 4)} of a box of ${rounded(box, 4)}. ` +
        (rest > 0 ? 'Set one to 0, so that its phase takes the rest.' : 'Lower them, or enlarge the box.'),
    );
  }
  const wanted = drawn.map((volume, phase) =>
    yields(phase) && volume > 0 ? (volume * rest) / yielding : fixed[phase],
  );
  for (const [phase, volume] of wanted.entries()) {
    const smallest = Math.min(volume, drawn[phase]);
    const longestStep = (radiusOfBall(smallest, dimensions) / LEAST_RADIUS[dimensions - 2]) ** 2;
    if (smallest === 0 || dt <= longestStep) continue;
    throw new InputError(
      `params.dt: phase ${phase} has ${dimensions === 2 ? 'an area' : 'a volume'} of ${rounded(smallest, 3)}, too small to be kept at this time step. Make ` +
        `it at least ${rounded(1.01 * smallest * (dt / longestStep) ** (dimensions / 2), 3)}, erase it, or lower dt to ` +
        `${rounded(0.95 * longestStep, 2)}, with more cells if need be.`,
    );
  }
  return wanted;
}
