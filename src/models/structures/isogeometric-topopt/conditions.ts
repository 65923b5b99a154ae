import { product } from '../../../../gpu/core/grid.ts';
import { distance } from '../../../geometry/vectors.ts';
import { placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import type { Patch } from './patch.ts';

/** A support between the Greville points holds the control points whose functions are at least this large there. */
const GRIP = 0.2;

/** The supports and the loads of each case, with a pair of numbers for each control point. */
export function conditionsOf(
  patch: Patch,
  { layout, supports, loads, cases, scale }: Problem,
): { free: Float32Array; forces: Float32Array[] } {
  const tiles = layout.elements.cells;
  const placeOfNode = (node: number): number[] => placeIn(layout.nodes, node).map((along, axis) => along / tiles[axis]);
  const nodeOfControl = patch.weights.map((_, control) => {
    const [x, y] = placeIn({ cells: patch.counts }, control).map((along, axis) =>
      Math.round(patch.bases[axis].greville[along] * tiles[axis]),
    );
    return y * (tiles[0] + 1) + x;
  });

  const free = new Float32Array(2 * product(patch.counts)).fill(1);
  for (const { nodes, axes } of supports.filter((support) => support.nodes.length > 0)) {
    const touched = new Set(nodes);
    const under = [...nodeOfControl.keys()].filter((control) => touched.has(nodeOfControl[control]));
    const { controls, values } = patch.shapesAt(placeOfNode(nodes[0]));
    for (const control of under.length > 0 ? under : controls.filter((_, k) => values[k] >= GRIP))
      for (const axis of axes) free[2 * control + axis] = 0;
  }

  const forces = cases.map(({ number }) => {
    const totals = new Float64Array(free.length);
    for (const { shape, fractions, force } of loads.filter(({ loadCase }) => loadCase === number)) {
      const point =
        shape.type === 'point' ? shape.at : shape.type === 'box' && distance(shape.min, shape.max) === 0 && shape.min;
      for (const [node, share] of fractions) {
        // A force acts on every function that reaches it, and not on the nearest control point.
        const { controls, values } = patch.shapesAt(
          point ? patch.placeOf(point, placeOfNode(node)) : placeOfNode(node),
        );
        for (const [k, control] of controls.entries())
          for (const axis of [0, 1]) totals[2 * control + axis] += (values[k] * share * force[axis]) / scale.force;
      }
    }
    return Float32Array.from(totals, (total, at) => total * free[at]);
  });
  return { free, forces };
}
