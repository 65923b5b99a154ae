import { rounded } from '../../../messages/wording.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { erf } from '../../shared/special.ts';
import type { WettingParams } from './params.ts';
import type { TimeStepLevel } from './schedule.ts';
import type { Solid } from './solid.ts';

/** Warns of what the kernel of the finest time step cannot resolve. The volume is in the domain's units. */
export function resolutionWarnings(
  { params, domain }: BuildContext<WettingParams>,
  solid: Solid,
  { kernel, bias }: TimeStepLevel,
  volume: number,
): Warning[] {
  const { dt, relativeWidth } = kernel;
  const minTimeStep = 2 * cellSize(domain) ** 2;
  const shortenBy = (factor: number): Warning['fix'] =>
    dt * factor >= minTimeStep
      ? { label: `Use dt = ${rounded(params.dt * factor, 2)}`, params: { dt: rounded(params.dt * factor, 2) } }
      : undefined;
  const warnings: Warning[] = [];

  const { angles } = solid;
  const minAngle = ((angles.length > 0 ? Math.min(...angles) : 180) * Math.PI) / 180;
  const height = capHeight(domain.min.length, volume, minAngle);
  if (volume > 0 && height < 4 * Math.sqrt(dt)) {
    const message =
      'The drop is too small for this time step, and may spread into a film. Lower dt, use more cells, or add liquid.';
    warnings.push({ message, fix: shortenBy((0.9 * (height / 4) ** 2) / dt) });
  }
  // In the middle of a slab that is just thick enough, the openness is 1 - erf(relativeWidth).
  if (solid.isDrawn && !bias.openness.some((value) => value <= 1 - erf(relativeWidth))) {
    const message = `The solid is too thin: the liquid feels what is behind it. Make it ${rounded(4 * relativeWidth * Math.sqrt(dt), 2)} thick, or lower dt.`;
    warnings.push({ message, fix: shortenBy(1 / 4) });
  }
  if (angles.some((each) => each < 29.99 || each > 150.01)) {
    warnings.push({
      message:
        'Contact angles are checked from 30° to 150°. Beyond that a faint film creeps along the wall, and the angle is less exact.',
    });
  }
  return warnings;
}

/** Gives the height of the cap of this area or volume that meets a flat wall at this angle. */
function capHeight(dimensions: number, volume: number, angle: number): number {
  const cosine = Math.cos(angle);
  const unitVolume =
    dimensions === 2 ? angle - Math.sin(2 * angle) / 2 : (Math.PI * (2 - 3 * cosine + cosine ** 3)) / 3;
  return (1 - cosine) * (volume / unitVolume) ** (1 / dimensions);
}
