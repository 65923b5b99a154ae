import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { inCellUnits, product } from '../../../../gpu/core/grid.ts';
import { repeated, type Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import cflShader from '../../../../shaders/models/curvature/surface-diffusion/cfl.wgsl';
import curvatureShader from '../../../../shaders/models/curvature/surface-diffusion/curvature.wgsl';
import speedShader from '../../../../shaders/models/curvature/surface-diffusion/speed.wgsl';
import levelSetShader from '../../../../shaders/ops/level-set/levels.wgsl';
import type { SurfaceEnergy } from './energy.ts';
import { type Layer, layerKernels, type Spare, updateLayer } from './layer.ts';
import { smootherInTube, smootherOverBox } from './smoothing.ts';

export interface Law {
  readonly energy: SurfaceEnergy;
  /** The length of a step, in units of the fourth power of a cell's longest side. */
  readonly time: number;
  /** Whether the increment is smoothed over the whole box by transforms, and not in a tube round the front. */
  readonly isGlobal: boolean;
  readonly status: DeviceBuffer;
  readonly progress: DeviceBuffer;
}

/**
 * A sub-step lasts at most this many fourth powers of a cell's shortest side. Ten times that is unstable, since the
 * ring round the tube is explicit.
 */
export const LONGEST_SUBSTEP = 16;
/** This is the paper's weight η of the smoothing. */
const ETA = 0.5;
/** The curvature and the speed are extended this many cells from the front. */
const CURVATURE_REACH = 2.5;
const SPEED_REACH = 6;

/**
 * Moves all the layers through one step. In each of their common sub-steps, each layer φ does this:
 *
 *     curvature    κ beside the front, extended along the normals
 *     speed        V = Δ_s(γ κ) beside the front, extended along the normals
 *     increment    r = -dt V |∇φ|, by upwind differences
 *     smooth       (1 + dt η γ Δ²) δ = r, with the largest γ, which is what makes a long sub-step stable
 *     advance      φ <- φ + δ, and reinitialise φ away from the front
 */
export function motionOf(scope: Scope, layers: readonly Layer[], spare: Spare, law: Law): Task[] {
  const { energy, status, progress } = law;
  const { grid } = energy.field;
  const nodeCount = product(grid.cells);
  const clock = new Clock(scope, { time: 0, steps: 0, dt: law.time }, progress);
  const curvatures = scope.buffer('curvatures', 4 * nodeCount);
  const increments = scope.buffer('increments', 4 * nodeCount);
  const speeds = layers.map(() => scope.buffer('speeds', 4 * nodeCount));
  const smoothing = { grid, clock, increments, weight: ETA * energy.max, progress };
  const smooth = law.isGlobal ? smootherOverBox(scope, smoothing) : smootherInTube(scope, smoothing);

  const curvature = snippetOf(curvatureShader, { bind: { status }, deferred: [levelSetShader] });
  const speed = snippetOf(speedShader, {
    bind: { status, curvatures, energies: energy.field.buffer },
    deferred: [levelSetShader],
  });
  const findSpeeds = layers.flatMap(({ band, levelSet }, index) => [
    ...extend(scope, band, levelSet.buffer, 0, curvature, curvatures, CURVATURE_REACH),
    ...extend(scope, band, levelSet.buffer, 0, speed, speeds[index], SPEED_REACH),
  ]);

  const shortestSide = Math.min(...inCellUnits(grid).spacing);
  const rate = scope.buffer('rate', 4);
  const limits = { travel: shortestSide / 2, time: (1.0001 * LONGEST_SUBSTEP * shortestSide ** 4) / energy.max };
  const findRate = kernelsOf(cflShader, { label: 'clock', bind: { status, rate, limits } }).findRate(1);

  const advance = layers.flatMap((layer, index) => {
    const { band } = layer;
    const levelSet = layer.levelSet.buffer;
    const kernels = layerKernels(layer, 'advect');
    return [
      // A transform reads the increments outside the band too.
      ...(law.isGlobal ? [kernels.clearIncrement(nodeCount, { bind: { increments } })] : []),
      kernels.findIncrement(band.cells, { bind: { clock: clock.state, levelSet, speeds: speeds[index], increments } }),
      ...smooth(levelSet),
      kernels.addIncrement(band.cells, { bind: { nextLevelSet: levelSet, increments } }),
      ...band.find(levelSet),
      ...repeated(2, updateLayer(layer, spare, 'redistance', 'reinitialiseCell')),
    ];
  });
  return clock.inSubsteps([...findSpeeds, findRate], rate, advance);
}
