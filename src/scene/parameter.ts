import type { Domain, Params } from './scene.ts';

/** This describes something that a model shows to its users. Units are in terms of the domain's length L and time T. */
export interface Described {
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  /** These texts replace the others in 3D. */
  readonly inSpace?: Partial<Omit<Described, 'inSpace'>>;
}

interface ParameterBase extends Described {
  /** An advanced parameter is kept under "More" in the panel. */
  readonly advanced?: boolean;
  /** Tells whether the parameter has any effect. The panel leaves it out while it has none. */
  when?(params: Params, domain: Domain): boolean;
}

/** Values outside these limits are refused. */
export interface Limits {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly whole?: boolean;
}

export interface NumberParameter extends ParameterBase, Limits {
  readonly type: 'number';
  readonly default: number | { readonly text: string; of(domain: Domain, given: Params): number };
  /** A parameter that varies may be a formula in x, y, z and t, or an array of samples. */
  readonly varies?: boolean;
  /** This is the useful range, which the slider covers. Other values can still be typed. */
  slider?(domain: Domain, params: Params): readonly [number, number];
  readonly logarithmic?: boolean;
}

/** Every model's `dt` has this in common. Each adds its default, its slider and its help. */
export const TIME_STEP = { type: 'number', label: 'Time step', unit: 'T', above: 0, logarithmic: true } as const;

/** The seed of a model's random numbers. Each model adds its help. */
export const SEED = { type: 'number', label: 'Seed', default: 1, atLeast: 0, below: 2 ** 32, whole: true } as const;

export interface BooleanParameter extends ParameterBase {
  readonly type: 'boolean';
  readonly default: boolean;
}

export interface ChoiceParameter extends ParameterBase {
  readonly type: 'choice';
  readonly default: string;
  /** Each value has a label. */
  readonly options: Readonly<Record<string, string>>;
}

/** This parameter has a number or a formula for each axis. */
export interface VectorParameter extends ParameterBase {
  readonly type: 'vector';
  /** With `position`, each component is its own coordinate. */
  readonly default: 0 | 'position';
}

/** This parameter names some of the axes. */
export interface AxesParameter extends ParameterBase {
  readonly type: 'axes';
  readonly default: 'all' | 'none';
}

/** This parameter has a number for each phase, from 0. Phases beyond the end of the list have the default. */
export interface ListParameter extends ParameterBase, Limits {
  readonly type: 'list';
  readonly default: number;
}

/**
 * This parameter has a number for each pair of phases, with zeros on the diagonal. Pairs beyond its size have the
 * default.
 */
export interface MatrixParameter extends ParameterBase {
  readonly type: 'matrix';
  readonly symmetry: 'symmetric' | 'antisymmetric';
  readonly default: number;
}

/** This parameter is a number that rises in stages, as in a continuation method. Its value is that of a `Schedule`. */
export interface ScheduleParameter extends ParameterBase, Limits {
  readonly type: 'schedule';
  readonly default: Schedule;
}

/**
 * The value is `first` until the step `from`. Then, and after `every` further steps, it rises `by` so much, up to
 * `last`.
 */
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

/** This parameter is a formula in variables of its own. */
export interface FormulaParameter extends ParameterBase {
  readonly type: 'formula';
  readonly default: string;
  readonly variables: readonly string[];
}

/**
 * An attribute is a value that a shape may carry. A number that `inherits` defaults to the parameter of its name, and a
 * force to 1 downward.
 */
export type Attribute =
  | (NumberParameter & { readonly default: number; readonly inherits?: boolean })
  | AxesParameter
  | (Described & { readonly type: 'force' });

/** Returns the force of a load that gives none. */
export function downward(dimensions: number): number[] {
  return [...Array(dimensions - 1).fill(0), -1];
}

/** Returns a description as it reads in so many dimensions. */
export function describedIn<Each extends Described>(dimensions: number, described: Each): Each {
  return dimensions === 3 ? { ...described, ...described.inSpace } : described;
}
