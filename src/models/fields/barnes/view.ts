import { type Field, readField } from '../../../../gpu/core/grid.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Marks, Viewing } from '../../core/viewing.ts';
import { dotsOf } from '../scatter.ts';
import { isolineIntervalFor, isolinesOf, type Range, roundRange } from '../view.ts';
import type { Analysis } from './analysis.ts';
import { isolineLabels } from './labels.ts';
import type { BarnesParams } from './params.ts';
import type { Samples } from './samples.ts';

interface Shown {
  readonly analysis: Analysis;
  readonly extremes: Range;
  readonly samples: Samples;
  readonly region: Field;
  readonly mask: Field;
}

/** Shows the field and the samples, and in 2D the isolines with their labels. */
export function viewing({ scope, params }: BuildContext<BarnesParams>, shown: Shown): Viewing {
  const { analysis, extremes, region, mask } = shown;
  const { field, coverage } = analysis;
  const dimensions = field.grid.cells.length;
  const fields = { value: { ...field, range: roundRange(extremes) }, mask };
  const samples = async (): Promise<Marks> => ({ dots: dotsOf(shown.samples.points, dimensions) });
  if (dimensions === 3) return { region, fields, marks: { samples } };

  const interval = params.interval || isolineIntervalFor(extremes);
  const labels = async (): Promise<Marks> => ({
    labels: isolineLabels({
      grid: field.grid,
      values: await readField(scope, field),
      coverage: await readField(scope, coverage),
      interval,
    }),
  });
  return {
    region,
    fields,
    layers: (style) => [isolinesOf({ field, coverage, interval }, style)],
    marks: { samples, labels },
  };
}
