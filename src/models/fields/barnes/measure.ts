import { rounded } from '../../../messages/wording.ts';
import type { Measuring, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { ignoredInputWarnings } from '../scatter.ts';
import { isolineIntervalFor, type Range, roundRange } from '../view.ts';
import type { Analysis } from './analysis.ts';
import type { BarnesParams } from './params.ts';

interface Measured {
  readonly analysis: Analysis;
  readonly extremes: Range;
  readonly measureRegion: Measuring['measure'];
  coveredPercentage(): Promise<number>;
}

export function measuring(
  { params, drawn }: BuildContext<BarnesParams>,
  { analysis, extremes, measureRegion, coveredPercentage }: Measured,
): Measuring {
  return {
    measure: async () => ({
      ...(await measureRegion()),
      samples: analysis.sampleCount,
      residual: (await analysis.residuals())[params.corrections],
      coverage: await coveredPercentage(),
    }),
    warnings: async () => [
      ...ignoredInputWarnings(
        drawn,
        ['samples', 'point'],
        'Place samples with the point tool, and select one to delete it.',
      ),
      ...missingContourWarnings(params, extremes),
    ],
    sliders: { level: roundRange(extremes) },
  };
}

function missingContourWarnings(params: BarnesParams, [low, high]: Range): Warning[] {
  const hasContour = params.level >= low && params.level <= high;
  if (hasContour || !(high > low)) return [];
  const interval = params.interval || isolineIntervalFor([low, high]);
  const middle = rounded(interval * Math.round((low + high) / 2 / interval), 12);
  return [
    {
      message: `The field runs from ${rounded(low, 5)} to ${rounded(high, 5)}, so it has no contour at ${params.level}.`,
      fix: { label: `Use ${middle}`, params: { level: middle } },
    },
  ];
}
