import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import biasShader from '../../../../shaders/models/capillarity/wetting/bias.wgsl';
import { type Spread, scoreOf } from './kernel.ts';
import type { Solid } from './solid.ts';

/** What does not change while the time step does not. */
export interface Rung extends Spread {
  /** Added to the liquid's heat, it gives the score. */
  readonly bias: DeviceBuffer;
  readonly restless: DeviceBuffer;
  /** The room, diffused for the time dt: 1/2 on a flat wall, and 1 far from any. */
  readonly openness: Float32Array;
}

/** `work` is overwritten. */
export async function createRung(
  scope: Scope,
  { room, affinity }: Solid,
  work: Field,
  spread: Spread,
  gravity: number,
): Promise<Rung> {
  const { grid } = room;
  const up = grid.cells.length - 1;
  const bias = createField(scope, 'bias', grid);
  const restless = scope.buffer('restless cells', 4 * product(grid.cells));
  const weight = {
    perCell: scoreOf(gravity, spread) * grid.spacing[up],
    lowest: gravity < 0 ? grid.cells[up] - 0.5 : -0.5,
  };
  const bind = { gravity: weight, room: room.buffer, blurredRoom: work.buffer, bias: bias.buffer, restless };
  const finishing = {
    ...combine(onGrid(grid), { shaders: [biasShader], bind }),
    label: 'paint',
    kernel: 'finishBias',
    over: product(grid.cells),
  };
  await scope.run([
    ...diffuse(scope, affinity, bias, spread.terms),
    ...diffuse(scope, room, work, spread.terms),
    finishing,
  ]);
  const openness = await readField(scope, { ...work, refresh: diffuse(scope, room, work, spread.dt) });
  return { ...spread, bias: bias.buffer, restless, openness };
}
