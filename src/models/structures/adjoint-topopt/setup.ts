import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { BuildContext } from '../../core/run.ts';
import { type StaticSolver, staticSolverOf } from '../analysis/static-solver.ts';
import { type Buckling, bucklingOf } from '../buckling/modes.ts';
import { type BucklingResponse, bucklingResponseOf } from '../buckling/response.ts';
import { LevelSetDesign, type Padding } from '../design/level-set-design.ts';
import { hasSeedHoles } from '../design/seeding.ts';
import { Formulation } from '../optimisation/formulation.ts';
import { type Mma, type MmaSettings, mmaOf } from '../optimisation/mma.ts';
import { problemOf } from '../problem/problem.ts';
import { type ModeView, modeViewOf } from '../view/mode-view.ts';
import { type PNormResponse, pNormResponseOf, type Stresses, stressMeasurer } from './p-norm.ts';
import type { AdjointParams } from './params.ts';
import { type SplineDrivenShape, splineDrivenShapeOf } from './spline-velocity.ts';

/** The design overhangs its domain a little, or it would have no boundary there to move. */
export const PADDING: Padding = { margin: [3, 3], overhang: 0.4 };

const MMA_SETTINGS: MmaSettings = {
  asymptoteDistance: { min: 0.1, max: 2 },
  maxMultiplier: 10,
  moveLimit: 0.2,
  maxApproach: 0.5,
  convexity: 1e-3,
};

/** The operators and the state that the algorithm of build.ts works with. Those of an unused constraint are missing. */
export interface Setup {
  readonly design: LevelSetDesign;
  readonly shape: SplineDrivenShape;
  readonly statics: StaticSolver;
  /** These are the stresses that `measureStresses` last found. */
  readonly stresses: { latest: Stresses };
  measureStresses(): Promise<Stresses>;
  readonly pNorm?: PNormResponse;
  readonly buckling?: Buckling;
  readonly eigenvalue?: BucklingResponse;
  readonly modeView?: ModeView;
  readonly formulation: Formulation;
  readonly mma: Mma;
  /** These are the buffers other than the level set that an iteration changes. */
  readonly warmStarts: readonly DeviceBuffer[];
}

export async function setupOf(context: BuildContext<AdjointParams>): Promise<Setup> {
  const { scope, state, params, drawing } = context;
  const problem = await problemOf(context);
  const design = await LevelSetDesign.create(context, problem, PADDING);
  await state.initialise(async () =>
    design.paint(drawing, { previous: await design.readCarried(), hasSeedHoles: hasSeedHoles(context) }),
  );

  const statics = await staticSolverOf(context, problem);
  const { analysis } = statics;
  const relaxation = scope.buffer('stress relaxation', analysis.fractions.bytes);
  const [measureStresses, pNorm, buckling] = await Promise.all([
    stressMeasurer(scope, analysis, relaxation, params),
    params.limits === 'buckling' ? undefined : pNormResponseOf(context, analysis, relaxation),
    params.limits === 'stress'
      ? undefined
      : bucklingOf(context, analysis, { stressFactors: analysis.fractions, params }),
  ]);
  const eigenvalue = buckling && (await bucklingResponseOf(context, analysis, buckling, params.bucklingModes));
  const modeView = buckling && (await modeViewOf(context, analysis, buckling, { showsMode: params.shownMode > 0 }));
  const formulation = new Formulation(scope, analysis, { stress: pNorm?.partials, buckling: eigenvalue?.partials });
  const shape = await splineDrivenShapeOf(context, { analysis, design, formulation, relaxation });
  const variables = { count: shape.count, variables: shape.coefficients, sensitivities: shape.sensitivities };
  const mma = await mmaOf(context, variables, MMA_SETTINGS);
  const ofResponses = [pNorm, buckling, eigenvalue].flatMap((part) => part?.warmStarts ?? []);
  return {
    design,
    shape,
    statics,
    stresses: { latest: { peak: 0, norm: 0 } },
    measureStresses,
    pNorm,
    buckling,
    eigenvalue,
    modeView,
    formulation,
    mma,
    warmStarts: [...analysis.displacements, ...ofResponses, mma.asymptotes],
  };
}
