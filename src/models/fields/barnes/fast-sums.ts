import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { linesAlong, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import boxFilterShader from '../../../../shaders/models/fields/barnes/box-filter.wgsl';
import injectShader from '../../../../shaders/models/fields/barnes/inject.wgsl';
import type { AnalysisGrid } from './analysis-grid.ts';
import { type BoxFilter, type BoxKind, boxFilterFor } from './box-filter.ts';
import type { Summation, Summer } from './summation.ts';

const IDENTITY_FILTER: BoxFilter = { halfWidth: 0, tail: 0 };

/**
 * The sums of Zürcher (2022), whose cost does not depend on σ:
 *
 *     inject    spread c_k r_k into P and c_k into Q, over the corners of each sample's cell, with linear weights
 *     filter    apply a box filter to both, `passes` times along each axis, which approximates the Gaussian
 */
export function fastSums(scope: Scope, summation: Summation, passes: number, kind: BoxKind): Summer {
  const { grid, analysisGrid, binned, sums } = summation;
  const { cells, spacing } = analysisGrid;
  const kernels = kernelsOf(injectShader, {
    label: 'inject',
    uses: [onGrid({ ...grid, cells })],
    bind: { sums, samples: binned.buffer, cellStarts: binned.cellStarts },
  });
  const injectCorners = Array.from({ length: 2 ** cells.length }, (_, corner) =>
    kernels.injectCorner(binned.occupiedCellCount, { bind: { injection: { corner } } }),
  );
  return {
    sum: (sigma) => [
      kernels.clearSums(product(cells)),
      ...injectCorners,
      ...chain(scope, sums, gaussianFilter(analysisGrid, sigma, passes, kind), sums),
    ],
    // The filters have unit mass, but the Gaussian w has a peak of 1.
    massOf: (sigma) => product(spacing.map((side) => (Math.sqrt(2 * Math.PI) * sigma) / side)),
  };
}

function gaussianFilter({ cells, spacing }: AnalysisGrid, sigma: number, passes: number, kind: BoxKind): Stage[] {
  const stages = spacing.flatMap((side, axis) =>
    Array<Stage>(passes).fill(filterStage(cells, axis, boxFilterFor(sigma / side, passes, kind))),
  );
  // A chain cannot end in the buffer where it starts unless it has two stages.
  if (stages.length === 1) stages.push(filterStage(cells, 0, IDENTITY_FILTER));
  return stages;
}

function filterStage(cells: readonly number[], axis: number, { halfWidth, tail }: BoxFilter): Stage {
  const { length, stride, count } = linesAlong(cells, axis);
  const blocksPerLine = Math.ceil(length / (2 * halfWidth + 1));
  const kernels = kernelsOf(boxFilterShader, {
    label: 'filter',
    heavy: halfWidth > 3,
    bind: { box: { length, stride, blocksPerLine, halfWidth, tail } },
    deferred: ['source', 'destination'],
  });
  return { ...kernels.filterBlock(count * blocksPerLine), bytes: 8 * product(cells) };
}
