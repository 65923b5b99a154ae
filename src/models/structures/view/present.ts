import { extrude } from '../../../geometry/extrude.ts';
import { sizeOf } from '../../../scene/scene.ts';
import type { Exporting } from '../../core/exporting.ts';
import type { Measuring, Readings, Warning } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import type { Solution } from '../analysis/solution.ts';
import type { ShownDesign } from '../design/shown-design.ts';
import { isCustom, materialOf } from '../materials.ts';
import type { StructureParams } from '../params.ts';
import { BlackAndWhitePart } from './black-and-white.ts';
import { fieldsOf } from './fields.ts';
import type { ModeView } from './mode-view.ts';
import { pictureOf } from './picture.ts';
import { createRaster } from './raster.ts';

/** A displacement beyond this fraction of the part's size is too large for a linear analysis. */
const MAX_LINEAR_DISPLACEMENT = 0.05;
const LARGE_DISPLACEMENT: Warning = {
  message:
    'The part moves by more than a twentieth of its size, which is too far for a linear analysis. Check the units and the loads.',
};

export interface PresentationOptions {
  /** Without an optimiser's design, the part is shown as it is drawn. */
  readonly design?: ShownDesign;
  readonly modeView?: ModeView;
  /** These measures are added to those of every structure, and replace any of the same name. Their warnings come first. */
  readonly ownMeasuring?: readonly Measuring[];
}

/** Gives the measures, the picture and the exports of a structure that has been solved. */
export async function present(
  context: BuildContext<StructureParams>,
  solution: Solution,
  { design, modeView, ownMeasuring = [] }: PresentationOptions = {},
): Promise<Omit<Run, 'stepping'>> {
  const { scope, domain, params } = context;
  const { layout, cases } = solution.problem;
  const shownCase = cases.findIndex(({ number }) => number === params.shownCase);
  const displacements = solution.displacements[Math.max(0, shownCase)];
  const sways = modeView?.deformation !== undefined;
  const deformation = modeView?.deformation ?? { displacements, peaks: solution.peaks, size: params.deformation };
  const raster = domain.min.length === 2 ? createRaster(scope, solution, deformation.size) : undefined;
  const part = new BlackAndWhitePart(context, solution, raster, design);

  const { fields, fitRanges } = fieldsOf(scope, solution, displacements);
  if (modeView) fields.modeEnergy = modeView.energy;
  for (const [name, field] of Object.entries(fields)) fields[name] = { ...field, placeOf: layout.placeOf };
  const structural: Measuring = {
    async measure() {
      const measures = await solution.measure();
      fitRanges(measures, params.stressExponent);
      return measures;
    },
    warnings: async () => (design ? [] : warnOfLargeDisplacement(context, solution)),
  };
  // Measuring sets the ranges of the colour maps, which the first picture needs.
  await structural.measure();

  const picture = await pictureOf(context, { solution, part, design, raster, deformation, sways });
  return {
    measuring: joinMeasuring(modeView ? [structural, modeView.measuring] : [structural], ownMeasuring),
    viewing: { ...picture, fields, sway: sways ? modeView.sway : undefined },
    exporting: { ...geometryExports(context, part), solvePart: design && (() => part.solve()) },
  };
}

function geometryExports({ domain, params }: BuildContext<StructureParams>, part: BlackAndWhitePart): Exporting {
  if (domain.min.length === 3) return { surface: () => part.surface() };
  return {
    outline: async () => (await part.outline()).map((points) => ({ points, closed: true })),
    surface: async () => extrude(await part.outline(), params.thickness),
  };
}

async function warnOfLargeDisplacement(
  { domain, params }: BuildContext<StructureParams>,
  solution: Solution,
): Promise<Warning[]> {
  // With E = 1 only proportions are meant, and any displacement is large.
  if (isCustom(params) && materialOf(params).young === 1) return [];
  const displacement = (await solution.readPeaks()).displacement * solution.problem.scale.displacement;
  return displacement > MAX_LINEAR_DISPLACEMENT * sizeOf(domain) ? [LARGE_DISPLACEMENT] : [];
}

function joinMeasuring(common: readonly Measuring[], own: readonly Measuring[]): Measuring {
  return {
    async measure() {
      const readings: Readings = {};
      for (const each of [...common, ...own]) Object.assign(readings, await each.measure());
      return readings;
    },
    async warnings() {
      const warnings: Warning[] = [];
      for (const each of [...own, ...common]) warnings.push(...((await each.warnings?.()) ?? []));
      return warnings;
    },
  };
}
