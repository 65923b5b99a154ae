import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { dot, type Vector } from '../../../geometry/vectors.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer, scalar } from '../../core/state/variables.ts';
import { paddedLength } from '../analysis/warm-starts.ts';
import { hasSeedHoles, seedHoleDepth } from '../design/seeding.ts';
import { symmetrise } from '../design/symmetry.ts';
import type { IsogeometricParams } from './params.ts';
import type { SplineSolution } from './solution.ts';

type Context = BuildContext<IsogeometricParams>;
/** A level set as a function of the patch's two parameters. */
type LevelSetAt = (parameters: Vector) => number;

/** The level set of a design with no hole has this value, in knot spans. */
const SOLID_DEPTH = 3;

export interface SplineDesign {
  /** These are the coefficients φ of the level set, in the solver's units of length. */
  readonly coefficients: DeviceBuffer;
  /** They keep to twice the range of the first design. Were the range to follow the design, it would grow without end. */
  readonly range: { readonly min: number; readonly max: number };
}

/** Declares the design. Painted holes are brought into it by collocation at the Greville points. */
export async function startDesign(context: Context, solution: SplineSolution): Promise<SplineDesign> {
  const { scope, state, params, drawing } = context;
  const { patch, spans } = solution;
  const length = paddedLength(patch.controlCount);
  const { coefficients, min, max } = state.declare({
    coefficients: floatBuffer(length, { storedAs: 'design' }),
    min: scalar(-1, { below: 0, storedAs: 'least' }),
    max: scalar(1, { above: 0, storedAs: 'most' }),
  });
  await state.initialise(async () => {
    const { added, erased } = await drawing.ink('hole');
    if (state.isFresh || added.length + erased.length > 0) {
      const underlay = state.isFresh
        ? freshLevelSet(context, solution, { hasDrawnHoles: added.length > 0 })
        : splineOf(solution, await coefficients.readFloats(length));
      const toHole = signedDistanceTo(added, context, solution);
      const toRefilled = signedDistanceTo(erased, context, solution);
      const values = patch.collocate((at) => Math.min(Math.max(underlay(at), -toRefilled(at)), toHole(at)));
      if (state.isFresh) {
        const lowest = values.reduce((a, b) => Math.min(a, b));
        const highest = values.reduce((a, b) => Math.max(a, b));
        min.value = lowest < 0 ? Math.min(2 * lowest, -spans.size) : -2 * highest;
        max.value = Math.max(2 * highest, spans.size);
      }
      // The multiplicative update could never lift a coefficient from the very bottom of the range.
      const floor = min.value + 1e-4 * (max.value - min.value);
      coefficients.write(
        new Float32Array(length).map((_, at) => Math.min(max.value, Math.max(floor, values[at] ?? 0))),
      );
    }
    await scope.run(symmetrise({ grid: solution.controlGrid, buffer: coefficients }, params.symmetry));
  });
  return { coefficients, range: { min: min.value, max: max.value } };
}

function freshLevelSet(
  context: Context,
  { patch, spans }: SplineSolution,
  { hasDrawnHoles }: { hasDrawnHoles: boolean },
): LevelSetAt {
  if (!hasSeedHoles(context)) return () => (hasDrawnHoles ? Number.POSITIVE_INFINITY : SOLID_DEPTH * spans.size);
  const cells = patch.bases.map((basis) => basis.spans);
  return (parameters) => {
    const inSpans = parameters.map((parameter, axis) => parameter * cells[axis]);
    return -spans.size * seedHoleDepth(cells, inSpans);
  };
}

function splineOf({ patch }: SplineSolution, coefficients: Float32Array): LevelSetAt {
  return (parameters) => {
    const { controls, values } = patch.shapeFunctionsAt(parameters);
    const local = controls.map((control) => coefficients[control]);
    return dot(values, local);
  };
}

/** The distance is negative inside the figure. */
function signedDistanceTo(figure: Figure, { domain }: Context, { patch, spans, problem }: SplineSolution): LevelSetAt {
  if (figure.length === 0) return () => Number.POSITIVE_INFINITY;
  const { unit } = problem.layout;
  // The model is 2D, where every figure is made of polygons.
  const polygons = figure as Polygons;
  const nearest = nearestOnOutline(polygons, domain);
  const isInside = insideOf(polygons);
  return (parameters) => {
    const point = patch.pointAt(parameters);
    // A point on a side of the box would lie on the outline of a hole that was cut off there, so it is nudged inward.
    const nudged = point.map((at, axis) => at + 1e-6 * ((domain.min[axis] + domain.max[axis]) / 2 - at));
    const distance = nearest(point)?.distance ?? SOLID_DEPTH * spans.size * unit;
    return (isInside(nudged) ? -distance : distance) / unit;
  };
}
