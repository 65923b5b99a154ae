import labelShader from '../../../shaders/ops/contour/label.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { onGrid, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import type { Isosurface } from './contour.ts';

/** The label of a cell outside the region. */
export const NO_LABEL = 0xffffffff;

/** Cells along x that one thread labels at the start. */
const ROW_RUN = 32;

/**
 * Connected components by union-find. Each cell's label becomes the lowest index in its body, and the first f32 of
 * `count` the number of bodies. Cells join across faces and, in 2D, across the saddles that `contour` joins.
 */
export function label(scope: Scope, { grid, snippet }: Isosurface, labels: DeviceBuffer, count: DeviceBuffer): Pass[] {
  const cells = product(grid.cells);
  const runs = (cells / grid.cells[0]) * Math.ceil(grid.cells[0] / ROW_RUN);
  const binding = (bind: Pass['bind']) =>
    combine(onGrid(grid), snippet, { shaders: [labelShader], constants: { ROW_RUN, NO_LABEL }, bind });
  return [
    { ...binding({ labels }), label: 'label', kernel: 'labelRun', over: runs, heavy: true },
    { ...binding({ parents: labels }), label: 'label', kernel: 'joinNeighbours', over: cells },
    { ...binding({ parents: labels }), label: 'label', kernel: 'pointAtRoot', over: cells },
    ...reduce(scope, { label: 'label', terms: binding({ labels }), over: cells, result: count }),
  ];
}
