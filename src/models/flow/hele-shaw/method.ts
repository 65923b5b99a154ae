import type { Field } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import type { Isosurface } from '../../../../gpu/ops/contour/contour.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import type { PoissonProblem } from '../../../../gpu/ops/solve/poisson.ts';
import type { Coefficient } from '../../../scene/coefficient.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import type { Saved } from '../../../scene/state.ts';
import type { BuildContext } from '../../core/run.ts';
import type { FixedSet } from '../family.ts';
import type { Medium } from './medium.ts';

export type HeleShawParams = {
  dt: number;
  method: 'bbr' | 'level-set';
  coefficient: Coefficient;
  decay: number;
  solverLimit: number;
};

/** The code of the fault for a coefficient that stops being positive. */
export const NOT_POSITIVE = 1;

/** What the two methods are built from. */
export interface Setting extends BuildContext<HeleShawParams> {
  readonly clock: Clock;
  readonly source: FixedSet;
  readonly medium: Medium;
  /** The solver's pressure. */
  readonly solution: Field;
  readonly open: boolean;
  /** What is painted on the wet set now, unless nothing is. */
  readonly ink?: Ink;
}

/** What they give. */
export interface Method {
  readonly step: Task[];
  readonly problem: PoissonProblem;
  readonly solver: Solver;
  readonly fill: Field;
  readonly front: Isosurface;
  save(): Promise<Saved>;
}
