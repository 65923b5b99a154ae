import type { Curve } from '../../gpu/ops/panels.ts';
import type { Check } from '../checks/check.ts';
import {
  AXES,
  type Boundary,
  type Column,
  type Domain,
  type Params,
  type ParamValue,
  type Scene,
} from '../scene/scene.ts';
import type { Attribute, Described, Parameter } from './parameter.ts';
import type { BuildContext, Measures, Pen, Polyline, Run, Warning } from './run.ts';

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

/** What theory says about a moment of a run. */
export interface Exact {
  readonly measures: Record<string, number>;
  readonly curves?: Polyline[];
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
