import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, product, readField } from '../../../../gpu/core/grid.ts';
import { levelSetOfShares } from '../../../../gpu/ops/contour.ts';
import { diffuse } from '../../../../gpu/ops/diffuse.ts';
import type { ThresholdStep } from '../../../../gpu/ops/diffuse-and-cut.ts';
import { readLevel } from '../../../../gpu/ops/level.ts';
import energyShader from '../../../../shaders/models/wetting/wetting/energy.wgsl';
import { cellSize } from '../../../scene/scene.ts';
import type { BuildContext, Run, Warning } from '../../model.ts';
import { observeRegion } from '../../region.ts';
import { rounded } from '../../special.ts';
import { heatContent, visibleRegion } from '../../threshold-dynamics.ts';
import { anglesOf, facetsOf } from './angles.ts';
import type { WettingParams } from './build.ts';
import type { Rung } from './rung.ts';
import type { Solid } from './solid.ts';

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

/** The least openness in a slab 4 sqrt(dt) thick. The liquid sees through a solid that is nowhere as closed as this. */
const THICK_ENOUGH = 0.157;

export async function observe(
  context: BuildContext<WettingParams>,
  parts: Parts,
): Promise<Pick<Run, 'region' | 'fields' | 'measure' | 'outline' | 'warnings'>> {
  const { scope, params } = context;
  const { liquid, heat, solid, rungs, level, readCourse } = parts;
  const { grid } = liquid;
  const binary = params.threshold === 'binary';
  const facets = facetsOf(solid.polygons, grid, await readField(scope, solid.cosines));
  const region = visibleRegion(scope, liquid, heat, binary);

  const views = rungs.map(({ dt, bias }) => {
    const terms = {
      shaders: [energyShader],
      bind: { liquid: liquid.buffer, heat: heat.buffer, bias, room: solid.room.buffer },
    };
    const energy = ([, content, mixing]: Float32Array) => ({ energy: heatContent(grid, dt, content, mixing) });
    return observeRegion(
      scope,
      levelSetOfShares(region, !binary),
      { terms, refresh: diffuse(scope, liquid, heat, dt) },
      energy,
    );
  });
  const { outline } = views[0];
  const warnings = advice(context, parts);

  return {
    region,
    fields: { phase: liquid, solid: solid.shares, wettability: { ...solid.cosines, range: [-1, 1] } },
    outline,
    warnings: async () => warnings,
    async measure() {
      const { rung, phase } = await readCourse();
      const current = Math.min(rung, rungs.length - 1);
      const { dt, openness, activeCells } = rungs[current];
      const angles = anglesOf(grid, await outline(), facets, openness);
      const moving = 2 * phase <= params.period ? 'advancingAngle' : 'recedingAngle';
      return {
        ...(await views[current].measure()),
        ...angles,
        ...(params.swing > 0 && 'apparentAngle' in angles && { [moving]: angles.apparentAngle }),
        // Whole cells are chosen by their count, which leaves no level to tell the pressure by.
        ...(!binary && { pressure: (1 - 2 * (await readLevel(level))) * Math.sqrt(Math.PI / dt) }),
        activeCells: await activeCells(),
      };
    },
  };
}

/** What the drawing is too fine for, at the last time step. */
function advice(
  { params, domain, drawn }: BuildContext<WettingParams>,
  { solid, rungs, volume, liquid }: Parts,
): Warning[] {
  const { dt, openness } = rungs[rungs.length - 1];
  const shortest = 2 * cellSize(domain) ** 2;
  const shorter = (factor: number): Warning['fix'] =>
    dt * factor >= shortest
      ? { label: `Use dt = ${rounded(params.dt * factor, 2)}`, params: { dt: rounded(params.dt * factor, 2) } }
      : undefined;
  const warnings: Warning[] = [];

  const angles = drawn
    .withRole('solid')
    .filter(({ op }) => op !== 'subtract')
    .map(({ contactAngle = params.contactAngle }) => contactAngle);
  const angle = ((angles.length > 0 ? Math.min(...angles) : 180) * Math.PI) / 180;
  const height =
    (1 - Math.cos(angle)) * Math.sqrt((volume * product(liquid.grid.spacing)) / (angle - Math.sin(2 * angle) / 2));
  if (volume > 0 && height < 4 * Math.sqrt(dt)) {
    const message =
      'The drop is too small for this time step, and may spread into a film. Lower dt, use more cells, or add liquid.';
    warnings.push({ message, fix: shorter((0.9 * (height / 4) ** 2) / dt) });
  }
  if (solid.polygons.length > 0 && !openness.some((value) => value <= THICK_ENOUGH)) {
    const message = `The solid is too thin: the liquid feels what is behind it. Make it ${rounded(4 * Math.sqrt(dt), 2)} thick, or lower dt.`;
    warnings.push({ message, fix: shorter(1 / 4) });
  }
  if (angles.some((each) => each < 30 || each > 150)) {
    warnings.push({
      message:
        'Contact angles are checked from 30° to 150°. Beyond that a faint film creeps along the wall, and the angle is less exact.',
    });
  }
  return warnings;
}
