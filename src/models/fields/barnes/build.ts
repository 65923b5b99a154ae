import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { observeLevelSet } from '../../shared/front.ts';
import { solvedAtOnce } from '../family.ts';
import { joinScatters, scatterOf } from '../scatter.ts';
import { extremesOf } from '../view.ts';
import { barnesAnalysis } from './analysis.ts';
import { measuring } from './measure.ts';
import type { BarnesParams } from './params.ts';
import { thresholdRegion } from './region.ts';
import type { Samples } from './samples.ts';
import { viewing } from './view.ts';

/**
 * Barnes interpolation (Barnes, 1964), in the fast form of Zürcher (2022). The samples have the places x_k, the values
 * f_k and the weights c_k, and the field is their mean under a Gaussian of width σ:
 *
 *     F(x) = Σ c_k f_k w_k / Σ c_k w_k,    w_k = exp(-|x - x_k|² / 2σ²).
 *
 * The steps that compute F are in analysis.ts. The region is then one side of a contour of F.
 */
export async function build(context: BuildContext<BarnesParams>): Promise<Run> {
  const { scope, domain, params } = context;
  const samples = drawnSamples(context);
  const analysis = barnesAnalysis(scope, gridOf(domain), samples, {
    sigmas: Array.from({ length: 1 + params.corrections }, (_, stage) => params.sigma * params.narrowing ** stage),
    method: params.method,
    passes: params.passes,
    projection: params.projection,
    background: params.start === 'background' ? params.background : undefined,
    rounding: params.rounding,
  });
  await scope.run(analysis.tasks);

  const extremes = await extremesOf(scope.gpu, analysis.field);
  const { levelSet, mask, coveredPercentage } = await thresholdRegion(context, analysis, extremes);
  const { region, measure, exporting } = observeLevelSet(scope, levelSet);
  return {
    stepping: solvedAtOnce(context, missingSamples(samples, analysis.sampleCount)),
    measuring: measuring(context, { analysis, extremes, coveredPercentage, measureRegion: measure }),
    viewing: viewing(context, { analysis, extremes, samples, region, mask }),
    exporting,
  };
}

function drawnSamples({ domain, drawn }: BuildContext<BarnesParams>): Samples {
  const shapes = drawn.withRole('region').filter(({ op }) => op !== 'subtract');
  const parts = shapes.map((shape) => scatterOf(shape, domain.min.length, { value: 1, weight: 1 }));
  return joinScatters(parts, ['value', 'weight']);
}

function missingSamples(samples: Samples, usedCount: number): string | undefined {
  if (usedCount > 0) return undefined;
  return samples.value.length > 0
    ? 'shapes: no sample is within reach of the box. Move the box to them.'
    : 'shapes: there are no samples. Open a CSV file, or place points and give each a value.';
}
