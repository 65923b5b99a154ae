import { type KernelsOf, kernelsOf } from '../../../../gpu/core/bind.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import updateShader from '../../../../shaders/models/structures/isogeometric-topopt/update.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { symmetriseSensitivities } from '../design/symmetry.ts';
import { createSensitivities } from '../optimisation/sensitivity.ts';
import type { SplineLevelSet } from './level-set.ts';
import type { IsogeometricParams } from './params.ts';
import type { SplineSolution } from './solution.ts';

/** The target volume fraction is at most this far below the present one. */
const MAX_VOLUME_STEP = 0.02;
/** The search for the multiplier starts afresh each time, so it may have far to go. */
const MAX_TRIALS = 20;

/** Makes a function that finds the sensitivities of the solved design, and updates it by the optimality criteria. */
export async function optimalityCriteriaOf(
  { scope, params }: BuildContext<IsogeometricParams>,
  solution: SplineSolution,
  levelSet: SplineLevelSet,
): Promise<(design: { volumeFraction: number; compliance: number }) => Promise<void>> {
  const { problem, patch, spans } = solution;
  const gaussPointCount = spans.count * (params.degree + 1) ** 2;
  const sensitivities = createSensitivities(scope, patch.controlCount);
  const targetVolume = scope.buffer('target volume', 16);
  const multiplierGuess = scope.buffer('first guess of the multiplier', 16);
  const lagrangeMultiplier = createThreshold(scope, 0.5);
  const bind = {
    settings: {
      minCoefficient: levelSet.range.min,
      maxCoefficient: levelSet.range.max,
      gamma: params.spread * spans.size,
    },
    integrands: createSensitivities(scope, gaussPointCount),
    sensitivities,
    multiplierGuess,
    lagrangeMultiplier,
  };
  const kernelsFor = (loadCase: number): KernelsOf<typeof updateShader, 'operand' | 'tileDisplacements'> =>
    kernelsOf(updateShader, {
      label: 'update',
      uses: [solution.snippet, levelSet.snippet],
      constants: { IS_FIRST_CASE: loadCase === 0 },
      bind: { ...bind, displacements: solution.controlDisplacements[loadCase] },
    });
  const kernels = kernelsFor(0);
  const program = await scope.compile([
    ...problem.cases.map((_, loadCase) => kernelsFor(loadCase).addIntegrand(gaussPointCount)),
    kernels.integrateSensitivity(patch.controlCount, { heavy: true }),
    ...symmetriseSensitivities({ grid: solution.controlGrid, buffer: sensitivities }, params.symmetry),
    ...searchThreshold(scope, {
      threshold: lagrangeMultiplier,
      volume: targetVolume,
      trial: [kernels.findTrial(patch.controlCount), levelSet.evaluateAtCorners],
      terms: levelSet.snippet,
      over: spans.count,
      maxTrials: MAX_TRIALS,
    }),
    kernels.acceptTrial(patch.controlCount),
  ]);
  return ({ volumeFraction, compliance }) => {
    const targetFraction = Math.max(params.volumeFraction, volumeFraction - MAX_VOLUME_STEP);
    targetVolume.write(Float32Array.of(spans.domainVolume * targetFraction));
    multiplierGuess.write(Float32Array.of(compliance / spans.domainVolume));
    setThreshold(lagrangeMultiplier, 0.5);
    return program.queue();
  };
}
