import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { besselJ0 } from '../../shared/special.ts';

export const KERNELS = { atom: 'Atom', sph: 'SPH', metaball: 'Metaball', soft: 'Soft object' };
export type KernelName = keyof typeof KERNELS;

/** A radial kernel k, in a given number of dimensions. It is scaled to the radius 1, and to the value 1 at its centre. */
export interface Kernel {
  /** Beyond this distance the kernel is negligible. */
  readonly support: number;
  /** Gives the factor by which the kernel of a particle of some radius is multiplied. */
  heightOf(radius: number): number;
  /** Gives the Fourier transform, at a frequency in cycles per radius. */
  transform(frequency: number): number;
  /** The integral of k². */
  readonly energy: number;
}

/** A function of the distance s from a particle's centre, in radii. */
type Profile = (s: number) => number;

/** At the end of its support, a Gaussian has fallen to this fraction of its value at the radius 1. */
const NEGLIGIBLE = 1e-6;
const QUADRATURE = gaussRule(64);

/** These kernels are zero beyond s = 1. */
const COMPACT_PROFILES: Record<'metaball' | 'soft', Profile> = {
  metaball: (s) => (s < 1 / 3 ? 1 - 3 * s * s : 1.5 * (1 - s) ** 2),
  soft: (s) => 1 - (22 / 9) * s ** 2 + (17 / 9) * s ** 4 - (4 / 9) * s ** 6,
};

export function kernelOf(name: KernelName, decay: number, dimensions: number): Kernel {
  // An atom is 1 at its radius, and a particle of SPH has unit mass.
  if (name === 'atom') return gaussianKernel(decay, dimensions, () => Math.exp(decay));
  if (name === 'sph') return gaussianKernel(1, dimensions, (radius) => (Math.sqrt(Math.PI) * radius) ** -dimensions);
  return compactKernel(COMPACT_PROFILES[name], dimensions);
}

/** The kernel exp(-decay s²). */
function gaussianKernel(decay: number, dimensions: number, heightOf: Kernel['heightOf']): Kernel {
  return {
    support: Math.sqrt(1 - Math.log(NEGLIGIBLE) / decay),
    heightOf,
    transform: (frequency) => (Math.PI / decay) ** (dimensions / 2) * Math.exp(-((Math.PI * frequency) ** 2) / decay),
    energy: (Math.PI / (2 * decay)) ** (dimensions / 2),
  };
}

function compactKernel(profile: Profile, dimensions: number): Kernel {
  return {
    support: 1,
    heightOf: () => 1,
    transform: (frequency) =>
      integrateOverBall((s) => profile(s) * radialWave(2 * Math.PI * frequency * s, dimensions), dimensions),
    energy: integrateOverBall((s) => profile(s) ** 2, dimensions),
  };
}

/** Gives the mean of a plane wave over all directions: J0 in the plane, and sinc in space. */
function radialWave(phase: number, dimensions: number): number {
  if (dimensions === 2) return besselJ0(phase);
  return phase === 0 ? 1 : Math.sin(phase) / phase;
}

/** Integrates over the unit ball in three shells, since the metaball has a joint at s = 1/3. */
function integrateOverBall(profile: Profile, dimensions: number): number {
  let integral = 0;
  for (let third = 0; third < 3; third++) {
    for (const [index, place] of QUADRATURE.places.entries()) {
      const s = (third + place) / 3;
      const sphereArea = dimensions === 2 ? 2 * Math.PI * s : 4 * Math.PI * s * s;
      integral += (QUADRATURE.weights[index] / 3) * sphereArea * profile(s);
    }
  }
  return integral;
}

/** Tabulates the coefficients K_w of a kernel in a periodic cube, by |w|². The radius is in periods. */
export function fourierCoefficientsOf(kernel: Kernel, radius: number, dimensions: number, modes: number): Float64Array {
  return new Float64Array(dimensions * (modes / 2) ** 2 + 1).map(
    (_, squaredMode) => radius ** dimensions * kernel.transform(radius * Math.sqrt(squaredMode)),
  );
}

/** Gives the fraction of a kernel's energy that is dropped with 2, 4, ... modes along each axis, up to `maxModes`. */
export function droppedEnergyFractions(kernel: Kernel, radius: number, dimensions: number, maxModes: number): number[] {
  const coefficients = fourierCoefficientsOf(kernel, radius, dimensions, maxModes);
  const shellCount = maxModes / 2;
  const shellEnergies = new Float64Array(shellCount);
  // Only one octant is visited, so a component that is not zero stands for both its signs.
  const signCount = (component: number): number => (component === 0 ? 1 : 2);
  for (let z = 0; z < (dimensions === 3 ? shellCount : 1); z++) {
    for (let y = 0; y < shellCount; y++) {
      for (let x = 0; x < shellCount; x++) {
        const copies = signCount(x) * signCount(y) * signCount(z);
        shellEnergies[Math.max(x, y, z)] += copies * coefficients[x * x + y * y + z * z] ** 2;
      }
    }
  }
  let remaining = 1;
  return Array.from(shellEnergies, (energy) => {
    remaining -= energy / (kernel.energy * radius ** dimensions);
    return Math.max(0, remaining);
  });
}
