import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import biasShader from '../../../../shaders/models/capillarity/wetting/bias.wgsl';
import { scoreOfPressure, type WettingKernel } from './kernel.ts';
import type { Solid } from './solid.ts';

/** The part of the score that comes from the solid and from gravity. It is found once for each length of time step. */
export interface Bias {
  /** For each cell, this is added to the diffused liquid. */
  readonly scores: DeviceBuffer;
  /** Marks the cells that the bias alone could fill or empty, which a sparse step must always visit. */
  readonly fixedMarks: DeviceBuffer;
  /** The open fraction 1 - s, diffused for the time dt. It is 1/2 on a flat wall, and 1 far from any. */
  readonly openness: Float32Array;
}

/** Computes the bias. `work` is overwritten. */
export async function createBias(
  scope: Scope,
  { openFraction, affinity }: Solid,
  kernel: WettingKernel,
  { gravity, work }: { gravity: number; work: Field },
): Promise<Bias> {
  const { grid } = openFraction;
  const cellCount = product(grid.cells);
  const vertical = grid.cells.length - 1;
  const bias = createField(scope, 'bias', grid);
  const fixedMarks = scope.buffer('marks of the bias', 4 * cellCount);
  const kernels = kernelsOf(biasShader, {
    label: 'paint',
    uses: [onGrid(grid)],
    bind: {
      gravity: {
        scorePerCell: scoreOfPressure(gravity, kernel) * grid.spacing[vertical],
        zeroHeight: gravity < 0 ? grid.cells[vertical] - 0.5 : -0.5,
      },
      openFraction: openFraction.buffer,
      diffusedOpenFraction: work.buffer,
      bias: bias.buffer,
      fixedMarks,
    },
  });
  await scope.run([
    ...diffuse(scope, affinity, bias, kernel.gaussians),
    ...diffuse(scope, openFraction, work, kernel.gaussians),
    kernels.finishBias(cellCount),
  ]);
  const openness = await readField(scope, { ...work, refresh: diffuse(scope, openFraction, work, kernel.dt) });
  return { scores: bias.buffer, fixedMarks, openness };
}
