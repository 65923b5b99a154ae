import type { Bounds } from '../../core/grid.ts';
import type { Pass, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Vector } from '../../core/vectors.ts';
import type { Point } from '../contour/panels.ts';
import type { Mesh } from '../surface/surface.ts';

export type Form =
  | { kind: 'box'; min: Vector; max: Vector }
  /** All that is within `radius` of a chain of points. */
  | { kind: 'tube'; points: readonly Vector[]; radius: number }
  /** Its `axes` are at right angles, and as long as its radii. */
  | { kind: 'ellipsoid'; center: Vector; axes: readonly Vector[] }
  /** All the points of a box at which `fn inside(point - offset, t)` is negative. */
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
  /** This moves both the form and its bounds. */
  readonly shift: Vector;
  readonly erases: boolean;
}

/** The signed distances to a form. */
export interface Distances {
  /** Defines `fn distancesAt(place: vec3f) -> vec3f`, as shaders/ops/solids/form.wgsl describes it. */
  readonly snippet: Snippet;
  /** These passes fill the tables that the snippet reads. */
  readonly prepare?: readonly Pass[];
}

/** Distances are right out to this many cells, which is as far as a tricubic interpolant looks. */
export const REACH = 4;
