import boxShader from '../../../shaders/ops/solids/box.wgsl';
import formShader from '../../../shaders/ops/solids/form.wgsl';
import implicitShader from '../../../shaders/ops/solids/implicit.wgsl';
import sweptShader from '../../../shaders/ops/solids/swept.wgsl';
import tubeShader from '../../../shaders/ops/solids/tube.wgsl';
import unitBallShader from '../../../shaders/ops/solids/unit-ball.wgsl';
import { snippetOf } from '../../core/bind.ts';
import { type Bounds, createField, type Grid, inCellUnits, otherAxes } from '../../core/grid.ts';
import type { Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { dot, minus, type Vector } from '../../core/vectors.ts';
import { panelsOn } from '../contour/contour.ts';
import { BAND_WIDTH } from '../level-set/band.ts';
import { signedDistance } from '../level-set/signed-distance.ts';
import { meshSolid } from './mesh-solid.ts';
import { type Distances, type Form, REACH } from './solid.ts';

type FormOf<Kind extends Form['kind']> = Extract<Form, { kind: Kind }>;

/** The cells on which a solid is painted. `corner` is the centre of the first, before the solid's shift. */
interface Patch {
  readonly corner: Vector;
  readonly size: number[];
}

/** The table of a revolved profile has at most this many entries from the axis to the rim. */
const MAX_TABLE_RADIUS = 2048;
const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Gives the distances to a form. Places are in cells from the grid's lowest corner, which keeps f32's digits. */
export function distancesOf(scope: Scope, grid: Grid, form: Form, patch: Patch): Distances {
  switch (form.kind) {
    case 'box':
      return {
        snippet: snippetOf(boxShader, {
          bind: { box: { low: placeOf(grid, form.min), high: placeOf(grid, form.max) } },
        }),
      };
    case 'tube': {
      const radius = form.radius / unitOf(grid);
      const joints = Float32Array.from(form.points.flatMap((point) => [...placeOf(grid, point), radius]));
      return {
        snippet: snippetOf(tubeShader, { bind: { joints: scope.buffer('joints', joints) }, deferred: [formShader] }),
      };
    }
    case 'ellipsoid':
      return ellipsoid(grid, form);
    case 'implicit':
      return implicit(grid, form.inside(scope), { rows: IDENTITY, origin: form.offset, within: form.within });
    case 'mesh':
      return meshed(scope, grid, form, patch);
    case 'extrusion':
      return extruded(scope, grid, form);
    case 'revolution':
      return revolved(scope, grid, form);
  }
}

/** An ellipsoid is the unit ball, seen through the map that takes its axes to unit vectors. */
function ellipsoid(grid: Grid, { axes, center }: FormOf<'ellipsoid'>): Distances {
  const rows = axes.map((axis) => axis.map((part) => part / Math.hypot(...axis) ** 2));
  const far = 1e9 * unitOf(grid);
  const within = { min: center.map((at) => at - far), max: center.map((at) => at + far) };
  return implicit(grid, snippetOf(unitBallShader), { rows, origin: center, within });
}

/** The formula is evaluated at the matrix `rows` times the offset of a point from `origin`. */
function implicit(
  grid: Grid,
  formula: Snippet,
  { rows, origin, within }: { rows: readonly Vector[]; origin: Vector; within: Bounds },
): Distances {
  const columnOf = (axis: number): number[] => rows.map((row) => unitOf(grid) * row[axis]);
  const map = {
    first: rows.map((row) => dot(row, minus(grid.min, origin))),
    x: columnOf(0),
    y: columnOf(1),
    z: columnOf(2),
    low: placeOf(grid, within.min),
    high: placeOf(grid, within.max),
  };
  return {
    snippet: snippetOf(implicitShader, {
      uses: [formula],
      constants: { REACH },
      bind: { implicit: map },
      deferred: [formShader],
    }),
  };
}

function meshed(scope: Scope, grid: Grid, { mesh, walls }: FormOf<'mesh'>, { corner, size }: Patch): Distances {
  const { vertices, triangles } = mesh;
  const unit = unitOf(grid);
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

/** The distances to the profile go in a table with half the grid's spacing. */
function extruded(scope: Scope, grid: Grid, form: FormOf<'extrusion'>): Distances {
  const across = otherAxes(form.axis);
  const table = {
    cells: across.map((axis) => 2 * grid.cells[axis]),
    min: across.map((axis) => grid.min[axis]),
    spacing: across.map((axis) => grid.spacing[axis] / 2),
    periodic: grid.periodic,
  };
  const ends = [form.from, form.to].map((end) => (end - grid.min[form.axis]) / unitOf(grid));
  return swept(scope, grid, form, table, { ends, center: [0, 0], corner: [0, 0] });
}

/** The table spans the whole profile, on both sides of the axis. */
function revolved(scope: Scope, grid: Grid, form: FormOf<'revolution'>): Distances {
  const { axis, profile } = form;
  const unit = unitOf(grid);
  const maxRadius = profile.flat().reduce((max, [radius]) => Math.max(max, radius), 0);
  const spacing = Math.max(unit / 2, maxRadius / MAX_TABLE_RADIUS);
  const half = Math.ceil(maxRadius / spacing) + BAND_WIDTH + 1;
  const table = {
    cells: [2 * half, 2 * grid.cells[axis]],
    min: [-half * spacing, grid.min[axis]],
    spacing: [spacing, grid.spacing[axis] / 2],
    periodic: false,
  };
  const center = otherAxes(axis).map((each) => (form.center[each] - grid.min[each]) / unit);
  return swept(scope, grid, form, table, { ends: [0, 0], center, corner: [table.min[0] / unit, 0] });
}

function swept(
  scope: Scope,
  grid: Grid,
  { kind, axis, profile }: FormOf<'extrusion' | 'revolution'>,
  tableGrid: Grid,
  placing: Record<'ends' | 'center' | 'corner', number[]>,
): Distances {
  const table = createField(scope, 'profile', tableGrid);
  const spacing = tableGrid.spacing.map((side) => side / unitOf(grid));
  const sweep = { ...placing, axis, across: otherAxes(axis), cells: tableGrid.cells, spacing };
  return {
    snippet: snippetOf(sweptShader, {
      constants: { REVOLVED: kind === 'revolution' },
      bind: { sweep, profile: table.buffer },
      deferred: [formShader],
    }),
    prepare: signedDistance(scope, panelsOn(scope, profile, tableGrid), table),
  };
}

function unitOf(grid: Grid): number {
  return Math.max(...grid.spacing);
}

function placeOf(grid: Grid, point: Vector): number[] {
  return point.map((at, axis) => (at - grid.min[axis]) / unitOf(grid));
}
