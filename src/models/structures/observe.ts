import { createField, type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../gpu/core/pass.ts';
import fieldsShader from '../../../shaders/models/structures/fields.wgsl';
import { extrude } from '../../scene/extrude.ts';
import { AXES, sizeOf } from '../../scene/scene.ts';
import type { BuildContext, Run, Warning } from '../model.ts';
import { rounded } from '../special.ts';
import { type Analysis, RESPONSE_WORDS } from './analysis.ts';
import { BlackAndWhite } from './black-and-white.ts';
import type { StructureParams } from './family.ts';
import { isCustom, materialOf } from './materials.ts';
import type { Method } from './optimiser.ts';
import { pictureOf } from './picture.ts';
import { createRaster } from './raster.ts';

/** Beyond this share of the part's size, a displacement is too large for a linear analysis. */
const SMALL = 0.05;

/** All that can be seen of a structure. Without a `method` it is the part as drawn. */
export async function observe(
  context: BuildContext<StructureParams>,
  analysis: Analysis,
  method?: Pick<Method, 'scores' | 'isGrey'>,
): Promise<Omit<Run, 'step' | 'save'>> {
  const { scope, domain, params } = context;
  const { problem, responses, relaxations, shares } = analysis;
  const { layout, scale, cases } = problem;
  const displacements =
    analysis.displacements[
      Math.max(
        0,
        cases.findIndex(({ number }) => number === params.shownCase),
      )
    ];
  const raster = createRaster(scope, analysis, params.deformation);
  const part = new BlackAndWhite(context, analysis, raster, method?.scores);

  const shown = (grid: Grid, kernel: string, bind: Pass['bind'], unit: number, direction = [0, 0, 0]): Field => {
    const field = createField(scope, 'field', grid);
    const own = { shaders: [fieldsShader], bind: { ...bind, values: field.buffer, shown: { direction, scale: unit } } };
    return {
      ...field,
      refresh: [{ ...combine(analysis.elements, own), label: 'field', kernel, over: product(grid.cells) }],
    };
  };
  const moving = (direction?: number[]): Field =>
    shown(layout.nodes, 'showDisplacement', { displacements }, scale.displacement, direction);
  const stress = shown(layout.elements, 'showStress', { responses, relaxations, shares }, scale.stress);
  // The colours are set by the design as it is built, so that they mean the same throughout a run.
  const [, deflection] = await analysis.peaks.readFloats(2);
  const reach = rounded(deflection * scale.displacement, 2) || 1;
  const along = domain.min.map((_, axis) => [
    `displacement${AXES[axis].toUpperCase()}`,
    { ...moving([0, 0, 0].with(axis, 1)), range: [-reach, reach] },
  ]);

  const outline = async () => (await part.outline()).map((points) => ({ points, closed: true }));
  return {
    empty: false,
    fields: {
      stress: {
        ...stress,
        range: [0, rounded(scale.stress * (problem.lacks ? 0 : await usualStress(analysis)), 2) || 1],
      },
      displacement: { ...moving(), range: [0, reach] },
      ...Object.fromEntries(along),
      density: { grid: layout.elements, buffer: shares },
    },
    measure: () => analysis.measure(),
    ...(domain.min.length === 2
      ? { outline, surface: async () => extrude(await part.outline(), params.thickness) }
      : { surface: () => part.surface() }),
    ...(method && { solvePart: () => part.solve() }),
    ...(await pictureOf(context, {
      analysis,
      part,
      raster,
      displacements,
      isGrey: method?.isGrey ?? false,
      isOptimised: method !== undefined,
    })),
    async warnings() {
      // With E = 1 only proportions are meant, and any displacement is large.
      const [, moved] = await analysis.peaks.readFloats(2);
      const isReal = !isCustom(params) || materialOf(params).young !== 1;
      return isReal && !method && moved * scale.displacement > SMALL * sizeOf(domain) ? [TOO_FAR] : [];
    },
  };
}

const TOO_FAR: Warning = {
  message:
    'The part moves by more than a twentieth of its size, which is too far for a linear analysis. Check the units and the loads.',
};

/** The stress that all but a hundredth of the material is below. The peak of a point load would leave the rest one colour. */
async function usualStress(analysis: Analysis): Promise<number> {
  const count = product(analysis.problem.layout.elements.cells);
  const [shares, relaxations, responses] = await Promise.all([
    analysis.shares.readFloats(count),
    analysis.relaxations.readFloats(count),
    analysis.responses.readFloats(RESPONSE_WORDS * count),
  ]);
  const stresses = shares
    .map((share, element) => (share > 0.05 ? (relaxations[element] * responses[RESPONSE_WORDS * element]) / share : 0))
    .filter(Boolean)
    .sort();
  return stresses[Math.floor(0.99 * stresses.length)] ?? 0;
}
