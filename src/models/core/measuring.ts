import type { Params } from '../../scene/scene.ts';

/** Measures by name. Most are numbers, and some are lists, such as the volumes by phase. */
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

/** Curves over one axis that is not time. Each list of `series` has a number, or NaN, for each of `x`. */
export interface Chart {
  readonly title: string;
  readonly across: string;
  readonly x: readonly number[];
  readonly series: Readonly<Record<string, readonly number[]>>;
  /** Whether both axes are logarithmic. */
  readonly isLogarithmic?: boolean;
}

/** The numbers and the warnings that a run reports. Reading them changes nothing in its state. */
export interface Measuring {
  /** Gives a value for each measure of the model's declaration. */
  measure(): Promise<Readings>;
  /** Gives the warnings that have arisen during the run. Those that follow from the settings come from `advise`. */
  warnings?(): Promise<Warning[]>;
  /** Gives the run's charts, by name. */
  charts?(): Promise<Record<string, Chart>>;
  /** The useful ranges of those parameters that depend on the scene's data, for their sliders. */
  readonly sliders?: Readonly<Record<string, readonly [number, number]>>;
}

/** Turns readings into plain numbers, with the entries of a list named `name[0]`, `name[1]`, and so on. */
export function flatten(readings: Readings): Record<string, number> {
  const entries = Object.entries(readings).flatMap(([name, value]) =>
    Array.isArray(value) ? value.map((entry, index) => [`${name}[${index}]`, entry]) : [[name, value]],
  );
  return Object.fromEntries(entries);
}
