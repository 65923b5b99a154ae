import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { centreOf, createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import rasterShader from '../../../../shaders/models/curvature/dynamic-mesh/raster.wgsl';
import { between, minus } from '../../../geometry/vectors.ts';
import { type Domain, gridOf, sizeOf, squareCells } from '../../../scene/scene.ts';
import type { Marks } from '../../core/viewing.ts';
import type { GradedMesh } from './mesh.ts';
import type { Section } from './section.ts';

/** A picture has at least so many cells along its longest side, and more if the domain does. */
const MIN_CELLS_IN_PLANE = 384;
const MIN_CELLS_IN_SPACE = 72;
const MAX_CELLS_IN_SPACE = 128;
/** The size of a `Location` of raster.wgsl. */
const LOCATION_WORDS = 5;
/** More lines than this would only make a blot. */
const MAX_LINES = 30_000;

/** Samples X on a regular grid over the domain. In 3D the section is revolved. */
export function rasterOf(
  scope: Scope,
  domain: Domain,
  section: Section,
  mesh: GradedMesh,
  phases: DeviceBuffer,
): Field {
  const isPlanar = domain.min.length === 2;
  const domainCells = Math.round(sizeOf(domain) / section.h);
  const plane = gridOf({ ...section, cells: squareCells(section, Math.max(MIN_CELLS_IN_PLANE, domainCells)) });
  const cellsInSpace = Math.min(MAX_CELLS_IN_SPACE, Math.max(MIN_CELLS_IN_SPACE, domainCells));
  const grid = isPlanar ? plane : gridOf({ ...domain, cells: squareCells(domain, cellsInSpace) });
  const corner = isPlanar ? [0, 0, 0] : between(domain.min, domain.max).with(2, section.min[1]);
  const raster = createField(scope, 'X on a grid', grid);
  const kernels = kernelsOf(rasterShader, {
    label: 'picture',
    uses: [onGrid(grid)],
    bind: {
      section: {
        cells: [...plane.cells],
        scale: [grid.spacing[0] / plane.spacing[0], Number(grid.spacing.at(-1)) / plane.spacing[1]],
        origin: corner.map((at, axis) => (at - grid.min[axis]) / grid.spacing[axis] || 0),
      },
      locations: scope.buffer('triangles of the cells', locateCells(mesh, plane)),
      phases,
      raster: raster.buffer,
    },
  });
  return { ...raster, refresh: [kernels.rasterCell(product(grid.cells))] };
}

/** Finds the triangle that holds each cell's centre, with the centre's barycentric coordinates in it. */
function locateCells({ points, triangles }: GradedMesh, grid: Grid): Uint32Array {
  const words = new Uint32Array(LOCATION_WORDS * product(grid.cells));
  const floats = new Float32Array(words.buffer);
  const first = centreOf(grid, 0);
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((node) => minus(points[node], first).map((at, axis) => at / grid.spacing[axis]));
    const [bx, by] = minus(b, a);
    const [cx, cy] = minus(c, a);
    const low = a.map((_, axis) => Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]) - 1e-6)));
    const high = a.map((_, axis) => Math.max(a[axis], b[axis], c[axis]) + 1e-6);
    for (let y = low[1]; y <= high[1]; y++) {
      for (let x = low[0]; x <= high[0]; x++) {
        const s = ((x - a[0]) * cy - (y - a[1]) * cx) / (bx * cy - by * cx);
        const t = ((y - a[1]) * bx - (x - a[0]) * by) / (bx * cy - by * cx);
        if (Math.min(s, t, 1 - s - t) < -1e-6) continue;
        const start = LOCATION_WORDS * (y * grid.cells[0] + x);
        words.set(triangle, start);
        floats.set([s, t], start + triangle.length);
      }
    }
  }
  return words;
}

/** Gives the edges of the triangles whose corners all pass a test. In 3D they lie in an upright plane through the axis. */
export function edgesOf({ points, triangles }: GradedMesh, domain: Domain, isShown: (node: number) => boolean): Marks {
  const [x, y] = between(domain.min, domain.max);
  const placeOf = (node: number): number[] =>
    domain.min.length === 2 ? points[node] : [x + points[node][0], y, points[node][1]];
  const shown = triangles.filter((triangle) => triangle.every(isShown));
  return { lines: shown.length > MAX_LINES ? [] : shown.map((triangle) => [...triangle, triangle[0]].map(placeOf)) };
}
