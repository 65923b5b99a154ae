import type { Gpu } from '../../../../gpu/core/device.ts';
import { distance } from '../../../geometry/vectors.ts';
import { downward } from '../../../scene/parameter.ts';
import { AXES, type Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { type Footprint, footprintOf, SNAP_DISTANCE } from './footprint.ts';
import { elementsAround, type Layout, nodesNear } from './layout.ts';

/** A Dirichlet condition: the displacement of these nodes is zero along these axes. */
export interface Support {
  readonly shape: Shape;
  readonly nodes: readonly number[];
  readonly axes: readonly number[];
}

/** A Neumann condition or a body force, as a total force that is spread over some nodes. */
export interface Load {
  readonly shape: Shape;
  /** Each node bears this fraction of the force. They sum to 1, unless the load misses the part. */
  readonly fractions: ReadonlyMap<number, number>;
  readonly force: readonly number[];
  readonly loadCase: number;
}

export interface BoundaryConditions {
  readonly supports: readonly Support[];
  readonly loads: readonly Load[];
}

interface PlacedShape extends Footprint {
  readonly shape: Shape;
}

/** Gives the mean volume fraction of the elements round a node. */
type MaterialAt = (node: number) => number;

/** A bolt also fixes the nodes just outside it, which have at least this fraction of its largest weight. */
const MIN_BOLT_WEIGHT = 0.12;

/** Lays the drawn supports and loads on the nodes of a part that fills these fractions of the elements. */
export async function boundaryConditionsOf(
  gpu: Gpu,
  layout: Layout,
  drawn: Drawing,
  fractions: Float32Array,
): Promise<BoundaryConditions> {
  const materialAt: MaterialAt = (node) => {
    const around = elementsAround(layout, node);
    return around.reduce((sum, element) => sum + fractions[element], 0) / around.length;
  };
  const placeShapes = async (role: string): Promise<PlacedShape[]> => {
    let placed: PlacedShape[] = [];
    for (const shape of drawn.withRole(role)) {
      const footprint = await footprintOf(gpu, layout, drawn, shape);
      if (shape.op === 'subtract') placed = erase(placed, new Set(footprint.nodes));
      else placed.push({ ...snapToMaterial(layout, footprint, materialAt), shape });
    }
    return placed;
  };
  const supports = await placeShapes('support');
  const bolts = await placeShapes('bolt');
  const loads = await placeShapes('load');
  return {
    supports: [...supports, ...bolts].map((placed) => supportOf(layout, placed)),
    loads: loads.map((placed) => loadOf(layout, placed, materialAt)),
  };
}

export function loadedNodes({ loads }: BoundaryConditions): number[] {
  return loads.flatMap(({ fractions }) => [...fractions.keys()]);
}

/** A level set must stay solid round these nodes, which are loaded or are point supports, or it would lose them. */
export function anchorNodes(conditions: BoundaryConditions): number[] {
  const pointSupports = conditions.supports.filter(({ nodes }) => nodes.length === 1);
  return [...loadedNodes(conditions), ...pointSupports.map(({ nodes }) => nodes[0])];
}

/** Moves a point that just misses the part to the nearest node that has material. */
function snapToMaterial(layout: Layout, footprint: Footprint, materialAt: MaterialAt): Footprint {
  const [origin] = footprint.nodes;
  if (footprint.nodes.length !== 1 || materialAt(origin) > 0) return footprint;
  const distanceTo = (node: number): number => distance(layout.pointOf(node), layout.pointOf(origin));
  const nodes = nodesNear(layout, origin, SNAP_DISTANCE)
    .filter((node) => materialAt(node) >= 0.25)
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .slice(0, 1);
  return { ...footprint, nodes, weights: new Map(nodes.map((node) => [node, 1])) };
}

/** Takes some nodes out of each shape, and drops a shape that has none left. */
function erase(shapes: readonly PlacedShape[], erased: ReadonlySet<number>): PlacedShape[] {
  const remainders = shapes.map((placed) => ({
    ...placed,
    nodes: placed.nodes.filter((node) => !erased.has(node)),
    weights: new Map([...placed.weights].filter(([node]) => !erased.has(node))),
  }));
  return remainders.filter(({ nodes }) => nodes.length > 0);
}

function supportOf({ domain }: Layout, { shape, nodes, weights }: PlacedShape): Support {
  const axes = [...domain.min.keys()].filter((axis) => shape.fix?.includes(AXES[axis]) ?? true);
  if (shape.role !== 'bolt') return { shape, nodes, axes };
  const maxWeight = [...weights.values()].reduce((a, b) => Math.max(a, b), 0);
  const gripped = [...weights].filter(([, weight]) => weight >= MIN_BOLT_WEIGHT * maxWeight);
  return { shape, nodes: gripped.map(([node]) => node), axes };
}

function loadOf({ domain }: Layout, { shape, weights, isThin }: PlacedShape, materialAt: MaterialAt): Load {
  const onPart = [...weights]
    .map(([node, weight]) => ({ node, weight: weight * (isThin ? Math.sign(materialAt(node)) : materialAt(node)) }))
    .filter(({ weight }) => weight > 0);
  const total = onPart.reduce((sum, { weight }) => sum + weight, 0);
  const { force = downward(domain.min.length), loadCase = 1 } = shape;
  return { shape, fractions: new Map(onPart.map(({ node, weight }) => [node, weight / total])), force, loadCase };
}
