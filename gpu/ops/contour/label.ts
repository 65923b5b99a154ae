import labelShader from '../../../shaders/ops/contour/label.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { onGrid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import type { Isosurface } from './contour.ts';

/** The label of a cell outside the region. */
export const NO_LABEL = 0xffffffff;

/** At the start, one thread labels this many cells along x. */
const ROW_RUN = 32;

/**
 * Labels connected components by union-find. Each cell's label becomes the lowest index in its body, and the first f32 of
 * `count` the number of bodies. Cells join across faces and, in 2D, across the saddles that `contour` joins.
 */
export function label(scope: Scope, { grid, snippet }: Isosurface, labels: DeviceBuffer, count: DeviceBuffer): Pass[] {
  const cells = product(grid.cells);
  const runs = (cells / grid.cells[0]) * Math.ceil(grid.cells[0] / ROW_RUN);
  const inputs = {
    uses: [onGrid(grid), snippet],
    constants: { ROW_RUN, NO_LABEL },
    bind: { labels, parents: labels },
  } as const;
  const kernels = kernelsOf(labelShader, { label: 'label', ...inputs });
  const roots = snippetOf(labelShader, { functions: ['term'], ...inputs });
  return [
    kernels.labelRun(runs, { heavy: true }),
    kernels.joinNeighbours(cells),
    kernels.pointAtRoot(cells),
    ...reduce(scope, { label: 'label', terms: roots, over: cells, result: count }),
  ];
}
