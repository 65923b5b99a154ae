import type { Curve, Point } from '../../../geometry/types.ts';
import { between, distance } from '../../../geometry/vectors.ts';
import type { RegionMeasures } from '../../shared/region.ts';
import { type Matrices, momentsOf } from './assemble.ts';
import type { GradedMesh, Triangle } from './mesh.ts';
import type { Section } from './section.ts';

/** Gives the zero contour of X, with the inside on its left. */
export function frontOf(mesh: GradedMesh, phases: Float32Array): Curve[] {
  const nodeCount = mesh.points.length;
  const keyOfEdge = (inside: number, outside: number): number => inside * nodeCount + outside;
  const crossingOf = (key: number): Point => crossingOn(mesh, phases, Math.floor(key / nodeCount), key % nodeCount);

  // Within a triangle, the contour runs from the edge on which an anticlockwise walk leaves the region to that on which
  // it comes back.
  const nextEdge = new Map<number, number>();
  for (const triangle of mesh.triangles) {
    let exit = -1;
    let entry = -1;
    for (let corner = 0; corner < 3; corner++) {
      const from = triangle[corner];
      const to = triangle[(corner + 1) % 3];
      if (phases[from] < 0 && phases[to] >= 0) exit = keyOfEdge(from, to);
      if (phases[to] < 0 && phases[from] >= 0) entry = keyOfEdge(to, from);
    }
    if (exit >= 0) nextEdge.set(exit, entry);
  }

  // Open curves are followed first, from their beginnings. Whatever is left is closed.
  const hasPredecessor = new Set(nextEdge.values());
  const edges = [...nextEdge.keys()];
  const curves: Curve[] = [];
  for (const first of [...edges.filter((key) => !hasPredecessor.has(key)), ...edges]) {
    if (!nextEdge.has(first)) continue;
    const keys = takeChain(nextEdge, first);
    const closed = keys.at(-1) === first;
    curves.push({ points: (closed ? keys.slice(1) : keys).map(crossingOf), closed });
  }
  return curves;
}

/** Measures the whole body that the section stands for. Its pieces are counted in the section. */
export function measuresOf(mesh: GradedMesh, section: Section, phases: Float32Array): RegionMeasures {
  let volume = 0;
  for (const triangle of mesh.triangles) {
    const part = insidePartOf(mesh, phases, triangle);
    for (let last = 2; last < part.length; last++) {
      volume += momentsOf(section, [part[0], part[last - 1], part[last]]).reduce((sum, moment) => sum + moment);
    }
  }
  let perimeter = 0;
  for (const { points, closed } of frontOf(mesh, phases)) {
    const path = closed ? [points[points.length - 1], ...points] : points;
    for (let end = 1; end < path.length; end++) {
      perimeter += distance(path[end - 1], path[end]) * section.weightAt(between(path[end - 1], path[end]));
    }
  }
  return { volume, perimeter, bodies: countBodies(mesh, phases) };
}

/** Gives the integral of (1 - X) / 2 by the lumped masses, which is the volume that the method can conserve. */
export function lumpedVolumeOf({ mass }: Matrices, phases: Float32Array): number {
  return mass.reduce((sum, nodeMass, node) => sum + (nodeMass * (1 - phases[node])) / 2, 0);
}

/** Follows the links from `first` for as long as there are any, and removes them. */
function takeChain(links: Map<number, number>, first: number): number[] {
  const chain = [first];
  for (let next = links.get(first); next !== undefined; next = links.get(next)) {
    links.delete(chain[chain.length - 1]);
    chain.push(next);
  }
  return chain;
}

function crossingOn({ points }: GradedMesh, phases: Float32Array, from: number, to: number): Point {
  return between(points[from], points[to], phases[from] / (phases[from] - phases[to])) as Point;
}

/** Gives the polygon within a triangle on which X is negative. */
function insidePartOf(mesh: GradedMesh, phases: Float32Array, triangle: Triangle): Point[] {
  const part: Point[] = [];
  for (const [corner, from] of triangle.entries()) {
    const to = triangle[(corner + 1) % 3];
    if (phases[from] < 0) part.push(mesh.points[from]);
    if (phases[from] < 0 !== phases[to] < 0) part.push(crossingOn(mesh, phases, from, to));
  }
  return part;
}

/** Counts the connected sets of inside nodes, by union and find. */
function countBodies({ triangles }: GradedMesh, phases: Float32Array): number {
  const parents = Uint32Array.from(phases.keys());
  const rootOf = (node: number): number => {
    let root = node;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  for (const triangle of triangles) {
    const inside = triangle.filter((node) => phases[node] < 0);
    for (const node of inside) parents[rootOf(node)] = rootOf(inside[0]);
  }
  return parents.filter((parent, node) => parent === node && phases[node] < 0).length;
}
