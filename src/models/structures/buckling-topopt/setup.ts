import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { type StaticSolver, staticSolverOf } from '../analysis/static-solver.ts';
import { paddedLength } from '../analysis/warm-starts.ts';
import { type Buckling, bucklingOf } from '../buckling/modes.ts';
import { type BucklingResponse, bucklingResponseOf } from '../buckling/response.ts';
import { paintDensities } from '../design/densities.ts';
import { Formulation } from '../optimisation/formulation.ts';
import { type Mma, type MmaSettings, mmaOf } from '../optimisation/mma.ts';
import { problemOf } from '../problem/problem.ts';
import { type ModeView, modeViewOf } from '../view/mode-view.ts';
import { type MaterialInterpolation, materialInterpolationOf } from './material.ts';
import { type BucklingTopoptParams, PROBLEMS } from './params.ts';
import { declareStage, type Stage } from './stage.ts';

const MMA_SETTINGS: MmaSettings = {
  range: { min: 0, max: 1 },
  asymptoteDistance: { min: 1e-5, max: 10 },
  maxMultiplier: 1e6,
  moveLimit: 0.1,
  maxApproach: 0.9,
  convexity: 0,
};

/** The operators and the state that the algorithm of build.ts works with. */
export interface Setup {
  readonly stage: Stage;
  /** These are the design variables x. */
  readonly design: DeviceBuffer;
  readonly material: MaterialInterpolation;
  readonly statics: StaticSolver;
  readonly buckling: Buckling;
  /** Only a problem with a buckling objective or constraint has this. */
  readonly eigenvalue?: BucklingResponse;
  readonly formulation: Formulation;
  readonly mma: Mma;
  readonly modeView: ModeView;
  /** These are the buffers other than the design that an iteration changes. */
  readonly warmStarts: readonly DeviceBuffer[];
}

export async function setupOf(context: BuildContext<BucklingTopoptParams>): Promise<Setup> {
  const { scope, state, params } = context;
  const stage = declareStage(context);
  const problem = await problemOf(context);
  const count = problem.layout.elementCount;
  const { design } = state.declare({ design: floatBuffer(paddedLength(count), { bound: 1 }) });
  const startingFraction = PROBLEMS[params.problem].objective === 'volume' ? 1 : params.volumeFraction;
  await state.initialise(() => paintDensities(context, problem, design, startingFraction));

  const statics = await staticSolverOf(context, problem);
  const { analysis } = statics;
  const buckling = await bucklingOf(context, analysis, {
    ...stage.modePersistence,
    stressFactors: analysis.stressFactors,
    params,
  });
  const eigenvalue = stage.needsModes
    ? await bucklingResponseOf(context, analysis, buckling, params.bucklingModes)
    : undefined;
  const formulation = new Formulation(scope, analysis, { buckling: eigenvalue?.partials });
  const material = await materialInterpolationOf(context, analysis, formulation, design);
  const variables = { count, variables: design, sensitivities: material.sensitivities, restoreIf: stage.continues };
  const mma = await mmaOf(context, variables, MMA_SETTINGS);
  const modeView = await modeViewOf(context, analysis, buckling, { showsMode: params.shownMode > 0 });
  const warmStarts = [
    ...analysis.displacements,
    ...buckling.warmStarts,
    ...(eigenvalue?.warmStarts ?? []),
    mma.asymptotes,
  ];
  return { stage, design, material, statics, buckling, eigenvalue, formulation, mma, modeView, warmStarts };
}
