import { InputError } from '../../../messages/errors.ts';
import { droppedEnergyFractions, type Kernel } from './kernels.ts';
import type { Particles } from './spectrum.ts';

// The series is cut off in two stages. An a priori bound says how many modes to compute, and their energies then say
// how many to keep. Shell s holds the modes whose largest component has the magnitude s, so n modes make n / 2 shells.

export interface Request {
  readonly centre: readonly number[];
  readonly period: number;
  readonly kernel: Kernel;
  /** The relative error that the field may have, in the L2 norm over the cube. */
  readonly tolerance: number;
  /** If this is given, so many modes are taken along each axis, whatever the error. */
  readonly modes?: number;
}

/** Sums over all particles. The amplitude of one is its weight times the height of its kernel. */
export interface ParticleTotals {
  readonly minRadius: number;
  readonly absoluteAmplitude: number;
  readonly squaredAmplitude: number;
  readonly squaredProperty: number;
  /** The mean of f² over the cube, if no two kernels overlapped. */
  readonly energy: number;
}

export interface Truncation {
  /** The number of modes along each axis. */
  readonly modes: number;
  /** An estimate of the energy in all the others. It assumes that the particles' phases are unrelated there. */
  readonly droppedEnergy: number;
}

/** The limit for each number of dimensions. In 3D, a larger fine grid would not fit the buffer that WebGPU guarantees. */
const MAX_MODES: Record<number, number> = { 2: 512, 3: 96 };
const MIN_MODES = 8;

/** Checks the radii, and sums over the particles of all groups. */
export function totalsOf(groups: readonly Particles[], { centre, period, kernel }: Request): ParticleTotals {
  const totals = { minRadius: period, absoluteAmplitude: 0, squaredAmplitude: 0, squaredProperty: 0, energy: 0 };
  for (const { size, weight, property } of groups) {
    for (const [particle, radius] of size.entries()) {
      if (!(radius > 0)) throw new InputError(`sizes: a particle has the radius ${radius}. Give each a positive one.`);
      const amplitude = weight[particle] * kernel.heightOf(radius);
      totals.minRadius = Math.min(totals.minRadius, radius);
      totals.absoluteAmplitude += Math.abs(amplitude);
      totals.squaredAmplitude += amplitude ** 2;
      totals.squaredProperty += property[particle] ** 2;
      totals.energy += amplitude ** 2 * kernel.energy * (radius / period) ** centre.length;
    }
  }
  return totals;
}

/**
 * The lemma of Bajaj and Siddavanahalli (2005). For the amplitudes c_j, the error is within ε if the fraction of the
 * narrowest kernel's energy that is dropped is at most (ε / 3)² Σ c_j² / (Σ |c_j|)².
 */
export function guaranteedTruncation(totals: ParticleTotals, request: Request): Truncation {
  const dimensions = request.centre.length;
  const maxModes = MAX_MODES[dimensions];
  const radius = totals.minRadius / request.period;
  const dropped = droppedEnergyFractions(request.kernel, radius, dimensions, Math.max(request.modes ?? 0, maxModes));
  const maxDropped = ((request.tolerance / 3) ** 2 * totals.squaredAmplitude) / (totals.absoluteAmplitude ** 2 || 1);
  const lastShell = dropped.findIndex((fraction) => fraction <= maxDropped);
  const modes = request.modes ?? Math.max(MIN_MODES, lastShell < 0 ? maxModes : 2 * lastShell + 2);
  return { modes, droppedEnergy: totals.energy * dropped[modes / 2 - 1] };
}

/** Gives the fewest modes whose relative error, by Parseval's theorem, is within 90% of the tolerance. */
export function tightTruncation(
  shellEnergies: Float64Array,
  guaranteed: Truncation,
  request: Request,
): { modes: number; error: number } {
  const energyFrom = (shell: number): number =>
    shellEnergies.subarray(shell).reduce((sum, energy) => sum + energy, guaranteed.droppedEnergy);
  const errorWith = (modes: number): number => Math.sqrt(energyFrom(modes / 2) / (energyFrom(0) || 1));
  let modes = request.modes ?? 4;
  while (modes < guaranteed.modes && !(errorWith(modes) <= 0.9 * request.tolerance)) modes += 2;
  return { modes, error: errorWith(modes) };
}
