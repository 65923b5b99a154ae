import { distance } from '../../../geometry/vectors.ts';
import type { Shape } from '../../../scene/scene.ts';
import { type Layout, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import type { Patch } from './patch.ts';

/** A support between the Greville points fixes the control points whose functions are at least this large there. */
const MIN_SUPPORTED_VALUE = 0.2;

/** Gives the Dirichlet mask of the control points, with two numbers for each. It is 0 where a support fixes one. */
export function dirichletMaskOf(patch: Patch, { layout, supports }: Problem): Float32Array {
  const tiles = layout.elements.cells;
  const grevilleNodes = Array.from({ length: patch.controlCount }, (_, control) => {
    const [x, y] = placeIn({ cells: patch.counts }, control).map((along, axis) =>
      Math.round(patch.bases[axis].greville[along] * tiles[axis]),
    );
    return y * (tiles[0] + 1) + x;
  });
  const controlsUnder = (nodes: readonly number[]): number[] => {
    const supported = new Set(nodes);
    const onSupport = [...grevilleNodes.keys()].filter((control) => supported.has(grevilleNodes[control]));
    if (onSupport.length > 0) return onSupport;
    const { controls, values } = patch.shapeFunctionsAt(parametersOfNode(layout, nodes[0]));
    return controls.filter((_, k) => values[k] >= MIN_SUPPORTED_VALUE);
  };

  const free = new Float32Array(2 * patch.controlCount).fill(1);
  for (const { nodes, axes } of supports.filter((support) => support.nodes.length > 0)) {
    for (const control of controlsUnder(nodes)) {
      for (const axis of axes) free[2 * control + axis] = 0;
    }
  }
  return free;
}

/** Gives the consistent load vector of each case: a force acts on every function that reaches it. */
export function loadVectorsOf(
  patch: Patch,
  { layout, loads, cases, scale }: Problem,
  free: Float32Array,
): Float32Array[] {
  return cases.map(({ number }) => {
    const forces = new Float64Array(free.length);
    for (const { shape, fractions, force } of loads.filter(({ loadCase }) => loadCase === number)) {
      const point = pointOf(shape);
      for (const [node, fraction] of fractions) {
        const atNode = parametersOfNode(layout, node);
        const { controls, values } = patch.shapeFunctionsAt(point ? patch.parametersOf(point, atNode) : atNode);
        for (const [k, control] of controls.entries()) {
          for (const axis of [0, 1]) forces[2 * control + axis] += (values[k] * fraction * force[axis]) / scale.force;
        }
      }
    }
    return Float32Array.from(forces, (component, dof) => component * free[dof]);
  });
}

function parametersOfNode({ nodes, elements }: Layout, node: number): number[] {
  return placeIn(nodes, node).map((along, axis) => along / elements.cells[axis]);
}

/** A point load acts exactly where it is drawn, and not at the nearest node of the tiles. */
function pointOf(shape: Shape): number[] | undefined {
  if (shape.type === 'point') return shape.at;
  return shape.type === 'box' && distance(shape.min, shape.max) === 0 ? shape.min : undefined;
}
