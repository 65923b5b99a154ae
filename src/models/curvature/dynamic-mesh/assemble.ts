import type { GradedMesh } from './mesh.ts';
import type { Section } from './section.ts';

/** The lumped masses, with the density to the powers 1, 0 and -1, and the stiffness, all with the section's weight. */
export interface Matrices {
  readonly masses: readonly [Float64Array, Float64Array, Float64Array];
  /** For each node, -K to each of its neighbours. */
  readonly couplings: Map<number, number>[];
  readonly densities: readonly [number, number];
}

/** Dunavant's rule of degree 5, as weights and the share of one corner. The other two share the rest. */
const RULE = [
  { weight: 0.225 / 3, share: 1 / 3 },
  { weight: 0.132394152788506, share: 0.05971587178977 },
  { weight: 0.125939180544827, share: 0.797426985353087 },
].flatMap(({ weight, share }) =>
  [0, 1, 2].map((corner) => ({
    weight,
    fractions: [0, 1, 2].map((each) => (each === corner ? share : (1 - share) / 2)),
  })),
);

/** The integrals of the weight times each corner's hat function. At the nodes it would be 0 on an axis. */
export function momentsOf({ weightAt }: Section, [a, b, c]: readonly (readonly number[])[]): number[] {
  const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  const moments = [0, 0, 0];
  for (const { weight, fractions } of RULE) {
    const [p, q, r] = fractions;
    const part = area * weight * weightAt([p * a[0] + q * b[0] + r * c[0], p * a[1] + q * b[1] + r * c[1]]);
    for (let corner = 0; corner < 3; corner++) moments[corner] += part * fractions[corner];
  }
  return moments;
}

export function assemble(
  { points, triangles }: GradedMesh,
  section: Section,
  densityAt: (point: readonly number[]) => number,
): Matrices {
  const masses = [
    new Float64Array(points.length),
    new Float64Array(points.length),
    new Float64Array(points.length),
  ] as const;
  const couplings = points.map(() => new Map<number, number>());
  let least = Number.POSITIVE_INFINITY;
  let greatest = 0;
  for (const triangle of triangles) {
    const corners = triangle.map((node) => points[node]);
    const density = densityAt([0, 1].map((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3));
    least = Math.min(least, density);
    greatest = Math.max(greatest, density);
    const moments = momentsOf(section, corners);
    // The gradient of a corner's hat is the opposite edge, turned, over twice the area.
    const edges = corners.map((_, corner) =>
      [0, 1].map((axis) => corners[(corner + 2) % 3][axis] - corners[(corner + 1) % 3][axis]),
    );
    const scale =
      (density * (moments[0] + moments[1] + moments[2])) / (edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) ** 2;
    for (const [corner, node] of triangle.entries()) {
      for (const [index, mass] of masses.entries()) mass[node] += density ** (1 - index) * moments[corner];
      for (const other of [(corner + 1) % 3, (corner + 2) % 3]) {
        const coupling = -scale * (edges[corner][0] * edges[other][0] + edges[corner][1] * edges[other][1]);
        couplings[node].set(triangle[other], (couplings[node].get(triangle[other]) ?? 0) + coupling);
      }
    }
  }
  return { masses, couplings, densities: [least, greatest] };
}
