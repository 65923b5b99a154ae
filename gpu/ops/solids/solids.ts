import boxShader from '../../../shaders/ops/solids/box.wgsl';
import finishShader from '../../../shaders/ops/solids/finish.wgsl';
import implicitShader from '../../../shaders/ops/solids/implicit.wgsl';
import paintShader from '../../../shaders/ops/solids/paint.wgsl';
import sweptShader from '../../../shaders/ops/solids/swept.wgsl';
import tubeShader from '../../../shaders/ops/solids/tube.wgsl';
import unitBallShader from '../../../shaders/ops/solids/unit-ball.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import {
  type Bounds,
  centreOf,
  createField,
  type Field,
  type Grid,
  inCellUnits,
  onGrid,
  otherAxes,
  product,
} from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { dot, minus, type Vector } from '../../core/vectors.ts';
import { panelsOn } from '../contour/contour.ts';
import type { Point } from '../contour/panels.ts';
import { BAND_WIDTH } from '../level-set/band.ts';
import { signedDistance } from '../level-set/signed-distance.ts';
import type { Mesh } from '../surface/surface.ts';
import { meshSolid } from './mesh-solid.ts';

export type Form =
  | { kind: 'box'; min: Vector; max: Vector }
  /** All that is within `radius` of a chain of points. */
  | { kind: 'tube'; points: readonly Vector[]; radius: number }
  /** Its `axes` are at right angles, and as long as its radii. */
  | { kind: 'ellipsoid'; center: Vector; axes: readonly Vector[] }
  /** Where `fn inside(point - offset, t)` is negative, within a box. */
  | { kind: 'implicit'; inside(scope: Scope): Snippet; offset: Vector; within: Bounds }
  /** A closed surface. A face that lies on a side of `walls` is no boundary. */
  | { kind: 'mesh'; mesh: Mesh; walls?: Bounds }
  /** The profile lies in the plane of the other two axes. */
  | { kind: 'extrusion'; axis: number; from: number; to: number; profile: Point[][] }
  /** The profile's x is the distance from the axis, and it is even in that. Its y is along the axis. */
  | { kind: 'revolution'; axis: number; center: Vector; profile: Point[][] };

/** One of a list of shapes in space, which are painted in order. */
export interface Solid {
  readonly form: Form;
  readonly bounds: Bounds;
  /** Moves both. */
  readonly shift: Vector;
  readonly erases: boolean;
}

/** In cells. Distances are right out to here, which is as far as a tricubic interpolant looks. */
const REACH = 4;
/** The most entries from the axis to the rim in the table of a revolved profile. */
const WIDEST_TABLE = 2048;

/**
 * Fills a 3D field with the signed distance to solids, in cells and negative inside. Beside an edge at which two of
 * them meet it is only a bound, and beyond four cells only its sign means anything.
 */
export function solidDistance(scope: Scope, solids: readonly Solid[], { grid, buffer: levelSet }: Field): Pass[] {
  return [
    overCells(grid, 'clearLevel', { levelSet }),
    ...solids.flatMap((solid) => paint(scope, grid, solid, 'paintLevel', { levelSet })),
  ];
}

/** Fills a 3D field with the share of each cell that solids cover, seen through the same filter as by `coverage`. */
export function solidCoverage(
  scope: Scope,
  solids: readonly Solid[],
  { grid, buffer: fractions }: Field,
  sharp = false,
): Pass[] {
  const distances = createField(scope, 'distances', grid);
  return [
    ...solidDistance(scope, solids, distances),
    overCells(grid, 'fractionOfLevelSet', { levelSet: distances.buffer, fractions }, sharp),
  ];
}

/** Paints or erases a solid on `coats`, which has for each cell the share that is covered, and that times a number. */
export function solidCoat(scope: Scope, solid: Solid, number: number, grid: Grid, coats: DeviceBuffer): Pass[] {
  return paint(scope, grid, solid, 'paintCoat', { coats }, number);
}

function overCells(grid: Grid, kernel: string, bind: Pass['bind'], sharp = false): Pass {
  const own = { shaders: [finishShader], constants: { FAR: BAND_WIDTH, SHARP: sharp }, bind };
  return { ...combine(onGrid(inCellUnits(grid)), own), label: 'paint', kernel, over: product(grid.cells) };
}

function paint(scope: Scope, grid: Grid, solid: Solid, kernel: string, bind: Pass['bind'], number = 0): Pass[] {
  const { form, bounds, shift, erases } = solid;
  const unit = Math.max(...grid.spacing);
  const cellsUpTo = (corner: Vector, margin: number): number[] =>
    grid.cells.map((count, axis) => {
      const inCells = (corner[axis] + shift[axis] + margin - grid.min[axis]) / grid.spacing[axis];
      return Math.min(count, Math.max(0, Math.round(inCells)));
    });
  const first = cellsUpTo(bounds.min, -REACH * unit);
  const size = cellsUpTo(bounds.max, REACH * unit).map((end, axis) => end - first[axis]);
  if (size.some((count) => count <= 0)) return [];

  const origin = grid.spacing.map((side, axis) => (side / 2 - shift[axis]) / unit);
  const corner = centreOf(grid, 0).map((at, axis) => at + first[axis] * grid.spacing[axis] - shift[axis]);
  const { prepare = [], ...snippet } =
    form.kind === 'mesh' ? meshed(scope, grid, form, corner, size) : snippetOf(scope, grid, form);
  const painting = combine(onGrid(inCellUnits(grid)), snippet, {
    shaders: [paintShader],
    constants: { FAR: BAND_WIDTH, REACH },
    bind: { ...bind, solid: { first, size, origin, number, side: erases ? -1 : 1 } },
  });
  return [...prepare, { ...painting, label: 'paint', kernel, over: product(size) }];
}

