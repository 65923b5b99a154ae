import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import type { Field } from '../../../gpu/core/grid.ts';
import type { Snippet, Task } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import type { Epoch } from '../../../gpu/ops/basic/clock.ts';
import type { Colour, ColourMap, Layer } from '../../../gpu/ops/picture/picture.ts';
import type { Tint } from '../../../gpu/ops/space/body.ts';
import type { Curve, Mesh } from '../../geometry/types.ts';
import type { Pen } from '../../scene/declaration.ts';
import type { Domain, Params } from '../../scene/scene.ts';
import type { Drawing } from '../../scene/shapes/drawing.ts';
import type { Saved } from '../../scene/state.ts';

/** By name. Most are numbers, and some are lists, such as one by phase. */
export type Readings = Record<string, number | number[]>;

/** What a model measures. Each model has some of these, and may have others. */
export interface Measures extends Readings {
  volume: number;
  perimeter: number;
  bodies: number;
  energy: number;
}

/** A setting or an event that makes the result unreliable, or other than what was asked for. */
export interface Warning {
  readonly message: string;
  /** A change of parameters that mends it. */
  readonly fix?: { readonly label: string; readonly params: Params };
}

/** Dots and lines that show how a method works. */
export interface Marks {
  readonly dots?: Polyline['points'];
  readonly lines?: readonly Polyline['points'][];
  readonly labels?: readonly { readonly at: readonly number[]; readonly text: string }[];
}

/** Curves over one axis that is not time. Each list of `series` has a number, or NaN, for each of `x`. */
export interface Chart {
  readonly title: string;
  readonly across: string;
  readonly x: readonly number[];
  readonly series: Readonly<Record<string, readonly number[]>>;
  /** Whether both axes are. */
  readonly isLogarithmic?: boolean;
}

/** A field as it is shown. */
export interface ShownField extends Field {
  /** That of its colour map, if that is not 0 to 1. Measuring may change it. */
  readonly range?: readonly [number, number];
  /** In 2D, paints it in place of the usual map. */
  layer?(map: ColourMap): Layer;
  /** In 3D, of a field that jumps at the region's surface: each side, continued a little beyond that. */
  readonly sides?: Readonly<Record<'inside' | 'outside', Field>>;
}

/** Lines that stand for what has no area, such as the arrow of a load. */
export type Glyphs = { readonly [Name in Exclude<Pen, 'region'>]?: readonly Polyline['points'][] };

export interface Style {
  /** The field to show, if it is one that colours the body. */
  readonly map?: ColourMap;
  readonly line: Colour;
  /** In pixels. */
  readonly lineWidth: number;
  /** That of a plain body, and then of each phase from 1. They are clear while a field is behind them, and repeat. */
  readonly fills: readonly Colour[];
}

/** A line in the plane or in space. */
export interface Polyline {
  readonly points: readonly (readonly number[])[];
  readonly closed: boolean;
}

/** A NURBS patch with a level set on it. Lists run over the control points, the first direction fastest. */
export interface Spline {
  degree: number;
  /** For each direction. */
  knots: number[][];
  points: number[][];
  weights: number[];
  /** The level set's coefficients. It is positive in the material. */
  levels: number[];
}

/** A model is built at the start, from a snapshot, and again after every edit. All three go through here. */
export interface BuildContext<Values> {
  /** Owns all that the run allocates. */
  readonly scope: Scope;
  readonly domain: Domain;
  readonly params: Values;
  /** Where the run was, unless it starts here. */
  readonly saved?: Saved;
  /** The shapes to paint now, over what was saved. */
  readonly drawing: Drawing;
  /** All the shapes so far, these included, for roles that do not move. */
  readonly drawn: Drawing;
  /** Whether the edit has replaced any of those. */
  readonly replaces: boolean;
  readonly epoch: Epoch;
  /** Set when a snapshot is taken up with nothing changed, so that the run must go on bit for bit. */
  readonly resumed: boolean;
  /** For shaders/lib/progress.wgsl. */
  readonly progress: DeviceBuffer;
}

/** A model on the GPU, for one set of parameters. */
export interface Run {
  /** One step. It allocates nothing, and only a loop reads back. */
  readonly step: readonly Task[];
  /** What must be drawn before a step can be taken, if anything, starting with the field that it belongs in. */
  readonly lacks?: string;
  /** Whether there is nothing to move. */
  readonly empty: boolean;
  /** Whether it had converged already when it was saved. */
  readonly settled?: boolean;
  /** The share of each cell that is inside, for the picture. */
  readonly region?: Field;
  /** Set if it has several phases. Its field `phase` then has the number of each cell's. */
  readonly hasPhases?: boolean;
  /** Set if its surface in 3D is made of flat faces, and is to be lit so. */
  readonly isFaceted?: boolean;
  /** The picture of a model that has more than one region. */
  layers?(style: Style): Layer[];
  /** In 3D, the colours of a region that has several. */
  tint?(style: Style): Tint;
  /** The shares of what stands still, from the bottom up. */
  readonly scenery?: { readonly [Name in Exclude<Pen, 'region'>]?: Field };
  readonly glyphs?: Glyphs;
  /** In 3D, defines `fn shiftAt(place) -> vec3f`, by which the region is drawn displaced, in sizes of the box. */
  readonly warp?: Snippet;
  /** Poses it at this share, from -1 to 1, of a motion that has no time, such as a buckling mode. At rest it is 1. */
  sway?(share: number): void;
  /** In 3D, what colours the solid: the cosine of its contact angle, and that of a solid without a coat. */
  readonly coating?: { readonly cosines: Field; readonly usual: number };
  readonly fields: Readonly<Record<string, ShownField>>;
  /** The ranges of sliders that depend on the data. */
  readonly sliders?: Readonly<Record<string, readonly [number, number]>>;
  /** By name. */
  charts?(): Promise<Record<string, Chart>>;
  /** On a body-fitted mesh, where a point of those fields' grids really is. */
  placeOf?(point: number[]): number[];
  measure(): Promise<Readings>;
  /** In 2D. */
  outline?(): Promise<Curve[]>;
  /** In 3D, and of a plate in 2D. It is watertight. */
  surface?(): Promise<Mesh>;
  /** The design as a spline, for a file, if it is one. */
  spline?(): Promise<Spline>;
  /** Solves the part that an optimiser's design stands for. */
  solvePart?(): Promise<Record<string, number>>;
  save(): Promise<Saved>;
  /** Warnings that have arisen during the run. */
  warnings?(): Promise<Warning[]>;
  readonly marks?: Readonly<Record<string, () => Promise<Marks>>>;
  /** Set if a fault only stops the steps, and leaves the run as it was after the last good one. */
  readonly outlivesFaults?: boolean;
  /** The message of each code that the kernels pass to `raiseFault`. */
  readonly faults?: Readonly<Record<number, string>>;
}

/** Readings as plain numbers, with the entries of a list named `name[0]`, `name[1]`, and so on. */
export function flatten(readings: Readings): Record<string, number> {
  const entries = Object.entries(readings).flatMap(([name, value]) =>
    Array.isArray(value) ? value.map((entry, index) => [`${name}[${index}]`, entry]) : [[name, value]],
  );
  return Object.fromEntries(entries);
}
