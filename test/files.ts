import { encode } from 'fast-png';
import { Mesh, TorusGeometry } from 'three';
import { OBJExporter } from 'three/addons/exporters/OBJExporter.js';
import { STLExporter } from 'three/addons/exporters/STLExporter.js';

export const urlOf = (bytes) => `data:;base64,${Buffer.from(bytes).toString('base64')}`;

export const svgOf = (body, page = 'viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${page}>${body}</svg>`;

/** An NPY file as NumPy lays it out. */
export function npyOf(descr, shape, data, fortran = 'False') {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape}), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), Buffer.from(data.buffer)]);
}

/** A square picture, from the channels of the pixel so far across and down. */
export function pngOf(side, channelsAt, more = {}) {
  const pixels = Array.from({ length: side ** 2 }, (_, pixel) => channelsAt(pixel % side, Math.floor(pixel / side)));
  const data = (more.depth === 16 ? Uint16Array : Uint8Array).from(pixels.flat());
  return Buffer.from(encode({ width: side, height: side, channels: pixels[0].length, data, ...more }));
}

/** A torus of radii 2 and 1 about z, as three.js writes it. */
const torus = new Mesh(new TorusGeometry(2, 1, 48, 64));
export const TORUS = {
  binary: Buffer.from(new STLExporter().parse(torus, { binary: true }).buffer),
  text: Buffer.from(new STLExporter().parse(torus)),
  obj: Buffer.from(new OBJExporter().parse(torus)),
  /** Each of its two polygons has a little less area than its circle. */
  volume: [48, 64].reduce(
    (volume, sides) => (volume * Math.sin((2 * Math.PI) / sides) * sides) / (2 * Math.PI),
    4 * Math.PI ** 2,
  ),
};