/** A form's `distancesAt`. Its places are in cells from the grid's lowest corner, which keeps f32's digits. */
function snippetOf(scope: Scope, grid: Grid, form: Exclude<Form, { kind: 'mesh' }>): Snippet & { prepare?: Pass[] } {
  const unit = Math.max(...grid.spacing);
  const placeOf = (point: Vector): number[] => point.map((at, axis) => (at - grid.min[axis]) / unit);
  const implicit = (inside: Snippet, rows: readonly Vector[], from: Vector, { min, max }: Bounds): Snippet => {
    const first = rows.map((row) => dot(row, minus(grid.min, from)));
    const x = rows.map((row) => unit * row[0]);
    const y = rows.map((row) => unit * row[1]);
    const z = rows.map((row) => unit * row[2]);
    const bind = { implicit: { first, x, y, z, low: placeOf(min), high: placeOf(max) } };
    return combine({ shaders: [implicitShader], bind }, inside);
  };
  switch (form.kind) {
    case 'box':
      return { shaders: [boxShader], bind: { box: { low: placeOf(form.min), high: placeOf(form.max) } } };
    case 'tube': {
      const joints = Float32Array.from(form.points.flatMap((point) => [...placeOf(point), form.radius / unit]));
      return { shaders: [tubeShader], bind: { joints: scope.buffer('joints', joints) } };
    }
    case 'ellipsoid': {
      const rows = form.axes.map((axis) => axis.map((part) => part / Math.hypot(...axis) ** 2));
      const [min, max] = [-1e9, 1e9].map((cells) => form.center.map((at) => at + cells * unit));
      return implicit({ shaders: [unitBallShader], bind: {} }, rows, form.center, { min, max });
    }
    case 'implicit': {
      const rows = [0, 1, 2].map((row) => [0, 1, 2].map((column) => Number(row === column)));
      return implicit(form.inside(scope), rows, form.offset, form.within);
    }
    default:
      return swept(scope, grid, form);
  }
}

/** `corner` is the centre of the first cell of the patch, which has `size` cells. */
function meshed(
  scope: Scope,
  grid: Grid,
  { mesh: { vertices, triangles }, walls }: Extract<Form, { kind: 'mesh' }>,
  corner: Vector,
  size: number[],
): Snippet & { prepare: Pass[] } {
  const unit = Math.max(...grid.spacing);
  const corners = Float64Array.from(
    { length: 3 * triangles.length },
    (_, index) => (vertices[3 * triangles[Math.floor(index / 3)] + (index % 3)] - corner[index % 3]) / unit,
  );
  const liesOn = (triangle: number, side: Vector): boolean =>
    side.some((at, axis) =>
      [0, 3, 6].every((each) => Math.abs(corners[9 * triangle + each + axis] - (at - corner[axis]) / unit) < 1e-3),
    );
  const isSurface = (triangle: number): boolean =>
    !walls || !(liesOn(triangle, walls.min) || liesOn(triangle, walls.max));
  return meshSolid(scope, corners, { size, spacing: inCellUnits(grid).spacing }, REACH, isSurface);
}

/** The profile's distances go in a table with half the grid's spacing. */
function swept(scope: Scope, grid: Grid, form: Extract<Form, { profile: unknown }>): Snippet & { prepare: Pass[] } {
  const unit = Math.max(...grid.spacing);
  const { axis, profile } = form;
  const across = otherAxes(axis);
  const section = (axes: number[]): Grid => ({
    cells: axes.map((each) => 2 * grid.cells[each]),
    min: axes.map((each) => grid.min[each]),
    spacing: axes.map((each) => grid.spacing[each] / 2),
    periodic: grid.periodic && form.kind === 'extrusion',
  });
  let plane = section(across);
  let fit = { center: [0, 0], corner: [0, 0], ends: [0, 0] };
  if (form.kind === 'extrusion') {
    fit = { ...fit, ends: [form.from, form.to].map((end) => (end - grid.min[axis]) / unit) };
  } else {
    const widest = profile.flat().reduce((most, [radius]) => Math.max(most, radius), 0);
    const spacing = Math.max(unit / 2, widest / WIDEST_TABLE);
    const half = Math.ceil(widest / spacing) + BAND_WIDTH + 1;
    const along = section([axis]);
    plane = {
      ...along,
      cells: [2 * half, ...along.cells],
      min: [-half * spacing, ...along.min],
      spacing: [spacing, ...along.spacing],
    };
    fit = {
      ...fit,
      center: across.map((each) => (form.center[each] - grid.min[each]) / unit),
      corner: [plane.min[0] / unit, 0],
    };
  }
  const table = createField(scope, 'profile', plane);
  const sweep = { ...fit, axis, across, cells: plane.cells, spacing: plane.spacing.map((side) => side / unit) };
  return {
    shaders: [sweptShader],
    constants: { REVOLVED: form.kind === 'revolution' },
    bind: { sweep, profile: table.buffer },
    prepare: signedDistance(scope, panelsOn(scope, profile, plane), table),
  };
}
