import { createField, product, readField } from '../../../../gpu/core/grid.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { roundInterval } from '../../../../gpu/ops/picture/picture.ts';
import regionShader from '../../../../shaders/models/fields/barnes/region.wgsl';
import { rounded } from '../../../messages/wording.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { observeLevels } from '../../shared/front.ts';
import { extremesOf, isolinesOf, roundRange, solvedAtOnce } from '../family.ts';
import { dotsOf, joined, scatterOf, warningsOf } from '../scatter.ts';
import { analysisOf } from './analysis.ts';
import { labelsOf } from './labels.ts';
import type { BarnesParams } from './model.ts';

export async function build(context: BuildContext<BarnesParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const axes = grid.cells.length;
  const cells = product(grid.cells);
  const shapes = drawn.withRole('region').filter(({ op }) => op !== 'subtract');
  const readings = joined(
    shapes.map((shape) => scatterOf(shape, axes, { value: 1, weight: 1 })),
    ['value', 'weight'],
  );
  const { tasks, field, coverage, count, residuals } = analysisOf(scope, grid, readings, {
    ...params,
    sigmas: Array.from({ length: 1 + params.corrections }, (_, stage) => params.sigma * params.narrowing ** stage),
    background: params.start === 'background' ? params.background : undefined,
    rounds: params.rounding,
  });
  await scope.run(tasks);

  const [low, high] = await extremesOf(scope.gpu, field);
  const levelSet = createField(scope, 'level set', grid);
  const mask = createField(scope, 'mask', grid);
  const covered = scope.buffer('covered nodes', 16);
  const cut = {
    level: params.level,
    side: params.side === 'above' ? 1 : -1,
    slope: (10 * (high - low || 1)) / Math.max(...grid.cells),
  };
  const terms = {
    shaders: [regionShader],
    bind: { cut, result: field.buffer, coverage: coverage.buffer, levelSet: levelSet.buffer, mask: mask.buffer },
  };
  await scope.run(reduce(scope, { label: 'cut', terms, over: cells, result: covered }));

  const range = roundRange([low, high]);
  const interval = params.interval || roundInterval((high - low || 1) / 16);
  const middle = rounded(interval * Math.round((low + high) / 2 / interval), 12);
  const offLevel: Warning = {
    message: `The field runs from ${rounded(low, 5)} to ${rounded(high, 5)}, so it has no contour at ${params.level}.`,
    fix: { label: `Use ${middle}`, params: { level: middle } },
  };
  const more = async () => ({
    samples: count,
    residual: (await residuals())[params.corrections],
    coverage: (100 * (await covered.readFloats(1))[0]) / cells,
  });
  const labels = async () => ({
    labels: labelsOf(grid, await readField(scope, field), await readField(scope, coverage), interval),
  });
  return {
    ...solvedAtOnce(context),
    ...observeLevels(scope, levelSet, more),
    lacks:
      count > 0
        ? undefined
        : `shapes: ${readings.value.length > 0 ? 'no sample is within reach of the box. Move the box to them' : 'there are no samples. Open a CSV file, or place points and give each a value'}.`,
    fields: { value: { ...field, range }, mask },
    sliders: { level: range },
    ...(axes === 2 && {
      layers: ({ line, lineWidth }) => [isolinesOf({ field, coverage, interval }, line, lineWidth)],
    }),
    marks: { samples: async () => ({ dots: dotsOf(readings.points, axes) }), ...(axes === 2 && { labels }) },
    warnings: async () => [
      ...warningsOf(drawn, ['samples', 'point'], 'Place samples with the point tool, and select one to delete it.'),
      ...(high > low && !(params.level >= low && params.level <= high) ? [offLevel] : []),
    ],
  };
}
