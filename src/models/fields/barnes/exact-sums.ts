import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { centreOf, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import exactSumsShader from '../../../../shaders/models/fields/barnes/exact-sums.wgsl';
import { pointAt } from '../scatter.ts';
import { onUnitSphere, type Projection } from './projection.ts';
import type { Summation, Summer } from './summation.ts';

/** One submit takes about this many pairs of a node and a sample. */
const PAIRS_PER_SUBMIT = 2 ** 24;
const MIN_BATCH = 256;
const BATCH = structOf(exactSumsShader, 'Batch');

/**
 * The sums as Barnes (1964) defines them, over every sample at every node, a batch of nodes at a time. With any
 * projection the distances are those of great circles, and no map is used.
 */
export function exactSums(scope: Scope, summation: Summation, points: Float64Array, projection: Projection): Summer {
  const { grid, analysisGrid, binned, sums } = summation;
  const isOnSphere = projection !== 'none';
  const gridWithHalo = {
    ...grid,
    cells: analysisGrid.cells,
    min: grid.min.map((low, axis) => low - analysisGrid.halo[axis] * grid.spacing[axis]),
  };
  const positionOf = (point: ArrayLike<number>): number[] =>
    isOnSphere ? onUnitSphere(point[0], point[1]) : grid.min.map((low, axis) => point[axis] - low);
  const samplePositionOf = (slot: number): number[] =>
    positionOf(pointAt(points, grid.cells.length, binned.order[slot]));

  const nodeCount = product(analysisGrid.cells);
  const batchSize = Math.min(nodeCount, Math.max(MIN_BATCH, Math.floor(PAIRS_PER_SUBMIT / (binned.count || 1))));
  const batch = scope.buffer('exact sum', 16);
  const kernels = kernelsOf(exactSumsShader, {
    label: 'exact sum',
    heavy: true,
    constants: { ON_SPHERE: isOnSphere },
    bind: {
      batch,
      sums,
      samples: binned.buffer,
      nodePositions: uploadPositions(scope, nodeCount, (node) => positionOf(centreOf(gridWithHalo, node))),
      samplePositions: uploadPositions(scope, binned.count, samplePositionOf),
    },
  });

  const sumInBatches = async (sigma: number): Promise<void> => {
    const width = isOnSphere ? (sigma * Math.PI) / 180 : sigma;
    const program = await scope.compile([kernels.sumAtNode(batchSize)]);
    for (let firstNode = 0; firstNode < nodeCount; firstNode += batchSize) {
      batch.write(BATCH.pack({ firstNode, sampleCount: binned.count, exponentFactor: 1 / (2 * width ** 2) }));
      await program.run();
    }
  };
  return { sum: (sigma) => [{ label: 'exact sum', host: () => sumInBatches(sigma) }], massOf: () => 1 };
}

function uploadPositions(scope: Scope, count: number, positionOf: (index: number) => number[]): DeviceBuffer {
  const positions = new Float32Array(4 * Math.max(1, count));
  for (let index = 0; index < count; index++) positions.set(positionOf(index), 4 * index);
  return scope.buffer('positions', positions);
}
