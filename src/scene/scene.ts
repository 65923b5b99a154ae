import type { Grid } from '../../gpu/core/grid.ts';

/** This is the version of the scene format that this release writes. */
export const VERSION = 1;

export type Boundary = 'wall' | 'periodic' | 'open';

export interface Domain {
  min: number[];
  max: number[];
  /** A mesh-free model needs no cells. */
  cells?: number[];
  boundary?: Boundary;
}

export const AXES = ['x', 'y', 'z'] as const;
export type Axis = (typeof AXES)[number];

export const MAX_GRAINS = 60_000;
export const MAX_RIVALS = 3;

/** An embedding is a file that a scene carries, as a data URL, with the box that its contents fill. */
export interface Embedding {
  data: string;
  min: number[];
  max: number[];
}

/** A column of samples has one of these meanings. */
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

/** A picture or an array is cut at `threshold`, and `invert` swaps its inside and outside. */
export interface Cut {
  threshold?: number;
  invert?: boolean;
}

export type Shape = Geometry & {
  /** The role says what the shape means. The default is `region`. */
  role?: string;
  op?: 'add' | 'subtract';
  /** A `medium` has its own coefficient. */
  coefficient?: number;
  /** A `coat` has its own surface energy. */
  surfaceEnergy?: number;
  /** A `comb` that is not a stroke gives this direction, in degrees. */
  angle?: number;
  /** A `solid` has this contact angle, in degrees. */
  contactAngle?: number;
  /** In a model of several phases, a `region` paints this phase. What is not painted is phase 0. */
  phase?: number;
  /** A `support` or a `bolt` holds along these axes. The default is all of them. */
  fix?: Axis[];
  /** A `load` has this total force. Loads with the same `loadCase` act together. */
  force?: number[];
  loadCase?: number;
  /** A `controlPoint`, a sample or a particle has this weight. */
  weight?: number;
  /** A sample has this value. */
  value?: number;
  /** A particle has the radius `size`, and carries `property`. */
  size?: number;
  property?: number;
  /** A body in `free-space-poisson` has this charge density. */
  charge?: number;
  /** A `support` in `boundary-design` moves the edge outward by this much. */
  swell?: number;
};

/**
 * This coefficient is given by an NPY array. With a `range`, its minimum and maximum are mapped to the ends of that.
 */
export interface SampledField extends Embedding {
  range?: number[];
}

/** A string is a choice or a formula. A list goes by axis or by phase, and a matrix by pair of phases. */
export type ParamValue = number | boolean | string | (number | string)[] | number[][] | SampledField;
export type Params = Record<string, ParamValue>;

/** An edit paints shapes and changes parameters during a run. */
export interface Edit {
  /**
   * Each entry changes a shape that stands still, such as a load, or without a `shape` removes it. `index` counts all
   * the shapes so far, from 0.
   */
  replace?: { index: number; shape?: Shape }[];
  shapes?: Shape[];
  params?: Params;
}

/** An event is an edit that takes effect once `step` steps have been taken. */
export interface SceneEvent extends Edit {
  step: number;
}

export interface Stop {
  steps?: number;
  time?: number;
}

/** A rival is the same drawing under another model or other settings, which the app runs beside the scene. */
export interface Rival {
  model?: string;
  params?: Params;
}

/**
 * A feed brings in another scene's result: its region as shapes of a `role`, or its `field` as a `parameter`, scaled to
 * a `range`.
 */
export interface Feed {
  scene: Pick<Scene, 'model' | 'domain' | 'shapes' | 'params' | 'stop'>;
  role?: string;
  parameter?: string;
  field?: string;
  range?: number[];
}

/** The data is an array of 32-bit words, little-endian, deflated, and in base 64. */
export interface PackedArray {
  type: 'f32' | 'u32';
  length: number;
  data: string;
}

/** This is the state of a run after `step` steps, and after every event up to and at that step. */
export interface State {
  step: number;
  time: number;
  values: Record<string, number>;
  arrays: Record<string, PackedArray>;
}

/**
 * A scene is the document, with everything that is needed to run it, or to run it again. With a `state` it is a
 * snapshot.
 */
export interface Scene {
  /** This tells an editor where to find the JSON Schema. */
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

/** Returns all the shapes of a scene, as its events leave them. */
export function shapesOf({ shapes = [], events = [] }: Pick<Scene, 'shapes' | 'events'>): Shape[] {
  return events.reduce(
    (before, { replace = [], shapes: added = [] }) => [...replace.reduce(withReplaced, before), ...added],
    shapes,
  );
}

export function withReplaced(shapes: readonly Shape[], { index, shape }: { index: number; shape?: Shape }): Shape[] {
  return shape ? shapes.toSpliced(index, 1, shape) : shapes.toSpliced(index, 1);
}

/** Returns the longest side of the box. */
export function sizeOf({ min, max }: Domain): number {
  return Math.max(...max.map((end, axis) => end - min[axis]));
}

export function gridOf({ min, max, cells = min.map(() => 1), boundary }: Domain): Grid {
  const spacing = cells.map((count, axis) => (max[axis] - min[axis]) / count);
  return { cells, min, spacing, periodic: boundary === 'periodic' };
}

/** Returns the longest side of a cell. */
export function cellSize(domain: Domain): number {
  return Math.max(...gridOf(domain).spacing);
}

/** A new grid has this many cells along its longest side, in 2D and in 3D. */
const DEFAULT_CELLS = [256, 64];

/** Returns numbers of cells that make each cell as nearly square as can be. */
export function squareCells(domain: Domain, longest = DEFAULT_CELLS[domain.min.length - 2]): number[] {
  return domain.max.map((end, axis) => Math.max(1, Math.round((longest * (end - domain.min[axis])) / sizeOf(domain))));
}
