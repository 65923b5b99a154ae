import type { Curve } from '../../geometry/types.ts';
import type { Declaration } from '../../scene/declaration.ts';
import type { Described } from '../../scene/parameter.ts';
import type { Domain, Params, Scene } from '../../scene/scene.ts';
import type { Measures, Warning } from './measuring.ts';
import type { BuildContext, Run } from './run.ts';
import type { Polyline } from './viewing.ts';

export interface Measure extends Described {
  /** A measure that is a list is plotted as bars, and this says what its index counts. */
  readonly across?: string;
  /** Other measures that go in its plot. */
  readonly beside?: readonly string[];
}

export interface FieldDescription extends Described {
  /** The side of the interface on which it means something, if not both. */
  readonly within?: 'inside' | 'outside';
  /** Whether the field colours the body itself. In 2D the run's `layers` then paint it, if the run has any. */
  readonly onSurface?: boolean;
  /** Whether the field's highest values lie beyond the colour map. */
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
  /** Whether the model has its result as soon as it is built, so that it can follow a shape that is being dragged. */
  readonly instant?: boolean;
  /** The room that the model's pictures need round the box, as a fraction of the box's size. */
  readonly margin?: number;
  /** Gives real names for the units L and T, where the parameters fix them. */
  units?(params: Params): Readonly<Record<string, string>>;
  readonly measures: Readonly<Record<string, Measure>>;
  readonly fields: Readonly<Record<string, FieldDescription>>;
  /** The field that a picture shows unless another is chosen. */
  readonly shows?: string;
  /** Dots and lines that show how the method works. Those that are `shown` start switched on. */
  readonly marks?: Readonly<Record<string, Described & { readonly shown?: boolean }>>;
  /** Warns of unreliable settings, and throws an `InputError` for impossible ones. It needs no GPU. */
  advise(params: Values, domain: Domain): Warning[];
  /** Gives the width below which a drawn feature is lost at once. */
  finestFeature(params: Values, domain: Domain): number;
  /** Gives the exact solution as a function of the time since `start`, where one is known. */
  exact?(start: Start<Values>): ((elapsed: number) => Exact) | undefined;
  /** Sets the model up on the GPU. See "Adding a model" in docs/architecture.md. */
  build(context: BuildContext<Values>): Promise<Run>;
}

/** The moment from which an exact solution runs: the start, or the latest edit. */
export interface Start<Values> {
  readonly params: Values;
  readonly dimensions: number;
  /** The outline is empty in 3D. */
  readonly outline: readonly Curve[];
  readonly measures: Measures;
  /** The scene, if this moment is its start. */
  readonly scene?: Scene;
}

export function usualMarks({ marks = {} }: Model): string[] {
  return Object.keys(marks).filter((name) => marks[name].shown);
}
