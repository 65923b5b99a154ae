import type { Mesh } from '../../gpu/ops/surface/surface.ts';
import { cornersOf, normalOf } from '../scene/meshes.ts';

/** A binary file must not begin with "solid", which marks a text one. */
const HEADER = 'Meniscus surface';
const [HEADER_BYTES, TRIANGLE_BYTES] = [80, 50];

/** Binary STL, in the domain's units. */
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
