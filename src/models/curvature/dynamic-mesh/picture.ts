import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { centreOf, createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import rasterShader from '../../../../shaders/models/curvature/dynamic-mesh/raster.wgsl';
import { between, minus } from '../../../geometry/vectors.ts';
import { type Domain, gridOf, sizeOf, squareCells } from '../../../scene/scene.ts';
import type { Marks } from '../../core/viewing.ts';
import type { GradedMesh } from './mesh.ts';
import type { Section } from './section.ts';

/** Cells along the longest side of the picture, in 2D and in 3D. */
const PICTURE_CELLS = [384, 72];
const HOME_WORDS = 5;
/** More lines than this would only make a blot. */
const MOST_LINES = 30_000;

/** X on a regular grid over the domain. In 3D the section is revolved. */
export function rasterOf(
  scope: Scope,
  domain: Domain,
  section: Section,
  mesh: GradedMesh,
  phases: DeviceBuffer,
): Field {
  const longest = (dimensions: number): number =>
    Math.max(PICTURE_CELLS[dimensions - 2], Math.round(sizeOf(domain) / section.h));
  const flat = gridOf({ ...section, cells: squareCells(section, longest(2)) });
  const grid =
    domain.min.length === 2 ? flat : gridOf({ ...domain, cells: squareCells(domain, Math.min(128, longest(3))) });
  const corner = domain.min.length === 2 ? [0, 0, 0] : between(domain.min, domain.max).with(2, section.min[1]);
  const placing = {
    cells: [...flat.cells],
    scale: [grid.spacing[0] / flat.spacing[0], Number(grid.spacing.at(-1)) / flat.spacing[1]],
    origin: corner.map((at, axis) => (at - grid.min[axis]) / grid.spacing[axis] || 0),
  };
  const levelSet = createField(scope, 'X on a grid', grid);
  const bind = {
    section: placing,
    homes: scope.buffer('triangles of the cells', homesOf(mesh, flat)),
    phases,
    levelSet: levelSet.buffer,
  };
  return {
    ...levelSet,
    refresh: [
      {
        ...combine(onGrid(grid), { shaders: [rasterShader], bind }),
        label: 'picture',
        kernel: 'rasterCell',
        over: product(grid.cells),
      },
    ],
  };
}

function homesOf({ points, triangles }: GradedMesh, grid: Grid): Uint32Array {
  const words = new Uint32Array(HOME_WORDS * product(grid.cells));
  const floats = new Float32Array(words.buffer);
  const first = centreOf(grid, 0);
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((node) => minus(points[node], first).map((at, axis) => at / grid.spacing[axis]));
    const [bx, by] = minus(b, a);
    const [cx, cy] = minus(c, a);
    const [xs, ys] = [0, 1].map((axis) => [
      Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]) - 1e-6)),
      Math.max(a[axis], b[axis], c[axis]) + 1e-6,
    ]);
    for (let y = ys[0]; y <= ys[1]; y++) {
      for (let x = xs[0]; x <= xs[1]; x++) {
        const s = ((x - a[0]) * cy - (y - a[1]) * cx) / (bx * cy - by * cx);
        const t = ((y - a[1]) * bx - (x - a[0]) * by) / (bx * cy - by * cx);
        if (Math.min(s, t, 1 - s - t) < -1e-6) continue;
        words.set(triangle, HOME_WORDS * (y * grid.cells[0] + x));
        floats.set([s, t], HOME_WORDS * (y * grid.cells[0] + x) + 3);
      }
    }
  }
  return words;
}

/** The edges of the triangles whose corners all pass a test. In 3D they lie in the upright plane through the axis. */
export function edgesOf({ points, triangles }: GradedMesh, domain: Domain, isShown: (node: number) => boolean): Marks {
  const [x, y] = between(domain.min, domain.max);
  const placeOf = (node: number): number[] =>
    domain.min.length === 2 ? points[node] : [x + points[node][0], y, points[node][1]];
  const shown = triangles.filter((triangle) => triangle.every(isShown));
  return { lines: shown.length > MOST_LINES ? [] : shown.map((triangle) => [...triangle, triangle[0]].map(placeOf)) };
}
