import potentialShader from '../../../shaders/ops/free-space/potential.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inSpace, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain } from '../basic/chain.ts';
import { nextSmooth } from '../fft/factors.ts';
import { fourier, spectrumShape } from '../fft/fft.ts';
import { type GreenTransform, greenTransformOf, type NearZone } from './kernel.ts';

/** Gives the passes that find the potential of a density, or else the potential's derivative along an axis. */
export type PotentialSolver = (density: DeviceBuffer, result: DeviceBuffer, axis?: number) => Pass[];

/** The latest transform is kept. It depends only on the grid, and a model is built again whenever a shape is moved. */
let latest: { key: string; transform: GreenTransform } | undefined;

/**
 * Solves -Δu = ρ in all of space or of the plane, for a density ρ that vanishes at the sides of a grid (Exl, 2018). The
 * potential u is the convolution of ρ with the Green's function G:
 *
 *     pad         ρ with zeros to twice the size, so that no periodic image reaches the box
 *     multiply    its FFT by the transform of G, and for a derivative by i times the wavenumber too
 *     crop        the inverse FFT of that to the box
 */
export function potentialSolver(scope: Scope, { cells, spacing }: Grid, nearZone?: NearZone): PotentialSolver {
  const smoothCells = cells.map(nextSmooth);
  const padded = smoothCells.map((count) => 2 * count);
  const cellCount = product(cells);
  const paddedCount = product(padded);
  const modeCount = product(spectrumShape(padded, 'real'));
  // This comes first, so that a grid that is too large is refused before the transform of G is made.
  scope.scratch(0, 8 * modeCount);
  const key = JSON.stringify([smoothCells, spacing, nearZone]);
  if (latest?.key !== key) latest = { key, transform: greenTransformOf(smoothCells, spacing, nearZone) };
  const { values, unit } = latest.transform;
  const kernels = kernelsOf(potentialShader, {
    label: 'free space',
    deferred: ['source', 'destination'],
    bind: {
      greenTransform: scope.buffer('multiplier', values),
      convolution: { cells: inSpace(cells, 1), padded: inSpace(padded, 1), scale: unit ** 2 / paddedCount },
    },
  });
  const multiplyFor = (axis?: number): Pass => {
    if (axis === undefined) return kernels.multiplyForPotential(modeCount);
    const derivative = { axis, wavenumber: (2 * Math.PI) / (padded[axis] * spacing[axis]) };
    return kernels.multiplyForDerivative(modeCount, { bind: { derivative } });
  };
  return (density, result, axis) => {
    const stages = [
      { ...kernels.padDensity(paddedCount), bytes: 4 * paddedCount },
      ...fourier(scope, padded, { kind: 'real' }),
      { ...multiplyFor(axis), bytes: 8 * modeCount },
      ...fourier(scope, padded, { kind: 'real', inverse: true }),
      { ...kernels.cropPotential(cellCount), bytes: 4 * cellCount },
    ];
    return chain(scope, density, stages, result);
  };
}
