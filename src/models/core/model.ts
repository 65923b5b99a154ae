import type { Curve } from '../../geometry/types.ts';
import type { Declaration } from '../../scene/declaration.ts';
import type { Described } from '../../scene/parameter.ts';
import type { Domain, Params, Scene } from '../../scene/scene.ts';
import type { FlatRun } from './flat-run.ts';
import type { Measures, Warning } from './measuring.ts';
import type { BuildContext, Run } from './run.ts';
import type { Polyline } from './viewing.ts';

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
export interface Model<Values extends Params = Params> extends Declaration<Values> {
  /** The law of motion, in TeX. */
  readonly law: string;
  readonly summary: string;
  readonly paper: string;
  /** The domain of a blank scene, if that is not the unit square. */
  readonly blank?: Domain;
  /** Set if it has its result as soon as it is built, so that it can follow a shape that is being dragged. */
  readonly instant?: boolean;
  /** The room that its pictures need round the box, in sizes of that. */
  readonly margin?: number;
  /** Real names for some of its units, where the parameters fix them. */
  units?(params: Params): Readonly<Record<string, string>>;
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
  build(context: BuildContext<Values>): Promise<Run | FlatRun>;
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
