/**
 * Extends a quantity q from the front of a level set φ along its normals, by upwind sweeps of ∇φ·∇q = 0 in the narrow
 * band. This gives a speed that is known only on the front to all the cells that advection needs.
 */
import extendShader from '../../../shaders/ops/level-set/extend.wgsl';
import seedShader from '../../../shaders/ops/level-set/extend-seed.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import { type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Band } from './band.ts';

/** By default, values are extended this many cells from the front. */
const DEFAULT_REACH = 5;

/**
 * `seeds` defines `fn seedValue(cell: vec3i) -> f32`, which is called for the cells beside the front whose level set has
 * the sign of `side`, or on both sides if that is 0. Cells that no value has got to within `reach` cells are set to 0.
 */
export function extend(
  scope: Scope,
  band: Band,
  levelSet: DeviceBuffer,
  side: 1 | 0 | -1,
  seeds: Snippet,
  extended: DeviceBuffer,
  reach = DEFAULT_REACH,
): Pass[] {
  const work = scope.scratch(0, 4 * product(band.grid.cells));
  const inputs = { label: 'extend', constants: { SIDE: side }, bind: { levelSet, extended } };
  const seeding = kernelsOf(seedShader, { ...inputs, uses: [band.snippet, seeds] });
  const kernels = kernelsOf(extendShader, { ...inputs, uses: [band.snippet] });
  const twoSweeps = [
    kernels.sweepValue(band.cells, { bind: { known: extended, extended: work } }),
    kernels.sweepValue(band.cells, { bind: { known: work, extended } }),
  ];
  return [
    seeding.seedCell(band.cells),
    ...repeated(band.sweepsFor(reach) / 2, twoSweeps),
    kernels.zeroUnknown(band.cells),
  ];
}
