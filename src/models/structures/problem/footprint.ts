import type { Gpu } from '../../../../gpu/core/device.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Bounds } from '../../../geometry/types.ts';
import { between, distance } from '../../../geometry/vectors.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { cellsBetween, type Layout, placeIn } from './layout.ts';
import { fractionInMesh, nodalFractionsOf } from './sampling.ts';

/** The nodes on which a drawn support or load acts. */
export interface Footprint {
  /** Each node has the integral of its shape function over the drawn shape, in an arbitrary unit. */
  readonly weights: ReadonlyMap<number, number>;
  /** These nodes lie in the shape. If none does, they are the nearest. */
  readonly nodes: readonly number[];
  /** A thin shape is a point, an edge or a face. */
  readonly isThin: boolean;
}

type Nodes = Omit<Footprint, 'isThin'>;

/** A point or an edge that misses the mesh by at most this many elements is moved on to it. */
export const SNAP_DISTANCE = 2;
/** An edge is laid on a body-fitted mesh at this many points. */
const EDGE_SAMPLES = 1024;

export async function footprintOf(gpu: Gpu, layout: Layout, drawing: Drawing, shape: Shape): Promise<Footprint> {
  const box = asBox(shape);
  const isThin = box?.min.some((low, axis) => low === box.max[axis]) ?? false;
  if (box && !layout.mesh.points) return { ...boxOnRegularMesh(layout, box), isThin };
  if (box && isThin) return { ...edgeOnFittedMesh(layout, box), isThin };

  const figure = await drawing.only([{ ...shape, role: 'region', op: 'add' }]).figure('region');
  const fractions = await nodalFractionsOf(gpu, layout, figure);
  const touched = [...fractions.keys()].filter((node) => fractions[node] > 1e-4);
  const maxFraction = touched.reduce((largest, node) => Math.max(largest, fractions[node]), 0);
  return {
    weights: new Map(touched.map((node) => [node, fractions[node] * fractionInMesh(layout.nodes, node)])),
    nodes: touched.filter((node) => fractions[node] >= 0.49 * maxFraction),
    isThin,
  };
}

function asBox(shape: Shape): Bounds | undefined {
  if (shape.type === 'point') return { min: shape.at, max: shape.at };
  return shape.type === 'box' ? shape : undefined;
}

/** The weights are exact. They are products of integrals of hat functions, so each end of an edge has half a weight. */
function boxOnRegularMesh({ elements, nodes }: Layout, { min, max }: Bounds): Nodes {
  const inElements = (corner: number[]): number[] =>
    corner.map((at, axis) => Math.round((1e6 * (at - elements.min[axis])) / elements.spacing[axis]) / 1e6);
  const from = inElements(min);
  const to = inElements(max);
  const misses = elements.cells.some((count, axis) => to[axis] < -SNAP_DISTANCE || from[axis] > count + SNAP_DISTANCE);
  if (misses) return { weights: new Map(), nodes: [] };

  const clampToMesh = (at: number, axis: number): number => Math.min(elements.cells[axis], Math.max(0, at));
  const low = from.map(clampToMesh);
  const high = to.map(clampToMesh);
  const weightOf = (along: number, axis: number): number =>
    low[axis] === high[axis]
      ? 1 - Math.abs(along - low[axis])
      : hatIntegral(high[axis] - along) - hatIntegral(low[axis] - along);
  const touched = cellsBetween(nodes, low.map(Math.floor), high.map(Math.ceil));
  const nearest = between(low, high).map(Math.round);
  const firstInside = low.map((at, axis) => Math.min(Math.ceil(at), nearest[axis]));
  const lastInside = high.map((at, axis) => Math.max(Math.floor(at), nearest[axis]));
  return {
    weights: new Map(touched.map((node) => [node, product(placeIn(nodes, node).map(weightOf))])),
    nodes: cellsBetween(nodes, firstInside, lastInside),
  };
}

/** Integrates the hat function max(0, 1 - |x|) up to x = `offset`. */
function hatIntegral(offset: number): number {
  return 0.5 + (Math.sign(offset) * (1 - Math.max(0, 1 - Math.abs(offset)) ** 2)) / 2;
}

/** Each piece of the edge is given to the nearest node. */
function edgeOnFittedMesh({ nodeCount, unit, pointOf }: Layout, { min, max }: Bounds): Nodes {
  const reach = SNAP_DISTANCE * unit;
  const candidates = [...Array(nodeCount).keys()].filter((node) =>
    pointOf(node).every((at, axis) => at > min[axis] - reach && at < max[axis] + reach),
  );
  const weights = new Map<number, number>();
  for (let sample = 0; sample < EDGE_SAMPLES && candidates.length > 0; sample++) {
    const point = between(min, max, (sample + 0.5) / EDGE_SAMPLES);
    const distanceTo = (node: number): number => distance(pointOf(node), point);
    const nearest = candidates.reduce((best, node) => (distanceTo(node) < distanceTo(best) ? node : best));
    if (distanceTo(nearest) < reach) weights.set(nearest, (weights.get(nearest) ?? 0) + 1);
  }
  return { weights, nodes: [...weights.keys()] };
}
