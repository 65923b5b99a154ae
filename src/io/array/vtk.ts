import { centreOf, type Grid, inSpace } from '../../../gpu/core/grid.ts';
import { join } from '../bytes/limits.ts';

/**
 * Writes a field in VTK's legacy binary format, with a point at the centre of each cell. `placeOf` moves the points of
 * a body-fitted mesh.
 */
export function writeVtk(
  name: string,
  values: Float32Array,
  grid: Grid,
  placeOf?: (point: number[]) => number[],
): Uint8Array<ArrayBuffer> {
  const lines = (...parts: string[]): Uint8Array => new TextEncoder().encode(`${parts.join('\n')}\n`);
  const dimensions = `DIMENSIONS ${inSpace(grid.cells, 1).join(' ')}`;
  const geometry = placeOf
    ? [
        lines('DATASET STRUCTURED_GRID', dimensions, `POINTS ${values.length} float`),
        bigEndian(Array.from(values, (_, index) => inSpace(placeOf(centreOf(grid, index)), 0)).flat()),
        lines(''),
      ]
    : [
        lines(
          'DATASET STRUCTURED_POINTS',
          dimensions,
          `ORIGIN ${inSpace(centreOf(grid, 0), 0).join(' ')}`,
          `SPACING ${inSpace(grid.spacing, 1).join(' ')}`,
        ),
      ];
  return join([
    lines('# vtk DataFile Version 3.0', 'Meniscus field', 'BINARY'),
    ...geometry,
    lines(`POINT_DATA ${values.length}`, `SCALARS ${name} float 1`, 'LOOKUP_TABLE default'),
    bigEndian(values),
    lines(''),
  ]);
}

function bigEndian(numbers: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  for (let index = 0; index < numbers.length; index++) view.setFloat32(4 * index, numbers[index]);
  return new Uint8Array(view.buffer);
}
