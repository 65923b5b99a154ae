import { boundsOf } from './polygons.ts';
import type { Bounds, Mesh } from './types.ts';
import { cross, dot, minus, scaled } from './vectors.ts';

function vertexOf({ vertices }: Mesh, vertex: number): number[] {
  return [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]];
}

export function pointsOf(mesh: Mesh): number[][] {
  return Array.from({ length: mesh.vertices.length / 3 }, (_, vertex) => vertexOf(mesh, vertex));
}

export function boundsOfMesh(mesh: Mesh): Bounds {
  return boundsOf(pointsOf(mesh));
}

export function cornersOf(mesh: Mesh, triangle: number): number[][] {
  return [0, 1, 2].map((corner) => vertexOf(mesh, mesh.triangles[3 * triangle + corner]));
}

/** Returns a triangle's outward normal, with the triangle's area as its length. */
export function normalOf([a, b, c]: readonly number[][]): number[] {
  return scaled(cross(minus(b, a), minus(c, a)), 0.5);
}

/** Returns the volume that a closed surface encloses. */
export function volumeOf(mesh: Mesh): number {
  let volume = 0;
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const corners = cornersOf(mesh, triangle);
    volume += dot(minus(corners[0], vertexOf(mesh, 0)), normalOf(corners)) / 3;
  }
  return volume;
}

/** Returns the connected pieces of a surface, each as a list of its triangles. */
export function piecesOf({ vertices, triangles }: Mesh): number[][] {
  const parents = Uint32Array.from({ length: vertices.length / 3 }, (_, vertex) => vertex);
  const rootOf = (vertex: number): number => {
    let root = vertex;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  for (const [corner, vertex] of triangles.entries()) {
    const a = rootOf(vertex);
    const b = rootOf(triangles[corner - (corner % 3)]);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  const pieces = new Map<number, number[]>();
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const root = rootOf(triangles[3 * triangle]);
    if (!pieces.has(root)) pieces.set(root, []);
    pieces.get(root)?.push(triangle);
  }
  return [...pieces.values()];
}

export function joined(meshes: readonly Mesh[]): Mesh {
  const vertices = new Float64Array(meshes.reduce((length, mesh) => length + mesh.vertices.length, 0));
  const triangles = new Uint32Array(meshes.reduce((length, mesh) => length + mesh.triangles.length, 0));
  let numbers = 0;
  let corners = 0;
  for (const mesh of meshes) {
    vertices.set(mesh.vertices, numbers);
    triangles.set(
      mesh.triangles.map((vertex) => vertex + numbers / 3),
      corners,
    );
    numbers += mesh.vertices.length;
    corners += mesh.triangles.length;
  }
  return { vertices, triangles };
}
