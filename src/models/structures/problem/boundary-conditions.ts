import type { Gpu } from '../../../../gpu/core/device.ts';
import { distance } from '../../../geometry/vectors.ts';
import { downward } from '../../../scene/parameter.ts';
import { AXES, type Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { elementsAround, type Layout, nodesNear } from './layout.ts';
import { SNAP, type Touch, touchOf } from './sampling.ts';

export interface Support {
  readonly shape: Shape;
  readonly nodes: readonly number[];
  readonly axes: readonly number[];
}

export interface Load {
  readonly shape: Shape;
  /** By node. They sum to 1, unless the load misses the part. */
  readonly fractions: ReadonlyMap<number, number>;
  readonly force: readonly number[];
  readonly loadCase: number;
}

/** What holds a part and what pushes on it, node by node. */
export interface Fixtures {
  readonly supports: readonly Support[];
  readonly loads: readonly Load[];
}

/** A bolt also holds the nodes just outside it: those with this share of the largest weight. */
const BOLT_GRIP = 0.12;

export async function fixturesOf(gpu: Gpu, layout: Layout, drawn: Drawing, room: Float32Array): Promise<Fixtures> {
  const materialAt = (node: number): number => {
    const around = elementsAround(layout, node);
    return around.reduce((sum, element) => sum + room[element], 0) / around.length;
  };
  /** A point that just misses the part goes to the nearest node that has material. */
  const snapped = (touch: Touch): Touch => {
    if (touch.nodes.length !== 1 || materialAt(touch.nodes[0]) > 0) return touch;
    const awayOf = (node: number): number => distance(layout.pointOf(node), layout.pointOf(touch.nodes[0]));
    const nodes = nodesNear(layout, touch.nodes[0], SNAP)
      .filter((node) => materialAt(node) >= 0.25)
      .sort((a, b) => awayOf(a) - awayOf(b))
      .slice(0, 1);
    return { ...touch, nodes, weights: new Map(nodes.map((node) => [node, 1])) };
  };
  /** The shapes of a role, less what later ones erase. One that is wholly erased is gone. */
  const touches = async (role: string): Promise<[Shape, Touch][]> => {
    let found: [Shape, Touch][] = [];
    for (const shape of drawn.withRole(role)) {
      const touch = await touchOf(gpu, layout, drawn, shape);
      if (shape.op !== 'subtract') found.push([shape, snapped(touch)]);
      else
        found = found.flatMap(([earlier, each]) =>
          without(each, new Set(touch.nodes)).map((rest): [Shape, Touch] => [earlier, rest]),
        );
    }
    return found;
  };

  const supports = [...(await touches('support')), ...(await touches('bolt'))].map(
    ([shape, { nodes, weights }]): Support => {
      const most = [...weights.values()].reduce((a, b) => Math.max(a, b), 0);
      const held =
        shape.role === 'bolt'
          ? [...weights.keys()].filter((node) => Number(weights.get(node)) >= BOLT_GRIP * most)
          : nodes;
      return {
        shape,
        nodes: held,
        axes: [...layout.domain.min.keys()].filter((axis) => shape.fix?.includes(AXES[axis]) ?? true),
      };
    },
  );
  const loads = (await touches('load')).map(([shape, { weights, isThin }]): Load => {
    const onPart = [...weights]
      .map(([node, weight]) => [node, weight * (isThin ? Math.sign(materialAt(node)) : materialAt(node))])
      .filter(([, weight]) => weight > 0);
    const total = onPart.reduce((sum, [, weight]) => sum + weight, 0);
    const { force = downward(layout.domain.min.length), loadCase = 1 } = shape;
    return { shape, fractions: new Map(onPart.map(([node, weight]) => [node, weight / total])), force, loadCase };
  });
  return { supports, loads };
}

function without(touch: Touch, erased: ReadonlySet<number>): Touch[] {
  const nodes = touch.nodes.filter((node) => !erased.has(node));
  return nodes.length > 0
    ? [{ ...touch, nodes, weights: new Map([...touch.weights].filter(([node]) => !erased.has(node))) }]
    : [];
}
