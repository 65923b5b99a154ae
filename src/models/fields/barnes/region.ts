import { snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import regionShader from '../../../../shaders/models/fields/barnes/region.wgsl';
import type { BuildContext } from '../../core/run.ts';
import type { Range } from '../view.ts';
import type { Analysis } from './analysis.ts';
import type { BarnesParams } from './params.ts';

export interface ThresholdedRegion {
  /** This is negative on the chosen side of the contour, where the field has a value. */
  readonly levelSet: Field;
  /** This is 1 where the field has a value, and 0 elsewhere. */
  readonly mask: Field;
  /** Reads the percentage of the nodes at which the field has a value. */
  coveredPercentage(): Promise<number>;
}

export async function thresholdRegion(
  { scope, params }: BuildContext<BarnesParams>,
  { field, coverage }: Analysis,
  [low, high]: Range,
): Promise<ThresholdedRegion> {
  const { grid } = field;
  const nodeCount = product(grid.cells);
  const levelSet = createField(scope, 'level set', grid);
  const mask = createField(scope, 'mask', grid);
  const coveredCount = scope.buffer('covered nodes', 16);
  const terms = snippetOf(regionShader, {
    bind: {
      field: field.buffer,
      coverage: coverage.buffer,
      levelSet: levelSet.buffer,
      mask: mask.buffer,
      contour: {
        threshold: params.level,
        side: params.side === 'above' ? 1 : -1,
        typicalGradient: (10 * (high - low || 1)) / Math.max(...grid.cells),
      },
    },
  });
  await scope.run(reduce(scope, { label: 'threshold', terms, over: nodeCount, result: coveredCount }));
  return { levelSet, mask, coveredPercentage: async () => (100 * (await coveredCount.readFloats(1))[0]) / nodeCount };
}
