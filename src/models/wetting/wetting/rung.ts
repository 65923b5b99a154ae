import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { diffuse } from '../../../../gpu/ops/diffuse.ts';
import biasShader from '../../../../shaders/models/wetting/wetting/bias.wgsl';
import type { Solid } from './solid.ts';

/** What does not change while the time step does not. */
export interface Rung {
  readonly dt: number;
  /** Added to the liquid's heat, it gives the score. */
  readonly bias: DeviceBuffer;
  readonly restless: DeviceBuffer;
  /** The room, diffused for one step: 1/2 on a flat wall, and 1 far from any. */
  readonly openness: Float32Array;
}

/** The score that gravity takes off for each unit of height: a pressure p lowers the level by p sqrt(dt / pi) / 2. */
export function scorePerHeight(gravity: number, dt: number): number {
  return (gravity * Math.sqrt(dt / Math.PI)) / 2;
}

/** `work` is overwritten. */
export async function createRung(
  scope: Scope,
  { room, affinity }: Solid,
  work: Field,
  dt: number,
  gravity: number,
): Promise<Rung> {
  const { grid } = room;
  const up = grid.cells.length - 1;
  const bias = createField(scope, 'bias', grid);
  const restless = scope.buffer('restless cells', 4 * product(grid.cells));
  const weight = {
    perCell: scorePerHeight(gravity, dt) * grid.spacing[up],
    lowest: gravity < 0 ? grid.cells[up] - 0.5 : -0.5,
  };
  const bind = { gravity: weight, room: room.buffer, blurredRoom: work.buffer, bias: bias.buffer, restless };
  const finishing = {
    ...combine(onGrid(grid), { shaders: [biasShader], bind }),
    label: 'paint',
    kernel: 'finishBias',
    over: product(grid.cells),
  };
  const refresh = [...diffuse(scope, affinity, bias, dt), ...diffuse(scope, room, work, dt), finishing];
  return { dt, bias: bias.buffer, restless, openness: await readField(scope, { ...work, refresh }) };
}
