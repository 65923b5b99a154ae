import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { probe } from '../../../../gpu/ops/basic/probe.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import type { Bounds } from '../../../geometry/types.ts';
import { between, distance, minus } from '../../../geometry/vectors.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Drawing, Figure } from '../../../scene/shapes/drawing.ts';
import { cover } from '../../shared/paint.ts';
import { cellsBetween, type Layout, placeIn } from './layout.ts';

/** Where a shape touches the mesh. */
export interface Touch {
  /** By node, the integral of its shape function over the shape, in any unit. */
  readonly weights: ReadonlyMap<number, number>;
  /** The nodes that are in the shape, or else the nearest. */
  readonly nodes: readonly number[];
  /** Whether it is a point, an edge or a face. */
  readonly isThin: boolean;
}

/** A share this near to 0 or 1 is rounding. Left in, it would be thousands of times as stiff as the void. */
const DUST = 0.01;
/** In elements. A point or an edge that misses the mesh by no more than this is moved on to it. */
export const SNAP = 2;
/** Points on an edge that is laid on a body-fitted mesh. */
const EDGE_SAMPLES = 1024;

/** The share of each element that a figure covers. */
export async function fractionsOf(gpu: Gpu, layout: Layout, figure: Figure): Promise<Float32Array> {
  const { elements, mesh, pointOf } = layout;
  const count = product(elements.cells);
  if (figure.length === 0) return new Float32Array(count);
  let fractions: Float32Array;
  if (mesh.points) {
    const quarters = Array.from({ length: count }, (_, element) => {
      const [a, b, c, d] = cornerNodes(mesh, element).map(pointOf);
      return [0.25, 0.75].flatMap((s) => [0.25, 0.75].flatMap((t) => between(between(a, b, s), between(c, d, s), t)));
    });
    const samples = await sampled(gpu, layout, figure, layout.unit / 2, quarters.flat());
    fractions = Float32Array.from(
      quarters,
      (_, element) => samples.subarray(4 * element, 4 * element + 4).reduce((a, b) => a + b) / 4,
    );
  } else fractions = await covered(gpu, elements, figure, true);
  return fractions.map((share) => (Math.abs(share - Math.round(share)) < DUST ? Math.round(share) : share));
}

/** The share of each node's surroundings in the mesh that a figure covers. Across its edge that is the spline step. */
export async function nodalSharesOf(gpu: Gpu, layout: Layout, figure: Figure): Promise<Float32Array> {
  const { nodes, mesh, pointOf } = layout;
  const count = product(nodes.cells);
  if (figure.length === 0) return new Float32Array(count);
  if (mesh.points)
    return sampled(gpu, layout, figure, layout.unit, Array.from({ length: count }, (_, node) => pointOf(node)).flat());
  const fractions = await covered(gpu, nodes, figure, false);
  // Polygons are cut off at the box, and solids are not.
  return nodes.cells.length === 3
    ? fractions
    : fractions.map((share, node) => share && Math.min(1, share / roomAt(nodes, node)));
}

export async function touchOf(gpu: Gpu, layout: Layout, drawing: Drawing, shape: Shape): Promise<Touch> {
  const box = shape.type === 'point' ? { min: shape.at, max: shape.at } : shape.type === 'box' ? shape : undefined;
  const isThin = box?.min.some((low, axis) => low === box.max[axis]) ?? false;
  if (box && !layout.mesh.points) return { ...onRegularMesh(layout, box), isThin };
  if (box && isThin) return { ...onFittedMesh(layout, box), isThin };

  const fractions = await nodalSharesOf(
    gpu,
    layout,
    await drawing.only([{ ...shape, role: 'region', op: 'add' }]).figure('region'),
  );
  const touched = [...fractions.keys()].filter((node) => fractions[node] > 1e-4);
  const most = touched.reduce((largest, node) => Math.max(largest, fractions[node]), 0);
  return {
    weights: new Map(touched.map((node) => [node, fractions[node] * roomAt(layout.nodes, node)])),
    nodes: touched.filter((node) => fractions[node] >= 0.49 * most),
    isThin,
  };
}

