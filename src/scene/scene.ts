import type { Grid } from '../../gpu/core/grid.ts';

/** The version of the scene format that this release writes. */
export const VERSION = 1;

export type Boundary = 'wall' | 'periodic' | 'open';

export interface Domain {
  min: number[];
  max: number[];
  /** A mesh-free model needs none. */
  cells?: number[];
  boundary?: Boundary;
}

export const AXES = ['x', 'y', 'z'] as const;
export type Axis = (typeof AXES)[number];

export const MAX_GRAINS = 60_000;
export const MAX_RIVALS = 3;

/** A file that a scene carries, as a data URL, and the box that its contents fill. */
export interface Embedding {
  data: string;
  min: number[];
  max: number[];
}

/** What a column of samples can mean. */
export const COLUMNS = [...AXES, 'value', 'weight', 'size', 'property'] as const;
export type Column = (typeof COLUMNS)[number];

export type Geometry =
  | { type: 'ball'; center: number[]; radius: number }
  | { type: 'ellipse'; center: number[]; radii: number[]; rotation?: number | number[] }
  | { type: 'box'; min: number[]; max: number[] }
  | { type: 'point'; at: number[] }
  | { type: 'polygon'; points: number[][] }
  | { type: 'outline'; loops: number[][][]; rule?: 'nonzero' | 'evenodd' }
  | { type: 'stroke'; points: number[][]; width: number }
  | { type: 'formula'; inside: string; offset?: number[] }
  | { type: 'extrusion'; axis?: Axis; from: number; to: number; profile: Shape[] }
  | { type: 'revolution'; axis?: Axis; center: number[]; profile: Shape[] }
  | { type: 'samples'; data: string; columns: Column[]; offset?: number[]; skipped?: number }
  | { type: 'voronoi'; count: number; seed?: number }
  | (Embedding & Cut & { type: 'image' })
  | (Embedding & Cut & { type: 'array' })
  | (Embedding & Cut & { type: 'grains' })
  | (Embedding & { type: 'svg' })
  | (Embedding & { type: 'mesh' });

/** The level at which a picture or an array is cut, and whether its usual two sides are swapped. */
export interface Cut {
  threshold?: number;
  invert?: boolean;
}

export type Shape = Geometry & {
  /** What the ink means. The default is `region`. */
  role?: string;
  op?: 'add' | 'subtract';
  /** Of a `medium`. */
  coefficient?: number;
  /** Of a `coat`. */
  surfaceEnergy?: number;
  /** Of a `comb` that is no stroke: the direction that it gives, in degrees. */
  angle?: number;
  /** Of a `solid`, in degrees. */
  contactAngle?: number;
  /** Of a `region`, in a model of several phases. What is not painted is phase 0. */
  phase?: number;
  /** Of a `support` or a `bolt`: the axes along which it holds. The default is all. */
  fix?: Axis[];
  /** Of a `load`: the total force, and the number of the loads that act with it. */
  force?: number[];
  loadCase?: number;
  /** Of a `controlPoint`, a sample or a particle. */
  weight?: number;
  /** Of a sample. */
  value?: number;
  /** Of a particle: its radius, and what it carries. */
  size?: number;
  property?: number;
  /** Of a body in `free-space-poisson`: its density. */
  charge?: number;
  /** Of a `support` in `boundary-design`: how far it moves the edge outward. */
  swell?: number;
};

/** A coefficient that is given by an NPY array. With a `range`, its least and greatest values are mapped to that. */
export interface SampledField extends Embedding {
  range?: number[];
}

/** A string is a choice or a formula. A list goes by axis or by phase, and a matrix by pair of phases. */
export type ParamValue = number | boolean | string | (number | string)[] | number[][] | SampledField;
export type Params = Record<string, ParamValue>;

/** Shapes painted and parameters changed during a run. */
export interface Edit {
  /** Changes shapes that stand still, such as loads, or without a `shape` removes them. Each counts all so far from 0. */
  replace?: { index: number; shape?: Shape }[];
  shapes?: Shape[];
  params?: Params;
}

/** An edit that takes effect once `step` steps have been taken. */
export interface SceneEvent extends Edit {
  step: number;
}

export interface Stop {
  steps?: number;
  time?: number;
}

/** The same drawing under another model or other settings, which the app runs beside the scene. */
export interface Rival {
  model?: string;
  params?: Params;
}

/** Another scene's result: its region as shapes of a `role`, or with a `parameter` its `field`, scaled to a `range`. */
export interface Feed {
  scene: Pick<Scene, 'model' | 'domain' | 'shapes' | 'params' | 'stop'>;
  role?: string;
  parameter?: string;
  field?: string;
  range?: number[];
}

/** An array of 32-bit words: little-endian, deflated, in base 64. */
export interface PackedArray {
  type: 'f32' | 'u32';
  length: number;
  data: string;
}

/** A run after `step` steps, and after every event up to and at that step. */
export interface State {
  step: number;
  time: number;
  values: Record<string, number>;
  arrays: Record<string, PackedArray>;
}

/** The document: everything needed to run, or to run again. With a `state` it is a snapshot. */
export interface Scene {
  /** For an editor. */
  $schema?: string;
  format: 'meniscus';
  version: number;
  title?: string;
  description?: string;
  model: string;
  domain: Domain;
  shapes?: Shape[];
  params?: Params;
  feeds?: Feed[];
  stop?: Stop;
  events?: SceneEvent[];
  compare?: Rival[];
  state?: State;
}

/** All the shapes of a scene, as its events leave them. */
export function shapesOf({ shapes = [], events = [] }: Pick<Scene, 'shapes' | 'events'>): Shape[] {
  return events.reduce(
    (before, { replace = [], shapes: added = [] }) => [...replace.reduce(withReplaced, before), ...added],
    shapes,
  );
}

export function withReplaced(shapes: readonly Shape[], { index, shape }: { index: number; shape?: Shape }): Shape[] {
  return shape ? shapes.toSpliced(index, 1, shape) : shapes.toSpliced(index, 1);
}

/** The longest side of the box. */
export function sizeOf({ min, max }: Domain): number {
  return Math.max(...max.map((end, axis) => end - min[axis]));
}

export function gridOf({ min, max, cells = min.map(() => 1), boundary }: Domain): Grid {
  const spacing = cells.map((count, axis) => (max[axis] - min[axis]) / count);
  return { cells, min, spacing, periodic: boundary === 'periodic' };
}

/** The longest side of a cell. */
export function cellSize(domain: Domain): number {
  return Math.max(...gridOf(domain).spacing);
}

/** Cells along the longest side of a new grid, in 2D and in 3D. */
const DEFAULT_CELLS = [256, 64];

/** Cells as near to square as can be. */
export function squareCells(domain: Domain, longest = DEFAULT_CELLS[domain.min.length - 2]): number[] {
  return domain.max.map((end, axis) => Math.max(1, Math.round((longest * (end - domain.min[axis])) / sizeOf(domain))));
}
