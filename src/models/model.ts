import type { DeviceBuffer } from '../../gpu/core/buffer.ts';
import type { Field } from '../../gpu/core/grid.ts';
import type { Snippet, Task } from '../../gpu/core/pass.ts';
import type { Scope } from '../../gpu/core/scope.ts';
import type { Epoch } from '../../gpu/ops/clock.ts';
import type { Curve } from '../../gpu/ops/panels.ts';
import type { Colour, ColourMap, Layer } from '../../gpu/ops/picture.ts';
import type { Tint } from '../../gpu/ops/space/body.ts';
import type { Mesh } from '../../gpu/ops/surface/surface.ts';
import type { Check } from '../checks/check.ts';
import type { Drawing } from '../scene/drawing.ts';
import {
  AXES,
  type Boundary,
  type Column,
  type Domain,
  type Params,
  type ParamValue,
  type Scene,
} from '../scene/scene.ts';
import type { Saved } from '../scene/state.ts';

/** Something a model names to its users. Units are in terms of the domain's length L and time T. */
export interface Described {
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  /** What is different in 3D. */
  readonly inSpace?: Partial<Omit<Described, 'inSpace'>>;
}

interface ParameterBase extends Described {
  /** Kept under "More" in the panel. */
  readonly advanced?: boolean;
  /** Whether it has any effect. The panel leaves it out while it has none. */
  when?(params: Params, domain: Domain): boolean;
}

/** Values outside these are refused. */
export interface Limits {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly whole?: boolean;
}

export interface NumberParameter extends ParameterBase, Limits {
  readonly type: 'number';
  readonly default: number | { readonly text: string; of(domain: Domain, given: Params): number };
  /** Whether it may be a formula in x, y, z and t, or an array of samples. */
  readonly varies?: boolean;
  /** The useful range, which the slider covers. Other values can still be typed. */
  slider?(domain: Domain, params: Params): readonly [number, number];
  readonly logarithmic?: boolean;
}

/** What every model's `dt` has in common. Each adds its default, its slider and its help. */
export const TIME_STEP = { type: 'number', label: 'Time step', unit: 'T', above: 0, logarithmic: true } as const;

export interface BooleanParameter extends ParameterBase {
  readonly type: 'boolean';
  readonly default: boolean;
}

export interface ChoiceParameter extends ParameterBase {
  readonly type: 'choice';
  readonly default: string;
  /** The label of each value. */
  readonly options: Readonly<Record<string, string>>;
}

/** A number or a formula for each axis. */
export interface VectorParameter extends ParameterBase {
  readonly type: 'vector';
  /** With `position`, each is its own coordinate. */
  readonly default: 0 | 'position';
}

/** Some of the axes, by name. */
export interface AxesParameter extends ParameterBase {
  readonly type: 'axes';
  readonly default: 'all' | 'none';
}

/** A number for each phase, from 0. Phases beyond the end of the list have the default. */
export interface ListParameter extends ParameterBase, Limits {
  readonly type: 'list';
  readonly default: number;
}

/** A number for each pair of phases, with zeros on the diagonal. Pairs beyond its size have the default. */
export interface MatrixParameter extends ParameterBase {
  readonly type: 'matrix';
  readonly symmetry: 'symmetric' | 'antisymmetric';
  readonly default: number;
}

/** A number that rises in stages. Its value is that of a `Schedule`. */
export interface ScheduleParameter extends ParameterBase, Limits {
  readonly type: 'schedule';
  readonly default: Schedule;
}

/** It is `first` until the step `from`. Then and after `every` so many more, it rises `by` so much, up to `last`. */
export type Schedule = [first: number, last: number, from: number, every: number, by: number];

export function valueAtStep([first, last, from, every, by]: Schedule, step: number): number {
  return Math.min(Math.max(first, last), first + by * Math.max(0, 1 + Math.floor((step - from) / every)));
}

export type Parameter =
  | ScheduleParameter
  | FormulaParameter
  | NumberParameter
  | BooleanParameter
  | ChoiceParameter
  | VectorParameter
  | AxesParameter
  | ListParameter
  | MatrixParameter;

/** A formula in variables of its own. */
export interface FormulaParameter extends ParameterBase {
  readonly type: 'formula';
  readonly default: string;
  readonly variables: readonly string[];
}

/** What a shape may carry. A number that `inherits` defaults to the parameter of its name, and a force to 1 downward. */
export type Attribute =
  | (NumberParameter & { readonly default: number; readonly inherits?: boolean })
  | AxesParameter
  | (Described & { readonly type: 'force' });

/** How a role is drawn. Each has its colours in the palette. */
export type Pen = 'region' | 'source' | 'sink' | 'medium' | 'solid' | 'wetter' | 'drier' | 'kept' | 'support' | 'load';

/** Something that ink can mean. */
export interface Role extends Described {
  readonly pen: Pen;
  /** Whether its shapes stay as they are drawn, so that an event can replace them. */
  readonly still?: boolean;
  /** Whether a point means anything. */
  readonly takesPoints?: boolean;
  readonly attributes?: Readonly<Record<string, Attribute>>;
}