/** The share of a node's surroundings that is in the mesh. */
function roomAt(nodes: Grid, node: number): number {
  return product(placeIn(nodes, node).map((along, axis) => (along === 0 || along === nodes.cells[axis] - 1 ? 0.5 : 1)));
}

function covered(gpu: Gpu, grid: Grid, figure: Figure, sharp: boolean): Promise<Float32Array> {
  return withScope(gpu, (scope) => {
    const field = createField(scope, 'shares', grid);
    return readField(scope, { ...field, refresh: cover(scope, figure, field, sharp) });
  });
}

/** A figure at some points, through a filter as wide as `blur`. */
function sampled(gpu: Gpu, { domain }: Layout, figure: Figure, blur: number, points: number[]): Promise<Float32Array> {
  const sides = minus(domain.max, domain.min);
  const cells = sides.map((side) => Math.min(2048, Math.ceil(side / blur)));
  const grid = { cells, min: domain.min, spacing: sides.map((side, axis) => side / cells[axis]), periodic: false };
  return withScope(gpu, (scope) => {
    const field = createField(scope, 'shares', grid);
    return probe(scope, { ...field, refresh: cover(scope, figure, field) }, points)();
  });
}

/** Exactly: the weights are products of integrals of hat functions, which give the ends of an edge half a share. */
function onRegularMesh({ elements, nodes }: Layout, { min, max }: Bounds): Omit<Touch, 'isThin'> {
  const inCells = (corner: number[]): number[] =>
    corner.map((at, axis) => Math.round((1e6 * (at - elements.min[axis])) / elements.spacing[axis]) / 1e6);
  const from = inCells(min);
  const to = inCells(max);
  if (elements.cells.some((count, axis) => to[axis] < -SNAP || from[axis] > count + SNAP))
    return { weights: new Map(), nodes: [] };
  const [low, high] = [from, to].map((corner) =>
    corner.map((at, axis) => Math.min(elements.cells[axis], Math.max(0, at))),
  );
  const hatUpTo = (offset: number): number =>
    0.5 + (Math.sign(offset) * (1 - Math.max(0, 1 - Math.abs(offset)) ** 2)) / 2;
  const weightOf = (along: number, axis: number): number =>
    low[axis] === high[axis]
      ? 1 - Math.abs(along - low[axis])
      : hatUpTo(high[axis] - along) - hatUpTo(low[axis] - along);
  const touched = cellsBetween(nodes, low.map(Math.floor), high.map(Math.ceil));
  const nearest = between(low, high).map(Math.round);
  return {
    weights: new Map(touched.map((node) => [node, product(placeIn(nodes, node).map(weightOf))])),
    nodes: cellsBetween(
      nodes,
      low.map((at, axis) => Math.min(Math.ceil(at), nearest[axis])),
      high.map((at, axis) => Math.max(Math.floor(at), nearest[axis])),
    ),
  };
}

/** Each piece of an edge goes to the nearest node. */
function onFittedMesh({ nodes, unit, pointOf }: Layout, { min, max }: Bounds): Omit<Touch, 'isThin'> {
  const reach = SNAP * unit;
  const near = [...Array(product(nodes.cells)).keys()].filter((node) =>
    pointOf(node).every((at, axis) => at > min[axis] - reach && at < max[axis] + reach),
  );
  const awayFrom = (node: number, point: number[]): number => distance(pointOf(node), point);
  const weights = new Map<number, number>();
  for (let sample = 0; sample < EDGE_SAMPLES && near.length > 0; sample++) {
    const point = between(min, max, (sample + 0.5) / EDGE_SAMPLES);
    const nearest = near.reduce((best, node) => (awayFrom(node, point) < awayFrom(best, point) ? node : best));
    if (awayFrom(nearest, point) < reach) weights.set(nearest, (weights.get(nearest) ?? 0) + 1);
  }
  return { weights, nodes: [...weights.keys()] };
}
