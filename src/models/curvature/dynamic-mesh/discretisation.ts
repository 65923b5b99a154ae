import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import meshShader from '../../../../shaders/models/curvature/dynamic-mesh/mesh.wgsl';
import { insideOf } from '../../../geometry/nearest.ts';
import { evaluatorOf } from '../../../scene/coefficient.ts';
import type { BuildContext } from '../../core/run.ts';
import { assemble, type Matrices } from './assemble.ts';
import { type GradedMesh, gradedMesh } from './mesh.ts';
import type { DynamicParams } from './params.ts';
import { drawingOn, type Section, sectionOf } from './section.ts';

const NODE = structOf(meshShader, 'Node');
const LINK = structOf(meshShader, 'Link');

/** The mesh and its matrices, on the CPU. They follow from the domain and the parameters alone. */
export interface Discretisation {
  readonly section: Section;
  readonly mesh: GradedMesh;
  readonly matrices: Matrices;
  densityAt(point: readonly number[]): number;
}

export function discretise({ domain, params }: BuildContext<DynamicParams>): Discretisation {
  const section = sectionOf(domain, params);
  const densityAt = evaluatorOf(params.density);
  const mesh = gradedMesh(section, densityAt);
  return { section, mesh, matrices: assemble(mesh, section, densityAt), densityAt };
}

/** Puts the matrices on the GPU, row by row. Masses are counted in units of `massUnit`. */
export async function meshSnippetOf(
  context: BuildContext<DynamicParams>,
  { section, mesh, matrices }: Discretisation,
  massUnit: number,
): Promise<SnippetOf<typeof meshShader>> {
  const { scope, params } = context;
  const isPinned = await pinnedOf(context, section);
  const neighbours: number[] = [];
  const weights: number[] = [];
  const nodes = NODE.packAll(mesh.points.length, (node) => {
    const inertia = matrices.inertia[node];
    const firstLink = weights.length;
    let rate = 0;
    for (const [neighbour, coupling] of matrices.couplings[node]) {
      const weight = coupling / inertia;
      neighbours.push(neighbour);
      weights.push(weight);
      rate = rate + weight + Math.abs(weight);
    }
    return {
      point: mesh.points[node],
      reaction: matrices.reaction[node] / inertia / params.width ** 2,
      forcing: matrices.mass[node] / inertia,
      mass: matrices.mass[node] / massUnit,
      rate: isPinned(mesh.points[node]) ? 0 : rate,
      firstLink,
      endLink: weights.length,
    };
  });
  const links = LINK.packAll(weights.length, (link) => ({ node: neighbours[link], weight: weights[link] }));
  return snippetOf(meshShader, { bind: { nodes: scope.buffer('nodes', nodes), links: scope.buffer('links', links) } });
}

/** X stays as it is in a drawn solid and on the walls. A mirror or an axis of symmetry is not a wall. */
async function pinnedOf(
  { domain, drawn }: BuildContext<DynamicParams>,
  section: Section,
): Promise<(point: number[]) => boolean> {
  const { min, max, h, isFolded } = section;
  const drawing = await drawingOn(section, domain, drawn);
  const isSolid = insideOf(await drawing.paint('solid'));
  const isOnWall = (at: number, axis: number): boolean =>
    at > max[axis] - 1e-9 * h || (at === min[axis] && !isFolded[axis]);
  const withinBox = (at: number, axis: number): number => (at === min[axis] ? at + 1e-6 * h : at);
  return (point) => isSolid(point.map(withinBox)) || point.some(isOnWall);
}
