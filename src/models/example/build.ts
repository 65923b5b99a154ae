import { kernelsOf } from '../../../gpu/core/bind.ts';
import { createField, onGrid, product } from '../../../gpu/core/grid.ts';
import { valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { isosurfaceOfFractions } from '../../../gpu/ops/contour/contour.ts';
import dilateShader from '../../../shaders/models/example/dilate.wgsl';
import { gridOf } from '../../scene/scene.ts';
import type { BuildContext, Run } from '../core/run.ts';
import { perCell } from '../core/state/variables.ts';
import { paintFractions } from '../shared/paint.ts';
import { regionExports, regionMeasurer } from '../shared/region.ts';

export type DilationParams = { dt: number };

/** Dilation. In each step, a cell's volume fraction becomes the largest among itself and its neighbours. */
export async function build({ scope, domain, state, drawing, progress }: BuildContext<DilationParams>): Promise<Run> {
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const { phase } = state.declare({ phase: perCell(grid, { bound: 1 }) });
  const paintedVolume = await paintFractions(scope.gpu, phase, await drawing.ink('region'), { isBinary: true });

  const dilated = createField(scope, 'dilated phase', grid);
  const kernels = kernelsOf(dilateShader, {
    label: 'dilate',
    uses: [onGrid(grid)],
    bind: { phase: phase.buffer, dilated: dilated.buffer, progress },
  });
  const step = [kernels.dilateCell(cellCount), kernels.commitCell(cellCount)];

  const boundary = isosurfaceOfFractions(phase);
  return {
    stepping: { step, empty: paintedVolume === 0 },
    measuring: { measure: regionMeasurer(scope, boundary, { terms: valuesOf(phase.buffer) }) },
    viewing: { region: phase, fields: { phase } },
    exporting: regionExports(scope, boundary),
  };
}
