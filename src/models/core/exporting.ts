import type { Field } from '../../../gpu/core/grid.ts';
import type { Curve, Mesh } from '../../geometry/types.ts';

/** A NURBS patch with a level set on it. Lists run over the control points, the first direction fastest. */
export interface Spline {
  degree: number;
  /** The knot vector of each direction. */
  knots: number[][];
  points: number[][];
  weights: number[];
  /** The level set's coefficients. It is positive in the material. */
  levels: number[];
}

/** The forms in which a run's result can be taken away, into a file or into another model. */
export interface Exporting {
  /** Gives the interface of a 2D run. */
  outline?(): Promise<Curve[]>;
  /** Gives the interface of a 3D run, or a 2D structure's plate, as a watertight mesh. */
  surface?(): Promise<Mesh>;
  /** For a run with several phases, this holds the number of each cell's phase, which an outline would lose. */
  readonly phases?: Field;
  /** Gives the design exactly, if it is a spline. */
  spline?(): Promise<Spline>;
  /** Solves the black-and-white part that an optimiser's design stands for, and gives its measures. */
  solvePart?(): Promise<Record<string, number>>;
}
