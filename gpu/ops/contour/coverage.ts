import coverageShader from '../../../shaders/ops/contour/coverage.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type Field, onGrid } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Panels } from './panels.ts';

/**
 * Fills a 2D field with the region that closed panels bound, seen through a tent filter one cell in radius. The field
 * sums to the region's exact area within the box, and across a flat front it is the spline step of the distance.
 * With `isSharp` it is the plain fraction of each cell's area.
 */
export function coverage(
  scope: Scope,
  { buffer, list, frame }: Panels,
  { grid, buffer: fractions }: Field,
  { isSharp = false } = {},
): Pass[] {
  const [columns, rows] = grid.cells;
  const steps = scope.scratch(0, 4 * columns * (rows + 3));
  const toCells = {
    scale: frame.spacing.map((spacing, axis) => spacing / grid.spacing[axis]),
    offset: frame.origin.map((origin, axis) => (origin - grid.min[axis]) / grid.spacing[axis] - 0.5),
  };
  const kernels = kernelsOf(coverageShader, {
    label: 'coverage',
    uses: [onGrid(grid)],
    constants: { SHARP: isSharp },
    bind: { toCells, panels: buffer, steps, atomicSteps: steps, fractions },
  });
  return [kernels.clearStep(columns * (rows + 3)), kernels.addPanel(list), kernels.sumColumn(columns, { heavy: true })];
}
