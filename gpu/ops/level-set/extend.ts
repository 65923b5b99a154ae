import extendShader from '../../../shaders/ops/level-set/extend.wgsl';
import seedShader from '../../../shaders/ops/level-set/extend-seed.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import { combine, type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Band } from './band.ts';

/** How far from the front, in cells, a value is carried. Beyond that it is 0. */
const REACH = 5;

/**
 * Carries values from the front along its normals, by upwind sweeps of grad(level) . grad(value) = 0 in the band.
 * `seeds` defines `fn seedValue(cell: vec3i) -> f32`, which is asked of the cells beside the front on one `side` of it,
 * or with 0 on both. Values are carried for `reach` cells.
 */
export function extend(
  scope: Scope,
  band: Band,
  levelSet: DeviceBuffer,
  side: 1 | 0 | -1,
  seeds: Snippet,
  extended: DeviceBuffer,
  reach = REACH,
): Pass[] {
  const work = scope.scratch(0, 4 * product(band.grid.cells));
  const pass = (kernel: string, bind: Pass['bind']): Pass =>
    band.pass('extend', kernel, { shaders: [extendShader], constants: { SIDE: side }, bind: { levelSet, ...bind } });
  const there = pass('sweepValue', { known: extended, extended: work });
  const back = pass('sweepValue', { known: work, extended });
  const seeding = pass('seedCell', { extended });
  return [
    { ...seeding, ...combine(seeding, seeds, { shaders: [seedShader], bind: {} }) },
    ...repeated(band.sweepsFor(reach) / 2, [there, back]),
    pass('zeroUnknown', { extended }),
  ];
}
