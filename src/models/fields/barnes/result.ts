import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, type Grid, inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import resultShader from '../../../../shaders/models/fields/barnes/result.wgsl';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { AnalysisGrid } from './analysis-grid.ts';
import type { FirstGuess } from './samples.ts';

interface Analysed {
  /** The grid of the result. */
  readonly grid: Grid;
  readonly analysisGrid: AnalysisGrid;
  /** This holds an `Analysed` of shaders/models/fields/barnes/analysis.wgsl for each node of the analysis grid. */
  readonly analysed: DeviceBuffer;
  readonly firstGuess: FirstGuess;
  readonly isExact: boolean;
  readonly rounding: boolean;
}

/** Plans the last pass, which brings the analysis to the grid of the result and adds the first guess back. */
export function analysisResult(
  scope: Scope,
  { grid, analysisGrid, analysed, firstGuess, isExact, rounding }: Analysed,
): { pass: Pass; field: Field; coverage: Field } {
  const { cells, halo, mapPositions } = analysisGrid;
  const field = createField(scope, 'field', grid);
  const coverage = createField(scope, 'coverage', grid);
  const kernels = kernelsOf(resultShader, {
    label: 'divide',
    uses: [onGrid({ ...grid, cells }), placesOn(grid), coefficient(scope, 'background', firstGuess.background ?? 0)],
    constants: { IS_PROJECTED: mapPositions !== undefined, IS_EXACT: isExact },
    bind: {
      analysed,
      field: field.buffer,
      coverage: coverage.buffer,
      mapPositions: scope.buffer('positions in the map', mapPositions ?? 16),
      output: {
        cells: inSpace(grid.cells, 1),
        halo: inSpace(halo, 0),
        offset: firstGuess.offset,
        roundingStep: rounding ? roundingStepFor(firstGuess.valueRange) : 0,
      },
    },
  });
  return { pass: kernels.writeResult(product(grid.cells)), field, coverage };
}

/** Gives a power of two that is a few times the rounding error of the values, so that a plateau is truly flat. */
function roundingStepFor([low, high]: readonly number[]): number {
  const noise = Math.max(2 ** -21 * Math.max(-low, high), 4e-6 * (high - low), 1e-30);
  return 2 ** Math.ceil(Math.log2(noise));
}
