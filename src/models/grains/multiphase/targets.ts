import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { sumOf } from '../../shared/phases.ts';
import { radiusOfBall } from '../../shared/special.ts';

/** The volumes of this many phases can be kept, phase 0 among them. */
export const MAX_BUBBLES = 64;

/** A bubble whose radius is below this many times sqrt(dt) blurs away. */
const MIN_RADIUS: Record<number, number> = { 2: 2, 3: 2.5 };

export function checkTargets(targets: readonly number[], box: number): void {
  if (sumOf(targets) <= box * (1 + 1e-6)) return;
  throw new InputError(
    `params.targetVolumes: they add up to ${rounded(sumOf(targets), 4)}, and the box holds only ${rounded(box, 4)}. ` +
      'Lower them, or enlarge the box.',
  );
}

/**
 * Gives the volume that each phase is to have: its target, or else what was drawn. Phase 0 makes up the difference. If it is
 * absent or has a target, the phases without one do so in proportion.
 */
export function targetVolumesOf(
  drawn: readonly number[],
  targets: readonly number[],
  dt: number,
  dimensions: number,
): number[] {
  const box = sumOf(drawn);
  const hasTarget = (phase: number): boolean => drawn[phase] > 0 && targets[phase] > 0;
  const onlyZeroYields = drawn[0] > 0 && !hasTarget(0);
  const yields = (phase: number): boolean => (onlyZeroYields ? phase === 0 : !hasTarget(phase));
  const requested = drawn.map((volume, phase) => (hasTarget(phase) ? targets[phase] : volume));
  const fixed = requested.map((volume, phase) => (yields(phase) ? 0 : volume));
  const yielding = sumOf(drawn.filter((_, phase) => yields(phase)));
  const rest = box - sumOf(fixed);
  if (yielding > 0 ? rest <= 0 : Math.abs(rest) > 1e-6 * box) {
    throw new InputError(
      `params.targetVolumes: with these the phases take ${rounded(sumOf(fixed), 4)} of a box of ${rounded(box, 4)}. ` +
        (rest > 0 ? 'Set one to 0, so that its phase takes the rest.' : 'Lower them, or enlarge the box.'),
    );
  }
  const volumes = drawn.map((volume, phase) =>
    yields(phase) && volume > 0 ? (volume * rest) / yielding : fixed[phase],
  );
  checkResolved(
    volumes.map((volume, phase) => Math.min(volume, drawn[phase])),
    dt,
    dimensions,
  );
  return volumes;
}

/** Refuses a time step at which some phase, at the smallest volume that it will have, would blur away. */
function checkResolved(smallestVolumes: readonly number[], dt: number, dimensions: number): void {
  for (const [phase, smallest] of smallestVolumes.entries()) {
    const longestStep = (radiusOfBall(smallest, dimensions) / MIN_RADIUS[dimensions]) ** 2;
    if (smallest === 0 || dt <= longestStep) continue;
    throw new InputError(
      `params.dt: phase ${phase} has ${dimensions === 2 ? 'an area' : 'a volume'} of ${rounded(smallest, 3)}, too small to be kept at this time step. Make ` +
        `it at least ${rounded(1.01 * smallest * (dt / longestStep) ** (dimensions / 2), 3)}, erase it, or lower dt to ` +
        `${rounded(0.95 * longestStep, 2)}, with more cells if need be.`,
    );
  }
}
