import { product } from '../../../../gpu/core/grid.ts';
import type { BuildContext } from '../../core/run.ts';
import type { StructureParams } from '../declaration/structure.ts';
import { elementsAround, nodesNear } from '../problem/layout.ts';
import { type Problem, problemOf } from '../problem/problem.ts';

/** The words of a `Corner` of shaders/models/structures/boundary-design/conditions.wgsl. */
const CORNER_WORDS = 6;

/** The problem, in which a support that swells is a load as well. It lacks something if a support holds no edge. */
export async function immersedProblemOf(context: BuildContext<StructureParams>): Promise<Problem> {
  const problem = await problemOf(context);
  const { layout, room, supports, loads } = problem;
  const isOnEdge = (node: number): boolean => {
    const fractions = elementsAround(layout, node).map((element) => room[element]);
    return Math.max(...fractions) > 0 && (fractions.length < 4 || Math.min(...fractions) < 1);
  };
  const inner = supports.some(({ nodes }) => nodes.length > 0 && !nodes.some(isOnEdge));
  const swells = loads.length === 0 && supports.some(({ shape }) => shape.swell);
  if (!inner) return { ...problem, lacks: swells && room.some((share) => share > 0) ? undefined : problem.lacks };
  return {
    ...problem,
    lacks:
      'shapes: a support lies wholly inside the part, and this model holds only edges. Move it on to one, or use a bolt hole.',
  };
}

/** For one load case: the `Corner` of each node of the mesh, and the `Load` of each load, after one that is none. */
export function cornersOf(
  { layout, supports, loads, scale }: Problem,
  loadCase: number,
): { corners: Float32Array; loads: Float32Array } {
  const corners = new Float32Array(CORNER_WORDS * product(layout.nodes.cells));
  for (const { nodes, axes, shape } of supports) {
    // A point has no length of edge to hold.
    for (const node of nodes.length === 1 ? nodesNear(layout, nodes[0], 1) : nodes) {
      for (const axis of axes) corners[CORNER_WORDS * node + axis] = 1;
      corners[CORNER_WORDS * node + 2] = (shape.swell ?? 0) / scale.displacement;
    }
  }
  // Loads on the same nodes act as one.
  const merged: { force: number[]; nodes: Map<number, number> }[] = [];
  for (const { fractions, force } of loads.filter((load) => load.loadCase === loadCase)) {
    const same = merged.find(
      ({ nodes }) => [...fractions.keys()].every((node) => nodes.has(node)) && nodes.size === fractions.size,
    );
    if (same) same.force = same.force.map((part, axis) => part + force[axis]);
    else merged.push({ force: [...force], nodes: new Map(fractions) });
  }
  // The smaller of two patches has the nodes where they overlap.
  merged.sort((a, b) => b.nodes.size - a.nodes.size);
  for (const [index, { nodes }] of merged.entries())
    for (const [node, share] of nodes) corners.set([share, index + 1], CORNER_WORDS * node + 3);
  const rows = merged.map(({ force, nodes }) => [
    ...force.map((part) => part / scale.force),
    0,
    Math.max(0, ...nodes.values()),
  ]);
  return { corners, loads: Float32Array.from([[0, 0, 0, 0], ...rows].flat()) };
}
