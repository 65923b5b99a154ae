import { cornersOf, normalOf } from '../../geometry/meshes.ts';
import type { Mesh } from '../../geometry/types.ts';
import { InputError } from '../../messages/errors.ts';
import { decodeLoosely } from '../bytes/text.ts';

/** A binary file must not begin with "solid", which marks a text one. */
const HEADER = 'Meniscus surface';
const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** Writes binary STL, in the domain's units. */
export function writeStl(mesh: Mesh): Uint8Array<ArrayBuffer> {
  const count = mesh.triangles.length / 3;
  const bytes = new Uint8Array(HEADER_BYTES + 4 + TRIANGLE_BYTES * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(HEADER.padEnd(HEADER_BYTES)));
  view.setUint32(HEADER_BYTES, count, true);
  for (let triangle = 0; triangle < count; triangle++) {
    const corners = cornersOf(mesh, triangle);
    const normal = normalOf(corners);
    const area = Math.hypot(...normal) || 1;
    for (const [index, number] of [...normal.map((part) => part / area), ...corners.flat()].entries()) {
      view.setFloat32(HEADER_BYTES + 4 + TRIANGLE_BYTES * triangle + 4 * index, number, true);
    }
  }
  return bytes;
}

/** Some programs begin a binary file with "solid" too, so its length tells, or else bytes that no text has. */
export function isBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES + 4) return false;
  const count = triangleCount(bytes);
  return (
    bytes.length === HEADER_BYTES + 4 + TRIANGLE_BYTES * count || (count > 0 && count < 2 ** 24 && hasControls(bytes))
  );
}

/** Reads STL, as text or binary. Its normals are left aside, as the order of the corners tells the outside. */
export function readStl(bytes: Uint8Array): Mesh {
  const vertices = isBinaryStl(bytes) ? binaryCorners(bytes) : textCorners(decodeLoosely(bytes));
  return { vertices, triangles: Uint32Array.from({ length: vertices.length / 3 }, (_, corner) => corner) };
}

function triangleCount(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES, true);
}

function hasControls(bytes: Uint8Array): boolean {
  const body = bytes.subarray(HEADER_BYTES, 1024);
  return body.some((byte, index) => (byte > 0 && byte < 9) || (byte === 0 && body[index + 1] === 0));
}

function binaryCorners(bytes: Uint8Array): Float64Array {
  const count = triangleCount(bytes);
  const room = Math.floor((bytes.length - HEADER_BYTES - 4) / TRIANGLE_BYTES);
  if (room < count)
    throw new InputError(
      `It is cut short, or is not an STL file: it has ${room} of ${count} triangles. Export it again.`,
    );
  const view = new DataView(bytes.buffer, bytes.byteOffset + HEADER_BYTES + 4);
  return Float64Array.from({ length: 9 * count }, (_, index) =>
    view.getFloat32(TRIANGLE_BYTES * Math.floor(index / 9) + 12 + 4 * (index % 9), true),
  );
}

function textCorners(text: string): Float64Array {
  const numbers: number[] = [];
  for (const [, x, y, z] of text.matchAll(/^[ \t]*vertex\s+(\S+)\s+(\S+)\s+(\S+)/gim)) numbers.push(+x, +y, +z);
  if (numbers.length % 9 !== 0 || !/endsolid/i.test(text))
    throw new InputError('The STL file is cut short: it does not end with "endsolid". Export it again.');
  return Float64Array.from(numbers);
}
