import type { Curve, Point } from '../../../geometry/types.ts';
import { between, distance } from '../../../geometry/vectors.ts';
import { momentsOf } from './assemble.ts';
import type { GradedMesh } from './mesh.ts';
import type { Section } from './section.ts';

/** The zero contour of X, with the inside on its left. */
export function frontOf({ points, triangles }: GradedMesh, phases: Float32Array): Curve[] {
  const keyOf = (inside: number, outside: number): number => inside * points.length + outside;
  const pointOf = (key: number): Point => {
    const inside = Math.floor(key / points.length);
    const outside = key % points.length;
    return between(points[inside], points[outside], phases[inside] / (phases[inside] - phases[outside])) as Point;
  };
  const next = new Map<number, number>();
  for (const triangle of triangles) {
    let exit = -1;
    let entry = -1;
    for (let corner = 0; corner < 3; corner++) {
      const from = triangle[corner];
      const to = triangle[(corner + 1) % 3];
      if (phases[from] < 0 && phases[to] >= 0) exit = keyOf(from, to);
      if (phases[to] < 0 && phases[from] >= 0) entry = keyOf(to, from);
    }
    if (exit >= 0) next.set(exit, entry);
  }
  const ends = new Set(next.values());
  const starts = [...next.keys()];
  return [...starts.filter((key) => !ends.has(key)), ...starts].flatMap((first) => {
    if (!next.has(first)) return [];
    const keys = [first];
    for (let key = first; next.has(key); keys.push(key)) {
      const following = Number(next.get(key));
      next.delete(key);
      key = following;
    }
    const closed = keys[keys.length - 1] === first;
    return [{ points: keys.slice(Number(closed)).map(pointOf), closed }];
  });
}

/** Of the whole body that the section stands for. Its bodies are counted in the section. */
export function measuresOf(
  mesh: GradedMesh,
  section: Section,
  phases: Float32Array,
): { volume: number; perimeter: number; bodies: number } {
  const parents = Uint32Array.from(phases.keys());
  const rootOf = (node: number): number => {
    let root = node;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  let volume = 0;
  for (const triangle of mesh.triangles) {
    const inside = triangle.filter((node) => phases[node] < 0);
    if (inside.length === 0) continue;
    for (const node of inside) parents[rootOf(node)] = rootOf(inside[0]);
    const part = triangle.flatMap((from, corner) => {
      const to = triangle[(corner + 1) % 3];
      const point = mesh.points[from];
      const crossing =
        phases[from] < 0 !== phases[to] < 0
          ? [between(point, mesh.points[to], phases[from] / (phases[from] - phases[to]))]
          : [];
      return phases[from] < 0 ? [point, ...crossing] : crossing;
    });
    for (let last = 2; last < part.length; last++)
      volume += momentsOf(section, [part[0], part[last - 1], part[last]]).reduce((a, b) => a + b);
  }
  const chords = frontOf(mesh, phases).flatMap(({ points, closed }) =>
    points.slice(Number(!closed)).map((end, index) => [points.at(index - Number(closed)) as Point, end]),
  );
  const perimeter = chords.reduce(
    (sum, [start, end]) => sum + distance(start, end) * section.weightAt(between(start, end)),
    0,
  );
  return { volume, perimeter, bodies: parents.filter((parent, node) => parent === node && phases[node] < 0).length };
}
