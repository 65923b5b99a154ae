import { cornersOf, normalOf } from '../../geometry/meshes.ts';
import type { Mesh } from '../../geometry/types.ts';
import { plus } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';
import { decodeLoosely } from '../bytes/text.ts';
import { readObj } from './obj.ts';
import { isBinaryStl, readStl } from './stl.ts';

/** The areas of a closed surface cancel as vectors. This much of the total may be left, for small holes. */
const MAX_OPEN = 0.02;

/** Reads a closed surface from an STL or an OBJ file. */
export function readMesh(bytes: Uint8Array): Mesh {
  const text = isBinaryStl(bytes) ? undefined : decodeLoosely(bytes);
  const mesh = text === undefined || /^\s*solid/i.test(text) ? readStl(bytes) : readObj(text);
  if (!mesh.vertices.every(Number.isFinite))
    throw new InputError('A corner of the surface is not a finite number. Export it again.');
  let area = 0;
  let gap = [0, 0, 0];
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const normal = normalOf(cornersOf(mesh, triangle));
    area += Math.hypot(...normal);
    gap = plus(gap, normal);
  }
  if (area === 0) throw new InputError('It holds no triangles. Give a closed surface as STL or OBJ.');
  if (Math.hypot(...gap) > MAX_OPEN * area) {
    throw new InputError(
      'The surface is open, or some of its faces point inward, so it has no inside. Fill its holes and unify its normals.',
    );
  }
  return mesh;
}
