import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, product } from '../../../../gpu/core/grid.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import type { ThresholdStep } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import { readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import energyShader from '../../../../shaders/models/capillarity/wetting/energy.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeRegion } from '../../shared/region.ts';
import { heatContent, visibleRegion } from '../../shared/threshold-dynamics.ts';
import { advice } from './advice.ts';
import type { WettingParams } from './build.ts';
import { outlineAngles } from './flat-angles.ts';
import { scoreOf } from './kernel.ts';
import type { Rung } from './rung.ts';
import type { Solid } from './solid.ts';
import { spaceAngles } from './space-angles.ts';
import { sunkInto } from './sunk.ts';

interface Parts {
  readonly liquid: Field;
  readonly heat: Field;
  readonly solid: Solid;
  readonly rungs: readonly (Rung & ThresholdStep)[];
  readonly level: DeviceBuffer;
  /** In cells. */
  readonly volume: number;
  readCourse(): Promise<{ rung: number; phase: number }>;
}

export async function observe(
  context: BuildContext<WettingParams>,
  parts: Parts,
): Promise<Pick<FlatRun, 'region' | 'fields' | 'measure' | 'outline' | 'surface' | 'warnings'>> {
  const { scope, params } = context;
  const { liquid, heat, solid, rungs, level, readCourse } = parts;
  const { grid } = liquid;
  const binary = params.threshold === 'binary';
  const region = visibleRegion(scope, liquid, heat, binary);

  const front = isosurfaceOfFractions(region, !binary);
  const views = rungs.map(({ dt, bias, terms: kernel, steepness, content: strength }) => {
    const terms = {
      shaders: [energyShader],
      bind: { liquid: liquid.buffer, heat: heat.buffer, bias, room: solid.room.buffer },
    };
    const energy = ([, content, mixing]: Float32Array) => ({
      energy: heatContent(grid, dt, content, steepness * mixing) / strength,
    });
    return observeRegion(scope, front, { terms, refresh: diffuse(scope, liquid, heat, kernel) }, energy);
  });
  const { outline, surface } = views[0];
  const anglesAt = outline
    ? await outlineAngles(context, outline, solid)
    : await spaceAngles(scope, liquid, () => readSurface(scope, front, false), solid);
  const warnings = advice(context, solid, rungs[rungs.length - 1], parts.volume * product(grid.spacing));

  return {
    region: outline ? region : sunkInto(scope, region, solid.room),
    fields: { phase: liquid, solid: solid.occupied, wettability: { ...solid.cosines, range: [-1, 1] } },
    outline,
    surface,
    warnings: async () => warnings,
    async measure() {
      const { rung, phase } = await readCourse();
      const current = Math.min(rung, rungs.length - 1);
      const { openness, activeCells } = rungs[current];
      const angles = await anglesAt(openness);
      const moving = 2 * phase <= params.period ? 'advancingAngle' : 'recedingAngle';
      return {
        ...(await views[current].measure()),
        ...angles,
        ...(params.swing > 0 && 'apparentAngle' in angles && { [moving]: angles.apparentAngle }),
        // Whole cells are chosen by their count, which leaves no level to tell the pressure by.
        ...(!binary && { pressure: (0.5 - (await readThreshold(level))) / scoreOf(1, rungs[current]) }),
        activeCells: await activeCells(),
      };
    },
  };
}
