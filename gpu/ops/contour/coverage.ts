import coverageShader from '../../../shaders/ops/contour/coverage.wgsl';
import { type Field, onGrid } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Panels } from './panels.ts';

/**
 * Fills a 2D field with the region that closed panels bound, seen through a tent filter one cell in radius. The field
 * sums to the region's exact area within the box, and across a flat front it is the spline step of the distance.
 * With `sharp` it is the plain share of each cell's area.
 */
export function coverage(
  scope: Scope,
  { buffer, list, frame }: Panels,
  { grid, buffer: fractions }: Field,
  sharp = false,
): Pass[] {
  const [columns, rows] = grid.cells;
  const steps = scope.scratch(0, 4 * columns * (rows + 3));
  const toCells = {
    scale: frame.spacing.map((spacing, axis) => spacing / grid.spacing[axis]),
    offset: frame.origin.map((origin, axis) => (origin - grid.min[axis]) / grid.spacing[axis] - 0.5),
  };
  const pass = (kernel: string, over: Pass['over'], bind: Pass['bind']): Pass => ({
    ...combine(onGrid(grid), { shaders: [coverageShader], constants: { SHARP: sharp }, bind }),
    label: 'coverage',
    kernel,
    over,
  });
  return [
    pass('clearStep', columns * (rows + 3), { steps }),
    pass('addPanel', list, { panels: buffer, toCells, sharedSteps: steps }),
    { ...pass('sumColumn', columns, { steps, fractions }), heavy: true },
  ];
}
