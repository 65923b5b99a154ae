import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import pointsShader from '../../../../shaders/models/fields/particle-surface/points.wgsl';
import type { Mesh } from '../../../geometry/types.ts';
import { bindSpline, cellsPerLength, type Spline } from './spline.ts';

/** Each array lists its numbers point by point. A gradient has a number for each axis, and a Hessian for each pair. */
export interface PointValues {
  points: Float64Array;
  values: Float64Array;
  properties: Float64Array;
  gradients: Float64Array;
  hessians: Float64Array;
  meanCurvatures: Float64Array;
  gaussianCurvatures: Float64Array;
}

/** Asks for each point to be moved on to an isosurface first, by Newton's method. */
export interface Projection {
  readonly isovalue: number;
  /** The longest step. The default is one cell of the spline. */
  readonly maxStep?: number;
}

const NEWTON_STEPS = 2;

/** The size and the offsets, in words, of a `PointValues` of shaders/models/fields/particle-surface/points.wgsl. */
const LAYOUT = { words: 28, place: 0, value: 4, property: 5, gradient: 8, hessian: 12, mean: 24, gaussian: 25 };
/** A vec3f takes this many words, in an array or as the column of a matrix. */
const VECTOR_WORDS = 4;

/** Evaluates the spline, its derivatives and the curvatures of its isosurfaces, at any points. */
export function evaluateAtPoints(
  gpu: Gpu,
  spline: Spline,
  points: ArrayLike<number>,
  projection?: Projection,
): Promise<PointValues> {
  const { centre, period } = spline.cube;
  const dimensions = centre.length;
  const scale = cellsPerLength(spline);
  const count = points.length / dimensions;
  const places = new Float32Array(VECTOR_WORDS * count);
  for (let point = 0; point < count; point++) {
    for (let axis = 0; axis < dimensions; axis++) {
      places[VECTOR_WORDS * point + axis] = scale * (points[dimensions * point + axis] - centre[axis]);
    }
  }
  return withScope(gpu, async (scope) => {
    const results = scope.buffer('values at the points', 4 * LAYOUT.words * count);
    const kernels = kernelsOf(pointsShader, {
      label: 'points',
      heavy: true,
      uses: [bindSpline(spline, projection?.isovalue ?? 1)],
      bind: {
        results,
        places: scope.buffer('points', places),
        newton: {
          steps: projection ? NEWTON_STEPS : 0,
          maxStep: (projection?.maxStep ?? period / spline.cells) * scale,
        },
      },
    });
    await scope.run([kernels.evaluateAtPoint(count)]);
    return unpack(spline, await results.readFloats(LAYOUT.words * count));
  });
}

/** Moves each vertex on to the isosurface itself. One on a cap or on a filled cavity is far from that, and stays. */
export async function projectMesh(
  gpu: Gpu,
  spline: Spline,
  mesh: Mesh,
  isovalue: number,
  maxStep: number,
): Promise<Mesh> {
  const { points, values } = await evaluateAtPoints(gpu, spline, mesh.vertices, { isovalue, maxStep });
  const hasArrived = (vertex: number): boolean => Math.abs(values[vertex] / isovalue - 1) < 0.01;
  const vertices = mesh.vertices.map((old, index) => (hasArrived(Math.floor(index / 3)) ? points[index] : old));
  return { ...mesh, vertices };
}

/** Sorts the results into one array for each quantity, and converts them from the spline's cells to the domain's units. */
function unpack(spline: Spline, words: Float32Array): PointValues {
  const { centre } = spline.cube;
  const scale = cellsPerLength(spline);
  const count = words.length / LAYOUT.words;
  const gather = (offsets: number[], factor: number): Float64Array =>
    new Float64Array(count * offsets.length).map((_, index) => {
      const point = Math.floor(index / offsets.length);
      return factor * words[LAYOUT.words * point + offsets[index % offsets.length]];
    });
  const vectorAt = (offset: number): number[] => centre.map((_, axis) => offset + axis);
  const hessianOffsets = centre.flatMap((_, column) => vectorAt(LAYOUT.hessian + VECTOR_WORDS * column));
  return {
    points: gather(vectorAt(LAYOUT.place), 1 / scale).map((offset, index) => offset + centre[index % centre.length]),
    values: gather([LAYOUT.value], 1),
    properties: gather([LAYOUT.property], 1 / spline.propertyScale),
    gradients: gather(vectorAt(LAYOUT.gradient), scale),
    hessians: gather(hessianOffsets, scale ** 2),
    meanCurvatures: gather([LAYOUT.mean], scale),
    gaussianCurvatures: gather([LAYOUT.gaussian], scale ** 2),
  };
}
