import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import levelSetShader from '../../../../shaders/models/structures/isogeometric-topopt/level-set.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { elementBoundsOf } from '../problem/element-bounds.ts';
import type { IsogeometricParams } from './params.ts';
import type { SplineSolution } from './solution.ts';
import { type SplineDesign, startDesign } from './start.ts';

const TRIAL_VALUE = structOf(levelSetShader, 'TrialValue');

/** The design, as a level set in the patch's basis. */
export interface SplineLevelSet extends SplineDesign {
  /** Its `term` sums to the volume of the trial coefficients, once `evaluateAtCorners` has run. */
  readonly snippet: SnippetOf<typeof levelSetShader>;
  readonly evaluateAtCorners: Pass;
  /** These passes find the modulus of each knot span. */
  readonly setModuli: Pass[];
  /** These passes then find the volume, the indicator and the volume fractions of the tiles. */
  readonly findFractions: Pass[];
  /** This is the level set on the tiles' corners, scaled to run from 0 to 1. */
  readonly indicator: Field;
}

export async function splineLevelSetOf(
  context: BuildContext<IsogeometricParams>,
  solution: SplineSolution,
): Promise<SplineLevelSet> {
  const { scope } = context;
  const { problem, patch, spans } = solution;
  const { layout } = problem;
  const design = await startDesign(context, solution);
  const cornerCount = product(patch.bases.map((basis) => basis.spans + 1));
  const trials = scope.buffer('trial coefficients', TRIAL_VALUE.bytes * patch.controlCount);
  const indicator = createField(scope, 'indicator', layout.nodes);
  const label = 'level set';
  const snippet = snippetOf(levelSetShader, {
    uses: [spans.snippet],
    bind: {
      coefficients: design.coefficients,
      trials,
      controlValues: trials,
      cornerValues: scope.buffer('level set at the corners', TRIAL_VALUE.bytes * cornerCount),
      writableModuli: solution.spanModuli,
      tileBounds: elementBoundsOf(scope, problem),
      indicator: indicator.buffer,
      fractions: solution.fractions,
      stressFactors: solution.stressFactors,
    },
  });
  const kernels = kernelsOf(levelSetShader, { label, uses: [snippet] });
  const evaluateAtCorners = kernels.evaluateAtCorner(cornerCount);
  return {
    ...design,
    snippet,
    evaluateAtCorners,
    indicator,
    setModuli: [kernels.resetTrial(patch.controlCount), evaluateAtCorners, kernels.setSpanModulus(spans.count)],
    findFractions: [
      ...reduce(scope, { label, terms: snippet, over: spans.count, result: solution.spanVolume }),
      kernels.findIndicator(layout.nodeCount),
      kernels.findTileFraction(layout.elementCount),
    ],
  };
}
