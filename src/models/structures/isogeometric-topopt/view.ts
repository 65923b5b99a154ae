import { product } from '../../../../gpu/core/grid.ts';
import { sizeOf } from '../../../scene/scene.ts';
import type { Spline } from '../../core/exporting.ts';
import type { Measuring, Readings } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import type { Marks } from '../../core/viewing.ts';
import { gridLines } from '../problem/layout.ts';
import { present } from '../view/present.ts';
import type { SplineLevelSet } from './level-set.ts';
import type { IsogeometricParams } from './params.ts';
import type { Patch } from './patch.ts';
import type { SplineSolution } from './solution.ts';

/** A control point is drawn as a diamond, whose radius is this fraction of the size of the box. */
const HANDLE_RADIUS = 0.012;

interface Subject {
  /** This is the patch as it is drawn, before refinement. */
  readonly net: Patch;
  readonly solution: SplineSolution;
  readonly levelSet: SplineLevelSet;
  /** These are the optimiser's measures and warnings. */
  readonly measuring: Measuring;
}

/** Adds the control nets, the counts of unknowns and the exact spline to what every structure shows. */
export async function presentPatch(
  context: BuildContext<IsogeometricParams>,
  { net, solution, levelSet, measuring }: Subject,
): Promise<Omit<Run, 'stepping'>> {
  const { patch, problem } = solution;
  const common = await present({ ...context, domain: problem.layout.domain }, solution, {
    design: { indicator: solution.fractions, levelSetIndicator: levelSet.indicator, isGrey: false },
    ownMeasuring: [{ measure: async () => countUnknowns(patch) }, measuring],
  });
  const controlPoints = context.drawn.withRole('controlPoint').flatMap((shape) => ('at' in shape ? [shape.at] : []));
  const handles = controlPoints.map((point) => diamondAt(point, HANDLE_RADIUS * sizeOf(context.domain)));
  return {
    measuring: common.measuring,
    viewing: {
      ...common.viewing,
      glyphs: { ...common.viewing.glyphs, source: handles },
      marks: { net: async () => netLinesOf(net), controlMesh: async () => netLinesOf(patch) },
    },
    exporting: { ...common.exporting, spline: () => readSpline(solution, levelSet) },
  };
}

function countUnknowns({ controlCount, bases }: Patch): Readings {
  const lagrangeNodes = product(bases.map(({ degree, spans }) => degree * spans + 1));
  return { unknowns: 2 * controlCount, lagrangeUnknowns: 2 * lagrangeNodes };
}

async function readSpline({ patch, problem }: SplineSolution, { coefficients }: SplineLevelSet): Promise<Spline> {
  return {
    degree: patch.bases[0].degree,
    knots: patch.bases.map(({ knots }) => [...knots]),
    points: patch.points.map((point) => [...point]),
    weights: [...patch.weights],
    levels: Array.from(await coefficients.readFloats(patch.controlCount), (value) => value * problem.layout.unit),
  };
}

function netLinesOf({ counts, points }: Patch): Marks {
  return { lines: gridLines({ cells: counts }).map((line) => line.map((control) => points[control])) };
}

function diamondAt([x, y]: readonly number[], radius: number): number[][] {
  return [
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
    [x, y - radius],
    [x + radius, y],
  ];
}
