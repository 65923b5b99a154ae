import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import fieldsShader from '../../../../shaders/models/structures/view/fields.wgsl';
import { extrude } from '../../../geometry/extrude.ts';
import { rounded } from '../../../messages/wording.ts';
import { AXES, sizeOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Solution } from '../analysis/solution.ts';
import type { StructureParams } from '../declaration/structure.ts';
import { isCustom, materialOf } from '../materials.ts';
import type { Method } from '../optimisation/gpu-optimiser.ts';
import { BlackAndWhite, type Examiner } from './black-and-white.ts';
import { pictureOf } from './picture.ts';
import { createRaster, type Pose } from './raster.ts';

/** Beyond this share of the part's size, a displacement is too large for a linear analysis. */
const SMALL = 0.05;

/** How an optimiser's design is seen. */
export interface Design extends Pick<Method, 'scores' | 'levelScores' | 'isGrey'> {
  readonly examine?: Examiner;
}

/** All that can be seen of a structure. Without a `method` it is the part as drawn. It is posed in the `mode`, if given. */
export async function observe(
  context: BuildContext<StructureParams>,
  solution: Solution,
  method?: Design,
  mode?: Pose,
): Promise<Omit<FlatRun, 'step' | 'save'>> {
  const { scope, domain, params } = context;
  const { problem, responses, relaxations, fractions } = solution;
  const { layout, scale, cases } = problem;
  const displacements =
    solution.displacements[
      Math.max(
        0,
        cases.findIndex(({ number }) => number === params.shownCase),
      )
    ];
  const pose = mode ?? { displacements, peaks: solution.peaks, share: params.deformation };
  const raster = domain.min.length === 2 ? createRaster(scope, solution, pose.share) : undefined;
  const part = new BlackAndWhite(context, solution, raster, method);

  const shown = (grid: Grid, kernel: string, bind: Pass['bind'], unit: number, direction = [0, 0, 0]): Field => {
    const field = createField(scope, 'field', grid);
    const own = { shaders: [fieldsShader], bind: { ...bind, values: field.buffer, shown: { direction, scale: unit } } };
    return {
      ...field,
      refresh: [{ ...combine(solution.elements, own), label: 'field', kernel, over: product(grid.cells) }],
    };
  };
  const moving = (direction?: number[]): Field =>
    shown(layout.nodes, 'showDisplacement', { displacements }, scale.displacement, direction);
  const stress = shown(layout.elements, 'showStress', { responses, relaxations, fractions }, scale.stress);
  // The ranges of the colours follow the measures.
  const ranges: Record<string, [number, number]> = { stress: [0, 1], length: [0, 1], along: [-1, 1] };
  const measure = async (): Promise<Record<string, number>> => {
    const measures = await solution.measure();
    ranges.stress[1] = topOf(usualStress(measures, params.stressExponent));
    ranges.length[1] = topOf(measures.deflection);
    ranges.along.splice(0, 2, -ranges.length[1], ranges.length[1]);
    return measures;
  };
  await measure();
  const along = domain.min.map((_, axis) => [
    `displacement${AXES[axis].toUpperCase()}`,
    { ...moving([0, 0, 0].with(axis, 1)), range: ranges.along },
  ]);

  const outline = async () => (await part.outline()).map((points) => ({ points, closed: true }));
  return {
    empty: false,
    placeOf: layout.placeOf,
    fields: {
      stress: {
        ...stress,
        range: ranges.stress,
      },
      displacement: { ...moving(), range: ranges.length },
      ...Object.fromEntries(along),
      density: { grid: layout.elements, buffer: fractions },
    },
    measure,
    ...(domain.min.length === 2
      ? { outline, surface: async () => extrude(await part.outline(), params.thickness) }
      : { surface: () => part.surface() }),
    ...(method && { solvePart: () => part.solve(method.examine) }),
    ...(await pictureOf(context, {
      solution,
      part,
      raster,
      pose,
      sways: mode !== undefined,
      isGrey: method?.isGrey ?? false,
      isOptimised: method !== undefined,
    })),
    async warnings() {
      // With E = 1 only proportions are meant, and any displacement is large.
      const [, moved] = await solution.peaks.readFloats(2);
      const isReal = !isCustom(params) || materialOf(params).young !== 1;
      return isReal && !method && moved * scale.displacement > SMALL * sizeOf(domain) ? [TOO_FAR] : [];
    },
  };
}

const TOO_FAR: Warning = {
  message:
    'The part moves by more than a twentieth of its size, which is too far for a linear analysis. Check the units and the loads.',
};

/**
 * A stress that little of the material exceeds: somewhat above the mean by the stress norm. The peak of a point load
 * would leave all the rest one colour.
 */
function usualStress({ peakStress = 0, stressNorm = 0, volume }: Record<string, number>, exponent: number): number {
  return Math.min(peakStress, ((1 + 4 / exponent) * stressNorm) / volume ** (1 / exponent));
}

/** Rounded up coarsely, so that the colours do not change with every step. */
function topOf(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return value > 0
    ? rounded(power * ([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((factor) => factor * power >= 0.999 * value) ?? 10))
    : 1;
}
