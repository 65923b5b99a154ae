import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Isosurface, readContour } from '../../../../gpu/ops/contour/contour.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import energyShader from '../../../../shaders/models/capillarity/wetting/energy.wgsl';
import type { Measuring, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { regionMeasurer } from '../../shared/region.ts';
import { thresholdEnergy } from '../../shared/threshold-dynamics.ts';
import { resolutionWarnings } from './advice.ts';
import { anglesIn2d } from './angles-2d.ts';
import { anglesIn3d } from './angles-3d.ts';
import { scoreOfPressure } from './kernel.ts';
import type { WettingParams } from './params.ts';
import type { Schedule, TimeStepLevel } from './schedule.ts';
import type { Solid } from './solid.ts';

interface Drop {
  readonly liquid: Field;
  /** Measuring diffuses the liquid into this, which the next step overwrites. */
  readonly heat: Field;
  readonly boundary: Isosurface;
  readonly solid: Solid;
  readonly threshold: DeviceBuffer;
  readonly schedule: Schedule;
  readonly levels: readonly TimeStepLevel[];
  /** The painted volume, in cells. */
  readonly volume: number;
}

/** Measures the drop's size, energy, angles and pressure, with the kernel of the current time step. */
export async function measuring(context: BuildContext<WettingParams>, drop: Drop): Promise<Measuring> {
  const { scope, params } = context;
  const { liquid, boundary, solid, levels } = drop;
  const measurers = levels.map((level) => energyMeasurer(scope, drop, level));
  const measureAngles =
    liquid.grid.cells.length === 2
      ? await anglesIn2d(context, () => readContour(scope, boundary), solid)
      : await anglesIn3d(scope, liquid, () => readSurface(scope, boundary), solid);
  const finest = levels[levels.length - 1];
  const warnings = resolutionWarnings(context, solid, finest, drop.volume * product(liquid.grid.spacing));

  return {
    warnings: async () => warnings,
    async measure() {
      const { timeStepLevel, cycleStep } = await drop.schedule.read();
      const current = Math.min(timeStepLevel, levels.length - 1);
      const { kernel, bias, step } = levels[current];
      const angles = await measureAngles(bias.openness);
      const readings: Readings = { ...(await measurers[current]()), ...angles };
      if (params.swing > 0 && 'apparentAngle' in angles) {
        const isGrowing = 2 * cycleStep <= params.period;
        readings[isGrowing ? 'advancingAngle' : 'recedingAngle'] = angles.apparentAngle;
      }
      // The binary form chooses whole cells by their count, which leaves no threshold to tell the pressure by.
      if (params.threshold !== 'binary') {
        readings.pressure = (0.5 - (await readThreshold(drop.threshold))) / scoreOfPressure(1, kernel);
      }
      readings.activeCells = await step.activeCells();
      return readings;
    },
  };
}

/** Makes a function that gives the region's measures, and the energy that the steps of one level lower. */
function energyMeasurer(scope: Scope, drop: Drop, { kernel, bias }: TimeStepLevel): Measuring['measure'] {
  const { liquid, heat, solid, boundary } = drop;
  const terms = snippetOf(energyShader, {
    bind: { liquid: liquid.buffer, heat: heat.buffer, bias: bias.scores, openFraction: solid.openFraction.buffer },
  });
  const refresh = diffuse(scope, liquid, heat, kernel.gaussians);
  return regionMeasurer(scope, boundary, { terms, refresh }, ([, heatContent, rampEnergy]) => {
    const sums = { heatContent, rampEnergy: kernel.relativeSlope * rampEnergy };
    return { energy: thresholdEnergy(liquid.grid, kernel.dt, sums) / kernel.relativeHeatContent };
  });
}
