import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Axis } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Problem } from '../problem/problem.ts';
import { elementFractionsOf } from '../problem/sampling.ts';
import { symmetrise } from './symmetry.ts';

/** New shapes raise every density to at least this, or what had faded away could not come back where it is now wanted. */
const REVIVED_DENSITY = 0.05;
/** A multiplicative update could never raise a density from zero. */
const MIN_STARTING_DENSITY = 1e-3;

/**
 * Brings the design variables into line with the drawing. A fresh design is uniform at the volume fraction, and an edited
 * one stays as it was. Shapes with the role `start` are then added to it, and those with the role `hole` are cut out.
 */
export async function paintDensities(
  { scope, state, params, drawing, replaces }: BuildContext<{ symmetry: Axis[] }>,
  problem: Problem,
  design: DeviceBuffer,
  volumeFraction: number,
): Promise<void> {
  const { layout, minFractions, maxFractions, domainVolume, passiveVolume } = problem;
  const previous = state.isFresh ? undefined : await design.readFloats(layout.elementCount);
  const holes = await elementFractionsOf(scope.gpu, layout, await drawing.figure('hole'));
  const painted = await elementFractionsOf(scope.gpu, layout, await drawing.figure('start'));

  const uniform = (volumeFraction * domainVolume - passiveVolume) / (domainVolume - passiveVolume || 1);
  const hasDrawnStart = painted.some((fraction) => fraction > 0);
  const background = hasDrawnStart ? REVIVED_DENSITY : Math.min(1, Math.max(MIN_STARTING_DENSITY, uniform));
  const floor = drawing.shapes.length > 0 || replaces ? REVIVED_DENSITY : 0;
  const densities = maxFractions.map((maxFraction, element) => {
    const isPassive = maxFraction <= minFractions[element];
    if (isPassive) return Number(maxFraction > 0);
    const density = Math.max(painted[element], previous ? Math.max(floor, previous[element]) : background);
    return density * Math.max(MIN_STARTING_DENSITY, 1 - holes[element]);
  });
  design.write(densities);
  await scope.run(symmetrise({ grid: layout.elements, buffer: design }, params.symmetry));
}
