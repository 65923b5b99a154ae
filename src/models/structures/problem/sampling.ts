import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { probe } from '../../../../gpu/ops/basic/probe.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import { between, minus } from '../../../geometry/vectors.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import { cover } from '../../shared/paint.ts';
import { type Layout, placeIn } from './layout.ts';

/** A fraction this near to 0 or 1 is rounding error. Left in, it would be thousands of times as stiff as the void. */
const ROUNDING_TOLERANCE = 0.01;
/** A figure is sampled for a body-fitted mesh on a grid of at most this many cells along each axis. */
const MAX_SAMPLING_CELLS = 2048;

/** Gives the fraction of each element that a figure covers. */
export async function elementFractionsOf(gpu: Gpu, layout: Layout, figure: Figure): Promise<Float32Array> {
  if (figure.length === 0) return new Float32Array(layout.elementCount);
  const fractions = layout.mesh.points
    ? await fittedElementFractions(gpu, layout, figure)
    : await coverageOf(gpu, layout.elements, figure, { isSharp: true });
  return fractions.map((fraction) => {
    const nearest = Math.round(fraction);
    return Math.abs(fraction - nearest) < ROUNDING_TOLERANCE ? nearest : fraction;
  });
}

/** Gives the fraction of each node's surroundings that a figure covers. Across its edge that is a smoothed step. */
export async function nodalFractionsOf(gpu: Gpu, layout: Layout, figure: Figure): Promise<Float32Array> {
  const { nodes, nodeCount, mesh, pointOf } = layout;
  if (figure.length === 0) return new Float32Array(nodeCount);
  if (mesh.points) {
    const points = Array.from({ length: nodeCount }, (_, node) => pointOf(node));
    return sampleAt(gpu, layout, figure, layout.unit, points.flat());
  }
  const fractions = await coverageOf(gpu, nodes, figure, { isSharp: false });
  // Polygons are cut off at the box, and solids are not.
  if (nodes.cells.length === 3) return fractions;
  return fractions.map((fraction, node) => Math.min(1, fraction / fractionInMesh(nodes, node)));
}

/** Gives the fraction of a node's surroundings that lies in the mesh: a half on a side, and less at a corner. */
export function fractionInMesh(nodes: Grid, node: number): number {
  return product(placeIn(nodes, node).map((along, axis) => (along === 0 || along === nodes.cells[axis] - 1 ? 0.5 : 1)));
}

/** Averages the figure over the centres of the four quarters of each element. */
async function fittedElementFractions(gpu: Gpu, layout: Layout, figure: Figure): Promise<Float32Array> {
  const quarters = Array.from({ length: layout.elementCount }, (_, element) => {
    const [a, b, c, d] = cornerNodes(layout.mesh, element).map(layout.pointOf);
    return [0.25, 0.75].flatMap((s) => [0.25, 0.75].flatMap((t) => between(between(a, b, s), between(c, d, s), t)));
  });
  const samples = await sampleAt(gpu, layout, figure, layout.unit / 2, quarters.flat());
  const meanOf = (element: number): number =>
    samples.subarray(4 * element, 4 * element + 4).reduce((a, b) => a + b) / 4;
  return Float32Array.from(quarters.keys(), meanOf);
}

function coverageOf(gpu: Gpu, grid: Grid, figure: Figure, { isSharp }: { isSharp: boolean }): Promise<Float32Array> {
  return withScope(gpu, (scope) => {
    const field = createField(scope, 'volume fractions', grid);
    return readField(scope, { ...field, refresh: cover(scope, figure, field, { isSharp }) });
  });
}

/** Samples a figure at some points, through a filter as wide as `blur`. */
function sampleAt(gpu: Gpu, { domain }: Layout, figure: Figure, blur: number, points: number[]): Promise<Float32Array> {
  const sides = minus(domain.max, domain.min);
  const cells = sides.map((side) => Math.min(MAX_SAMPLING_CELLS, Math.ceil(side / blur)));
  const grid = { cells, min: domain.min, spacing: sides.map((side, axis) => side / cells[axis]), periodic: false };
  return withScope(gpu, (scope) => {
    const field = createField(scope, 'volume fractions', grid);
    return probe(scope, { ...field, refresh: cover(scope, figure, field) }, points)();
  });
}
