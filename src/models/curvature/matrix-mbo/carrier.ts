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

/** What a field of matrices lives on: the box, or a band round a surface. */
export interface Carrier {
  readonly grid: Grid;
  /** The cell of each node. */
  readonly cells: Uint32Array;
  /** A whole number for each cell, and the area or the volume of one unit of it. */
  readonly weights: Uint32Array;
  readonly unit: number;
  /** The point for which a node stands. */
  pointOf(node: number): number[];
  readonly surface?: {
    /** How far from it its closest points first tear apart: about its least radius of curvature, or half a gap. */
    readonly reach: number;
    /** The weight of a node on it. */
    readonly peak: number;
  };
}

/** In square roots of the step: the heat beyond is 1e-3 of the whole. */
const BAND = 5.704;
/** In cells: the half-width of the smoothed delta function that gives the areas. */
const DELTA = 3;
/** All weights sum to this, which f32 counts exactly. */
const TOTAL_WEIGHT = 2 ** 23;

/** An edit seldom changes the surface, whose closest points take seconds to find. */
let latest: { key: string; carrier: Carrier } | undefined;

export async function carrierOf(gpu: Gpu, domain: Domain, drawn: Drawing, dt: number): Promise<Carrier> {
  const shapes = domain.min.length === 3 ? drawn.withRole('surface') : [];
  const grid = gridOf(domain);
  const key = JSON.stringify([domain, shapes, dt]);
  if (latest?.key === key) return latest.carrier;
  const mesh = shapes.length > 0 ? await meshOf(gpu, grid, drawn) : undefined;
  if (!mesh?.triangles.length) return wholeBox(grid);
  const h = cellSize(domain);
  const width = Math.max(BAND * Math.sqrt(dt), (DELTA + 1.5) * h);
  latest = {
    key,
    carrier: bandOf(gridRound(mesh, grid, width), exactNearest(shapes, domain) ?? nearestOnSurface(mesh), width, h),
  };
  return latest.carrier;
}

function wholeBox(grid: Grid): Carrier {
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
    return readSurface(scope, zeroIsosurfaceOf(levelSet), true);
  });
}

/** For one ball that is clear of the sides. */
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

/** A periodic box on the same lattice that holds the band, so that the surface is a band away from its images'. */
function gridRound(mesh: Mesh, { min, spacing }: Grid, width: number): Grid {
  const bounds = boundsOfMesh(mesh);
  const first = min.map((low, axis) => Math.floor((bounds.min[axis] - width - low) / spacing[axis]));
  const cells = min.map((low, axis) =>
    nextSmooth(Math.ceil((bounds.max[axis] + width - low) / spacing[axis]) - first[axis]),
  );
  return { cells, spacing, min: min.map((low, axis) => low + first[axis] * spacing[axis]), periodic: true };
}

function bandOf(grid: Grid, nearest: Nearest, width: number, h: number): Carrier {
  const count = product(grid.cells);
  const feet = new Float64Array(3 * count).fill(Number.NaN);
  const areas = new Float64Array(count);
  const cells = [] as number[];
  const footOf = (cell: number): number[] => [feet[3 * cell], feet[3 * cell + 1], feet[3 * cell + 2]];
  const areaAt = (away: number): number =>
    (product(grid.spacing) * (1 + Math.cos((Math.PI * away) / (DELTA * h)))) / (2 * DELTA * h);
  let reach = Number.POSITIVE_INFINITY;
  for (let cell = 0; cell < count; cell++) {
    const near = nearest(centreOf(grid, cell), width);
    if (!near) continue;
    cells.push(cell);
    feet.set(near.foot, 3 * cell);
    if (near.distance < DELTA * h) areas[cell] = areaAt(near.distance);
    const tears = (stride: number): boolean => distance(near.foot, footOf(cell - stride)) > 4 * h;
    if (near.distance < reach && [1, grid.cells[0], grid.cells[0] * grid.cells[1]].some(tears)) reach = near.distance;
  }
  const unit = areas.reduce((sum, area) => sum + area) / TOTAL_WEIGHT;
  return {
    grid,
    cells: Uint32Array.from(cells),
    weights: Uint32Array.from(areas, (area) => Math.round(area / unit)),
    unit,
    pointOf: (node) => footOf(cells[node]),
    surface: { reach, peak: areaAt(0) / unit },
  };
}

/** A point in cells from the lowest corner of a grid. */
export function placeIn({ min, spacing }: Grid, point: readonly number[]): number[] {
  return point.map((at, axis) => (at - min[axis]) / spacing[axis]);
}

/** The cell that a point is in, or the nearest. */
export function cellAt(grid: Grid, point: readonly number[]): number {
  const { cells } = grid;
  return placeIn(grid, point).reduceRight(
    (cell, at, axis) => cell * cells[axis] + Math.min(cells[axis] - 1, Math.max(0, Math.floor(at))),
    0,
  );
}
