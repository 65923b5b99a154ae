import { type MembersOf, structOf } from '../../../../gpu/core/struct.ts';
import conditionsShader from '../../../../shaders/models/structures/boundary-design/conditions.wgsl';
import type { BuildContext } from '../../core/run.ts';
import type { StructureParams } from '../params.ts';
import type { Load } from '../problem/boundary-conditions.ts';
import { elementsAround, nodesNear } from '../problem/layout.ts';
import { type Problem, problemOf } from '../problem/problem.ts';

const CORNER = structOf(conditionsShader, 'CornerCondition');
const LOAD = structOf(conditionsShader, 'LoadPatch');

const INNER_SUPPORT =
  'shapes: a support lies wholly inside the part, and this model holds only edges. Move it on to one, or use a bolt hole.';

/** In this model a support that swells is a load as well, and every support must hold some of the boundary. */
export async function immersedProblemOf(context: BuildContext<StructureParams>): Promise<Problem> {
  const problem = await problemOf(context);
  const { layout, maxFractions, supports, loads } = problem;
  const isOnBoundary = (node: number): boolean => {
    const fractions = elementsAround(layout, node).map((element) => maxFractions[element]);
    return Math.max(...fractions) > 0 && (fractions.length < 4 || Math.min(...fractions) < 1);
  };
  const hasInnerSupport = supports.some(({ nodes }) => nodes.length > 0 && !nodes.some(isOnBoundary));
  if (hasInnerSupport) return { ...problem, lacks: INNER_SUPPORT };
  const isPressFit = loads.length === 0 && supports.some(({ shape }) => shape.swell);
  return isPressFit && maxFractions.some((fraction) => fraction > 0) ? { ...problem, lacks: undefined } : problem;
}

/** The boundary conditions of one load case, as shaders/models/structures/boundary-design/conditions.wgsl takes them. */
export interface PackedConditions {
  /** This holds a `CornerCondition` for each corner of the elements. */
  readonly corners: Uint32Array;
  /** This holds a `LoadPatch` for each load, after a first one that stands for no load. */
  readonly patches: Uint32Array;
  readonly patchCount: number;
}

export function packConditions({ layout, supports, loads, scale }: Problem, loadCase: number): PackedConditions {
  const conditions = new Map<number, MembersOf<typeof conditionsShader, 'CornerCondition'>>();
  const conditionAt = (node: number): MembersOf<typeof conditionsShader, 'CornerCondition'> =>
    conditions.get(node) ?? { fixed: [0, 0], swell: 0, loadFraction: 0, patchIndex: 0 };
  for (const { nodes, axes, shape } of supports) {
    // A point has no length of boundary to hold, so it takes its neighbours too.
    for (const node of nodes.length === 1 ? nodesNear(layout, nodes[0], 1) : nodes) {
      const condition = conditionAt(node);
      const fixed = condition.fixed.map((isFixed, axis) => (axes.includes(axis) ? 1 : isFixed));
      conditions.set(node, { ...condition, fixed, swell: (shape.swell ?? 0) / scale.displacement });
    }
  }

  // A corner belongs to one patch. Where two overlap, the smaller comes later and takes it.
  const merged = mergeCoincident(loads.filter((load) => load.loadCase === loadCase));
  merged.sort((a, b) => b.fractions.size - a.fractions.size);
  const patches = [LOAD.pack({ force: [0, 0], length: 0, maxFraction: 0 })];
  for (const { force, fractions } of merged) {
    for (const [node, loadFraction] of fractions) {
      conditions.set(node, { ...conditionAt(node), loadFraction, patchIndex: patches.length });
    }
    const scaledForce = force.map((component) => component / scale.force);
    patches.push(LOAD.pack({ force: scaledForce, length: 0, maxFraction: Math.max(0, ...fractions.values()) }));
  }

  const words = CORNER.bytes / 4;
  const corners = new Uint32Array(words * layout.nodeCount);
  for (const [node, condition] of conditions) corners.set(CORNER.pack(condition), words * node);
  return { corners, patches: Uint32Array.from(patches.flatMap((patch) => [...patch])), patchCount: patches.length };
}

/** Loads on the same nodes act as one. */
function mergeCoincident(loads: readonly Load[]): Load[] {
  const merged: Load[] = [];
  for (const load of loads) {
    const nodes = [...load.fractions.keys()];
    const index = merged.findIndex(
      ({ fractions }) => fractions.size === nodes.length && nodes.every((node) => fractions.has(node)),
    );
    if (index < 0) {
      merged.push(load);
    } else {
      const force = merged[index].force.map((component, axis) => component + load.force[axis]);
      merged[index] = { ...merged[index], force };
    }
  }
  return merged;
}
