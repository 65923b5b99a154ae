import { minus } from '../../../geometry/vectors.ts';
import { centroidOf, type GradedMesh } from './mesh.ts';
import type { Section } from './section.ts';

/** The matrices of linear elements. Every integral has the section's weight in it, and N is a node's hat function. */
export interface Matrices {
  /** The lumped mass ∫ a N, which multiplies the rate of change of X. */
  readonly inertia: Float64Array;
  /** The lumped mass ∫ N. */
  readonly mass: Float64Array;
  /** The lumped mass ∫ N / a. */
  readonly reaction: Float64Array;
  /** For each node i, this maps each neighbour j to minus the stiffness ∫ a ∇Ni · ∇Nj. */
  readonly couplings: Map<number, number>[];
  readonly minDensity: number;
  readonly maxDensity: number;
}

/** The points of Dunavant's rule of degree 5. One barycentric coordinate is given, and the other two are equal. */
const ORBITS = [
  { weight: 0.225 / 3, coordinate: 1 / 3 },
  { weight: 0.132394152788506, coordinate: 0.05971587178977 },
  { weight: 0.125939180544827, coordinate: 0.797426985353087 },
];
const RULE = ORBITS.flatMap(({ weight, coordinate }) =>
  [0, 1, 2].map((corner) => ({
    weight,
    barycentric: [0, 1, 2].map((each) => (each === corner ? coordinate : (1 - coordinate) / 2)),
  })),
);

/**
 * Integrates the section's weight times each corner's hat function over a triangle. A rule with its points at the
 * corners would give no mass to a node on an axis of symmetry.
 */
export function momentsOf({ weightAt }: Section, [a, b, c]: readonly (readonly number[])[]): number[] {
  const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  const moments = [0, 0, 0];
  for (const { weight, barycentric } of RULE) {
    const [p, q, r] = barycentric;
    const part = area * weight * weightAt([p * a[0] + q * b[0] + r * c[0], p * a[1] + q * b[1] + r * c[1]]);
    for (let corner = 0; corner < 3; corner++) moments[corner] += part * barycentric[corner];
  }
  return moments;
}

/** The density is taken as constant on each triangle. */
export function assemble(
  { points, triangles }: GradedMesh,
  section: Section,
  densityAt: (point: readonly number[]) => number,
): Matrices {
  const inertia = new Float64Array(points.length);
  const mass = new Float64Array(points.length);
  const reaction = new Float64Array(points.length);
  const couplings = points.map(() => new Map<number, number>());
  let minDensity = Number.POSITIVE_INFINITY;
  let maxDensity = 0;
  for (const triangle of triangles) {
    const corners = triangle.map((node) => points[node]);
    const density = densityAt(centroidOf(points, triangle));
    minDensity = Math.min(minDensity, density);
    maxDensity = Math.max(maxDensity, density);
    const moments = momentsOf(section, corners);
    // The gradient of a corner's hat function is the opposite edge, turned by a right angle, over twice the area.
    const edges = corners.map((_, corner) => minus(corners[(corner + 2) % 3], corners[(corner + 1) % 3]));
    const twiceArea = edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0];
    const scale = (density * (moments[0] + moments[1] + moments[2])) / twiceArea ** 2;
    for (const [corner, node] of triangle.entries()) {
      inertia[node] += density * moments[corner];
      mass[node] += moments[corner];
      reaction[node] += density ** -1 * moments[corner];
      for (const other of [(corner + 1) % 3, (corner + 2) % 3]) {
        const coupling = -scale * (edges[corner][0] * edges[other][0] + edges[corner][1] * edges[other][1]);
        couplings[node].set(triangle[other], (couplings[node].get(triangle[other]) ?? 0) + coupling);
      }
    }
  }
  return { inertia, mass, reaction, couplings, minDensity, maxDensity };
}
