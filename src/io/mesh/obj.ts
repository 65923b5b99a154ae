import earcut from 'earcut';
import { otherAxes } from '../../../gpu/core/grid.ts';
import { normalOf } from '../../geometry/meshes.ts';
import type { Mesh } from '../../geometry/types.ts';
import { plus } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';

/** Reads the vertices and faces of a Wavefront OBJ file. It follows no reference to another file. */
export function readObj(text: string): Mesh {
  const points: number[][] = [];
  const triangles: number[] = [];
  for (const [index, line] of text
    .replace(/\\\r?\n/g, ' ')
    .split(/\r\n?|\n/)
    .entries()) {
    const [keyword, ...words] = line.replace(/#.*/, '').trim().split(/\s+/);
    const fault = (what: string): Error =>
      new InputError(`Line ${index + 1} of the OBJ file ${what}. Export it again.`);
    if (keyword === 'v') {
      const point = [0, 1, 2].map((axis) => Number(words[axis]));
      if (!point.every(Number.isFinite)) throw fault('is a vertex without three numbers');
      points.push(point);
    } else if (keyword === 'f') {
      const face = words.map((word) => Number.parseInt(word, 10)).map((at) => (at < 0 ? points.length + at : at - 1));
      if (face.length < 3 || !face.every((vertex) => points[vertex]))
        throw fault('is a face with under three corners, or with a vertex that is not defined');
      for (const corner of cornersOfFace(face.map((vertex) => points[vertex]))) triangles.push(face[corner]);
    }
  }
  return { vertices: Float64Array.from(points.flat()), triangles: Uint32Array.from(triangles) };
}

/** A face need not be convex. Its triangles turn the same way as it does. */
function cornersOfFace(face: number[][]): number[] {
  if (face.length < 5) return [0, 1, 2, 0, 2, 3].slice(0, 3 * face.length - 6);
  const normal = face
    .slice(2)
    .reduce((sum, point, index) => plus(sum, normalOf([face[0], face[index + 1], point])), [0, 0, 0]);
  const axis = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
  const corners = earcut(face.flatMap((point) => otherAxes(axis).map((other) => point[other])));
  const turn = normalOf([0, 1, 2].map((corner) => face[corners[corner] ?? 0]))[axis];
  return turn * normal[axis] < 0 ? corners.reverse() : corners;
}
