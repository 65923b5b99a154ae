import type { Gpu } from '../../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, product } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { nextSmooth } from '../../../../gpu/ops/fft/factors.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { boundsOfMesh } from '../../../geometry/meshes.ts';
import { type Nearest, nearestOnSurface } from '../../../geometry/nearest.ts';
import type { Mesh } from '../../../geometry/types.ts';
import { distance, minus, plus } from '../../../geometry/vectors.ts';
import { cellSize, type Domain, gridOf, type Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';

/** What a field of matrices lives on: the whole box, or a band round a surface. Each cell of it is a node. */
export interface Support {
  readonly grid: Grid;
  /** The cell of each node. */
  readonly cells: Uint32Array;
  /** The quadrature weight of each cell of the grid. They are whole numbers, so that sums of them are exact. */
  readonly weights: Uint32Array;
  /** The area or the volume that a weight of 1 stands for. */
  readonly unit: number;
  /** Gives the point for which a node stands: its cell's centre, or the closest point to that on the surface. */
  pointOf(node: number): number[];
  readonly surface?: {
    /** The distance at which closest points first jump: about the smallest radius of curvature, or half a gap. */
    readonly reach: number;
    /** The weight of a node that lies exactly on the surface. */
    readonly peakWeight: number;
  };
}

/** The band's half-width, in units of √dt. A ball of that radius holds all but 1e-3 of the heat kernel. */
const BAND_HALF_WIDTH = 5.704;
/** The half-width, in cells, of the smoothed delta function that gives the weights on a surface. */
const DELTA_HALF_WIDTH = 3;
/** All weights sum to this, which f32 counts exactly. */
const TOTAL_WEIGHT = 2 ** 23;

/** The latest band is kept, because its closest points take seconds to find and an edit seldom changes the surface. */
let latest: { key: string; support: Support } | undefined;

export async function supportOf(gpu: Gpu, domain: Domain, drawn: Drawing, dt: number): Promise<Support> {
  const shapes = domain.min.length === 3 ? drawn.withRole('surface') : [];
  const grid = gridOf(domain);
  const key = JSON.stringify([domain, shapes, dt]);
  if (latest?.key === key) return latest.support;
  const mesh = shapes.length > 0 ? await meshOf(gpu, grid, drawn) : undefined;
  if (!mesh?.triangles.length) return wholeBox(grid);
  const h = cellSize(domain);
  const width = Math.max(BAND_HALF_WIDTH * Math.sqrt(dt), (DELTA_HALF_WIDTH + 1.5) * h);
  const nearest = exactNearest(shapes, domain) ?? nearestOnSurface(mesh);
  latest = { key, support: bandOf(gridRound(mesh, grid, width), nearest, width, h) };
  return latest.support;
}

function wholeBox(grid: Grid): Support {
  const cells = new Uint32Array(product(grid.cells)).map((_, cell) => cell);
  return {
    grid,
    cells,
    weights: cells.map(() => 1),
    unit: product(grid.spacing),
    pointOf: (node) => centreOf(grid, node),
  };
}

function meshOf(gpu: Gpu, grid: Grid, drawn: Drawing): Promise<Mesh> {
  return withScope(gpu, async (scope) => {
    const levelSet = createField(scope, 'surface', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
    await paintLevelSet(gpu, levelSet, await drawn.ink('surface'));
    return readSurface(scope, zeroIsosurfaceOf(levelSet), { closed: true });
  });
}

/** The closest points are known exactly if the surface is one ball that is clear of the sides. */
function exactNearest([ball, ...others]: Shape[], { min, max }: Domain): Nearest | undefined {
  if (ball.type !== 'ball' || others.length > 0) return undefined;
  const { center, radius } = ball;
  if (center.some((at, axis) => Math.min(at - min[axis], max[axis] - at) < radius)) return undefined;
  return (point, reach = Number.POSITIVE_INFINITY) => {
    const away = distance(point, center);
    const foot = away > 0 ? plus(center, minus(point, center), radius / away) : plus(center, [radius, 0, 0]);
    return Math.abs(away - radius) < reach ? { foot, distance: Math.abs(away - radius) } : undefined;
  };
}

/** Gives a periodic grid on the same lattice that holds the whole band, so that the band meets none of its images. */
function gridRound(mesh: Mesh, { min, spacing }: Grid, width: number): Grid {
  const bounds = boundsOfMesh(mesh);
  const first = min.map((low, axis) => Math.floor((bounds.min[axis] - width - low) / spacing[axis]));
  const cells = min.map((low, axis) =>
    nextSmooth(Math.ceil((bounds.max[axis] + width - low) / spacing[axis]) - first[axis]),
  );
  return { cells, spacing, min: min.map((low, axis) => low + first[axis] * spacing[axis]), periodic: true };
}

function bandOf(grid: Grid, nearest: Nearest, width: number, h: number): Support {
  const count = product(grid.cells);
  const closestPoints = new Float64Array(3 * count).fill(Number.NaN);
  const areas = new Float64Array(count);
  const cells: number[] = [];
  const closestPointOf = (cell: number): number[] => [...closestPoints.subarray(3 * cell, 3 * cell + 3)];
  const areaAt = (away: number): number =>
    (product(grid.spacing) * (1 + Math.cos((Math.PI * away) / (DELTA_HALF_WIDTH * h)))) / (2 * DELTA_HALF_WIDTH * h);
  const strides = [1, grid.cells[0], grid.cells[0] * grid.cells[1]];
  let reach = Number.POSITIVE_INFINITY;
  for (let cell = 0; cell < count; cell++) {
    const near = nearest(centreOf(grid, cell), width);
    if (!near) continue;
    cells.push(cell);
    closestPoints.set(near.foot, 3 * cell);
    if (near.distance < DELTA_HALF_WIDTH * h) areas[cell] = areaAt(near.distance);
    // The closest points of neighbouring cells are far apart only across the medial axis of the surface.
    const jumpsFrom = (stride: number): boolean => distance(near.foot, closestPointOf(cell - stride)) > 4 * h;
    if (near.distance < reach && strides.some(jumpsFrom)) reach = near.distance;
  }
  const unit = areas.reduce((sum, area) => sum + area) / TOTAL_WEIGHT;
  return {
    grid,
    cells: Uint32Array.from(cells),
    weights: Uint32Array.from(areas, (area) => Math.round(area / unit)),
    unit,
    pointOf: (node) => closestPointOf(cells[node]),
    surface: { reach, peakWeight: areaAt(0) / unit },
  };
}

/** Gives a point's coordinates in cells, from the lowest corner of a grid. */
export function placeIn({ min, spacing }: Grid, point: readonly number[]): number[] {
  return point.map((at, axis) => (at - min[axis]) / spacing[axis]);
}

/** Gives the cell that a point is in, or the nearest cell if it is outside the grid. */
export function cellAt(grid: Grid, point: readonly number[]): number {
  const { cells } = grid;
  return placeIn(grid, point).reduceRight(
    (cell, at, axis) => cell * cells[axis] + Math.min(cells[axis] - 1, Math.max(0, Math.floor(at))),
    0,
  );
}
