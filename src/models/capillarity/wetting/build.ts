import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field } from '../../../../gpu/core/grid.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { diffuseAndThreshold } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { searchedThreshold } from '../../core/state/operators.ts';
import { perCell, scalar } from '../../core/state/variables.ts';
import { regionExports } from '../../shared/region.ts';
import { visibleRegion } from '../../shared/threshold-dynamics.ts';
import { createBias } from './bias.ts';
import { wettingKernel } from './kernel.ts';
import { checkRoomToGrow, pourLiquid } from './liquid.ts';
import { measuring } from './measure.ts';
import type { WettingParams } from './params.ts';
import { createSchedule, type Schedule, type TimeStepLevel } from './schedule.ts';
import { createSolid, type Solid } from './solid.ts';
import { viewing } from './view.ts';

/** The drop is at rest when no cell's fraction changes by more than this times dt / h² in a step, in 2D and 3D. */
const REST_TOLERANCE: Record<number, number> = { 2: 2.5e-5, 3: 1.25e-4 };

/**
 * Threshold dynamics for wetting (Xu and Ying, 2021). The liquid's volume fraction is f, and the solid is a frozen phase
 * with the fraction s and Young's angle θ. With G the heat kernel of the time step, a step is
 *
 *     score = G * f + G * (s (1 + cos θ) / 2) - gravity × height
 *     f     = (1 - s) S((score - λ) / width),    with λ such that the volume is kept
 *
 * where S is the ramp of the sub-cell threshold. For the Gaussian on cells of size h, the width is h / √(4π dt), which
 * is the change of the score across one cell, and `gravity` is the parameter times √(dt / π) / 2. All but the first
 * term of the score is the bias, which bias.ts finds once for each dt.
 *
 * The paper's φ is the score times -2, plus a constant. No step raises the surface energy, and 1/2 - λ is in proportion
 * to the Laplace pressure. Each time that the drop comes to rest, the time step is halved (the paper's Algorithm 2),
 * until `halvings` are used up.
 */
export async function build(context: BuildContext<WettingParams>): Promise<Run> {
  const { scope, domain, params, state } = context;
  const grid = gridOf(domain);
  const isBinary = params.threshold === 'binary';
  const { liquid } = state.declare({ liquid: perCell(grid, { bound: 1 }) });
  const heat = createField(scope, 'heat field', grid);
  const solid = await createSolid(context);
  const paintedVolume = await pourLiquid(context, liquid, solid, heat);

  const { volume, threshold } = state.declare({
    volume: scalar(paintedVolume, { atLeast: 0, lasts: 'untilPainted' }),
    threshold: searchedThreshold(0.5, { storedAs: 'level', lasts: 'untilPainted' }),
  });
  await checkRoomToGrow(context, volume.value, solid);
  const schedule = createSchedule(context, volume.value);

  const levels: TimeStepLevel[] = [];
  for (let halvings = 0; halvings <= params.halvings; halvings++) {
    levels.push(await timeStepLevel(context, params.dt / 2 ** halvings, { liquid, heat, solid, threshold, schedule }));
  }
  const step = [schedule.setTargetVolume, ...schedule.onCurrentLevel(levels), schedule.halveTimeStepIfAtRest];

  const region = visibleRegion(scope, liquid, heat, { isBinary });
  const boundary = isosurfaceOfFractions(region, { isRamped: !isBinary });
  const drop = { liquid, heat, solid, threshold, schedule, levels, boundary, volume: volume.value };
  return {
    stepping: { step, empty: paintedVolume === 0, settled: await schedule.hasConverged() },
    measuring: await measuring(context, drop),
    viewing: await viewing(context, { liquid, region, solid }),
    exporting: regionExports(scope, boundary),
  };
}

/** Plans the diffusion and the threshold for one length of the time step. */
async function timeStepLevel(
  { scope, domain, params, progress }: BuildContext<WettingParams>,
  dt: number,
  parts: { liquid: Field; heat: Field; solid: Solid; threshold: DeviceBuffer; schedule: Schedule },
): Promise<TimeStepLevel> {
  const { liquid, heat, solid, threshold, schedule } = parts;
  const dimensions = domain.min.length;
  const h = cellSize(domain);
  const kernel = wettingKernel(params.kernel, dimensions, dt);
  const bias = await createBias(scope, solid, kernel, { gravity: params.gravity, work: heat });
  const step = await diffuseAndThreshold(scope, {
    phase: liquid,
    heat,
    kernel: kernel.gaussians,
    rule: {
      bias: bias.scores,
      threshold,
      rampWidth: params.threshold === 'binary' ? 0 : (kernel.relativeSlope * h) / Math.sqrt(4 * Math.PI * dt),
      volume: schedule.targetVolume,
      openFraction: solid.openFraction.buffer,
      monitor: { hasChanged: schedule.hasChanged, tolerance: (REST_TOLERANCE[dimensions] * dt) / h ** 2 },
      progress,
    },
    sparsity: params.tiles,
    fixedMarks: bias.fixedMarks,
  });
  return { kernel, bias, step };
}
