import type { Field } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import type { Isosurface } from '../../../../gpu/ops/contour/contour.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import type { PoissonProblem } from '../../../../gpu/ops/solve/poisson/poisson.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import type { DirichletSet } from '../dirichlet.ts';
import type { Medium } from './medium.ts';

/** The code of the fault that is raised when the coefficient g stops being positive. */
export const NOT_POSITIVE = 1;

/** The parts of the flow that are the same under both methods. */
export interface FlowSetup {
  readonly clock: Clock;
  readonly source: DirichletSet;
  readonly medium: Medium;
  /** The unknown of the linear solve. Each solve starts from the one before. */
  readonly pressure: Field;
  /** Whether the pressure is 0 on the sides of the box. If not, they are walls. */
  readonly isOpen: boolean;
  /** The shapes to add to the wet set, or erase from it. It is absent after an edit of only the medium or parameters. */
  readonly ink?: Ink;
}

/** One of the two numerical methods, planned for a `FlowSetup`. */
export interface Method {
  readonly step: Task[];
  readonly problem: PoissonProblem;
  readonly solver: Solver;
  /** The fraction of each node's capacity that is filled. */
  readonly fill: Field;
  /** The boundary of the wet set. */
  readonly boundary: Isosurface;
}