export interface Measure extends Described {
  /** For a list, which is plotted as bars: what its index is. */
  readonly across?: string;
  /** Other measures that go in its plot. */
  readonly beside?: readonly string[];
}

export interface FieldDescription extends Described {
  /** The side of the interface on which it means something, if not both. */
  readonly within?: 'inside' | 'outside';
  /** Set if it colours the body itself. In 2D the run's `layers` then paint it, if it has any. */
  readonly onSurface?: boolean;
  /** Set if its highest values lie beyond the colour map. */
  readonly isClipped?: boolean;
}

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

/** What theory says about a moment of a run. */
export interface Exact {
  readonly measures: Record<string, number>;
  readonly curves?: Polyline[];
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

/** A model's declaration. The schema, the panel, the command line's help and the checks all follow from it. */
export interface Model<Values extends Params = Params> {
  readonly id: string;
  /** The law of motion, in TeX. */
  readonly law: string;
  readonly summary: string;
  readonly paper: string;
  readonly dimensions: readonly (2 | 3)[];
  /** The first is the default. */
  readonly boundaries: readonly [Boundary, ...Boundary[]];
  /** The domain of a blank scene, if that is not the unit square. */
  readonly blank?: Domain;
  readonly meshFree?: boolean;
  /** Set if it has its result as soon as it is built, so that it can follow a shape that is being dragged. */
  readonly instant?: boolean;
  /** The room that its pictures need round the box, in sizes of that. */
  readonly margin?: number;
  /** Real names for some of its units, where the parameters fix them. */
  units?(params: Params): Readonly<Record<string, string>>;
  /** Whether it takes the shapes `voronoi` and `grains`. */
  readonly takesGrains?: boolean;
  /** Set if it takes the shape `samples`: what that must have besides the axes, and what it may. */
  readonly columns?: { readonly needed: readonly Column[]; readonly optional: readonly Column[] };
  readonly roles: Readonly<Record<string, Role>>;
  readonly parameters: { readonly [Name in keyof Values]: Parameter };
  readonly measures: Readonly<Record<string, Measure>>;
  readonly fields: Readonly<Record<string, FieldDescription>>;
  /** The field that a picture shows unless another is chosen. */
  readonly shows?: string;
  /** Those that are `shown` start switched on. */
  readonly marks?: Readonly<Record<string, Described & { readonly shown?: boolean }>>;
  /** Warns of unreliable settings, and throws an `InputError` for impossible ones. It needs no GPU. */
  advise(params: Values, domain: Domain): Warning[];
  /** The width below which a drawn feature is lost at once. */
  finestFeature(params: Values, domain: Domain): number;
  /** The exact solution from an outline, as a function of the time since, where one is known. */
  exact?(start: Start<Values>): ((elapsed: number) => Exact) | undefined;
  build(context: BuildContext<Values>): Promise<Run>;
  checks(): Promise<{ checks: Check[] }>;
}

/** The moment from which an exact solution runs: the start, or the latest edit. */
export interface Start<Values> {
  readonly params: Values;
  readonly dimensions: number;
  /** Empty in 3D. */
  readonly outline: readonly Curve[];
  readonly measures: Measures;
  /** The scene, if this moment is its start. */
  readonly scene?: Scene;
}

export function usualMarks({ marks = {} }: Model): string[] {
  return Object.keys(marks).filter((name) => marks[name].shown);
}

/** The force of a load that gives none. */
export function downward(dimensions: number): number[] {
  return [...Array(dimensions - 1).fill(0), -1];
}

/** A description as it reads in so many dimensions. */
export function describedIn<Each extends Described>(dimensions: number, described: Each): Each {
  return dimensions === 3 ? { ...described, ...described.inSpace } : described;
}

/** Every parameter of a model: as given, or else its default on this domain. */
export function withDefaults(model: Model, domain: Domain, given: Params = {}): Params {
  const defaultOf = ({ type, default: value }: Parameter): ParamValue => {
    if (type === 'vector') return domain.min.map((_, axis) => (value === 'position' ? AXES[axis] : 0));
    if (type === 'axes') return value === 'all' ? AXES.slice(0, domain.min.length) : [];
    if (type === 'list' || type === 'matrix') return [];
    if (type === 'schedule') return value;
    return typeof value === 'object' ? value.of(domain, given) : value;
  };
  return Object.fromEntries(
    Object.entries(model.parameters).map(([name, each]) => [name, given[name] ?? defaultOf(each)]),
  );
}

/** Readings as plain numbers, with the entries of a list named `name[0]`, `name[1]`, and so on. */
export function flatten(readings: Readings): Record<string, number> {
  const entries = Object.entries(readings).flatMap(([name, value]) =>
    Array.isArray(value) ? value.map((entry, index) => [`${name}[${index}]`, entry]) : [[name, value]],
  );
  return Object.fromEntries(entries);
}
