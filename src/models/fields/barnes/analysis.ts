import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import analysisShader from '../../../../shaders/models/fields/barnes/analysis.wgsl';
import residualsShader from '../../../../shaders/models/fields/barnes/residuals.wgsl';
import type { Coefficient } from '../../../scene/coefficient.ts';
import { analysisGridOf } from './analysis-grid.ts';
import { type BoxKind, haloWidth } from './box-filter.ts';
import { exactSums } from './exact-sums.ts';
import { fastSums } from './fast-sums.ts';
import type { Projection } from './projection.ts';
import { analysisResult } from './result.ts';
import { binSamples, checkWeights, firstGuessOf, type Samples, subtractFirstGuess } from './samples.ts';

export type Method = BoxKind | 'exact';

export interface Settings {
  /** The width σ of the first analysis, and then of each correction. */
  readonly sigmas: readonly number[];
  readonly method: Method;
  /** The number of times that the box filter is applied along each axis. */
  readonly passes: number;
  readonly projection: Projection;
  /** The first guess, which the samples correct. The default is the middle of the range of their values. */
  readonly background?: Coefficient;
  /** Whether the field is rounded to a few times its rounding error. */
  readonly rounding: boolean;
}

export interface Analysis {
  readonly tasks: Task[];
  readonly field: Field;
  /** The sum of the Gaussian weights, in units of `MIN_COVERAGE`. */
  readonly coverage: Field;
  /** The number of samples that are within reach of the grid. */
  readonly sampleCount: number;
  /** Reads the root mean square of the residuals at the samples, after each stage. */
  residuals(): Promise<number[]>;
}

/** A node is masked if its Gaussian weights sum to less than this. */
export const MIN_COVERAGE = 1e-3;

/**
 * Plans Barnes's analysis with successive correction. The field F starts as the first guess, and the residual of sample
 * k is r_k = f_k - F(x_k). For each width σ in turn, a stage is
 *
 *     sum         P = Σ c_k r_k w_k and Q = Σ c_k w_k at every node, by fast-sums.ts or exact-sums.ts
 *     divide      F <- F + P / Q, except where Q is so small that the node is masked
 *     residuals   r_k <- f_k - F(x_k), with F interpolated linearly
 *
 * The GPU holds F and f_k less the first guess, so that f32 spends its digits on what varies.
 */
export function barnesAnalysis(scope: Scope, grid: Grid, samples: Samples, settings: Settings): Analysis {
  const { sigmas, method, passes, projection, background, rounding } = settings;
  checkWeights(samples);
  const isExact = method === 'exact';
  // The sums are taken on a grid with a halo round the box, so that samples outside the box count too.
  const analysisGrid = isExact
    ? analysisGridOf(grid, 'none', () => 1)
    : analysisGridOf(grid, projection, (spacing) => haloWidth(Math.max(...sigmas) / spacing, passes, method));
  const nodeCount = product(analysisGrid.cells);
  const sums = scope.buffer('sums', 8 * nodeCount);
  const analysed = scope.buffer('analysis', 8 * nodeCount);

  const firstGuess = firstGuessOf(samples, background);
  const binned = binSamples(scope, analysisGrid, subtractFirstGuess(samples, firstGuess), { keepsAll: isExact });
  const onNodes = onGrid({ ...grid, cells: analysisGrid.cells });
  const arrays = { sums, analysed, samples: binned.buffer };
  const kernels = kernelsOf(analysisShader, { label: 'divide', uses: [onNodes], bind: arrays });
  const residuals = snippetOf(residualsShader, { functions: ['term'], uses: [onNodes], bind: arrays });
  const summation = { grid, analysisGrid, binned, sums };
  const summer = isExact
    ? exactSums(scope, summation, samples.points, projection)
    : fastSums(scope, summation, passes, method);

  const residualSums = sigmas.map(() => scope.buffer('residuals', 16));
  const stages = sigmas.flatMap((sigma, stage) => {
    const divide = stage === 0 ? kernels.startAnalysis : kernels.addCorrection;
    return [
      ...summer.sum(sigma),
      divide(nodeCount, { bind: { coverageOfWeight: { factor: summer.massOf(sigma) / MIN_COVERAGE } } }),
      ...reduce(scope, { label: 'residuals', terms: residuals, over: binned.count, result: residualSums[stage] }),
    ];
  });
  const result = analysisResult(scope, { grid, analysisGrid, analysed, firstGuess, isExact, rounding });
  return {
    tasks: [kernels.resetResidual(binned.count, { label: 'inject' }), ...stages, result.pass],
    field: result.field,
    coverage: result.coverage,
    sampleCount: binned.count,
    residuals: () => Promise.all(residualSums.map(readRootMeanSquare)),
  };
}

async function readRootMeanSquare(residualSums: DeviceBuffer): Promise<number> {
  const [weightedSquares, totalWeight] = await residualSums.readFloats(2);
  return Math.sqrt(weightedSquares / (totalWeight || 1));
}
