import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { besselJ0 } from '../../shared/special.ts';

export const KERNELS = { atom: 'Atom', sph: 'SPH', metaball: 'Metaball', soft: 'Soft object' };
export type KernelName = keyof typeof KERNELS;

/** A radial kernel of radius 1, in so many dimensions. */
export interface Kernel {
  /** Beyond this it is negligible. */
  readonly reach: number;
  /** What the kernel of a particle of some radius is multiplied by. */
  heightOf(radius: number): number;
  /** Its Fourier transform, by cycles in a radius. It is 1 at its centre. */
  transform(frequency: number): number;
  /** The integral of its square. */
  readonly energy: number;
}

/** Of its peak, at its reach. */
const NEGLIGIBLE = 1e-6;
const RULE = gaussRule(64);
const PROFILES = {
  metaball: (s: number): number => (s < 1 / 3 ? 1 - 3 * s * s : 1.5 * (1 - s) ** 2),
  soft: (s: number): number => 1 - (22 / 9) * s ** 2 + (17 / 9) * s ** 4 - (4 / 9) * s ** 6,
};

export function kernelOf(name: KernelName, decay: number, dimensions: number): Kernel {
  if (name === 'atom' || name === 'sph') {
    const rate = name === 'atom' ? decay : 1;
    return {
      reach: Math.sqrt(1 - Math.log(NEGLIGIBLE) / rate),
      heightOf: (radius) => (name === 'atom' ? Math.exp(decay) : (Math.sqrt(Math.PI) * radius) ** -dimensions),
      transform: (frequency) => (Math.PI / rate) ** (dimensions / 2) * Math.exp(-((Math.PI * frequency) ** 2) / rate),
      energy: (Math.PI / (2 * rate)) ** (dimensions / 2),
    };
  }
  // The metaball has a joint at 1/3.
  const integral = (of: (s: number) => number): number =>
    [0, 1, 2].reduce(
      (total, third) =>
        RULE.places.reduce((sum, place, k) => {
          const s = (third + place) / 3;
          return sum + (RULE.weights[k] / 3) * (dimensions === 2 ? 2 * Math.PI * s : 4 * Math.PI * s * s) * of(s);
        }, total),
      0,
    );
  const waveAt = (phase: number): number =>
    (dimensions === 2 ? besselJ0(phase) : phase && Math.sin(phase) / phase) || Number(phase === 0);
  return {
    reach: 1,
    heightOf: () => 1,
    transform: (frequency) => integral((s) => PROFILES[name](s) * waveAt(2 * Math.PI * frequency * s)),
    energy: integral((s) => PROFILES[name](s) ** 2),
  };
}

/** The coefficients of a kernel in a periodic cube, by the square of the mode. `radius` is in periods. */
export function coefficientsOf({ transform }: Kernel, radius: number, dimensions: number, modes: number): Float64Array {
  return new Float64Array(dimensions * (modes / 2) ** 2 + 1).map(
    (_, square) => radius ** dimensions * transform(radius * Math.sqrt(square)),
  );
}

/** For each even count of modes along an axis, up to the most: the share of the kernel's energy that they drop. */
export function droppedShares(kernel: Kernel, radius: number, dimensions: number, most: number): number[] {
  const coefficients = coefficientsOf(kernel, radius, dimensions, most);
  const shells = new Float64Array(most / 2);
  for (let z = 0; z < (dimensions === 3 ? most / 2 : 1); z++) {
    for (let y = 0; y < most / 2; y++)
      for (let x = 0; x < most / 2; x++)
        shells[Math.max(x, y, z)] += (x ? 2 : 1) * (y ? 2 : 1) * (z ? 2 : 1) * coefficients[x * x + y * y + z * z] ** 2;
  }
  let left = 1;
  return Array.from(shells, (energy) => {
    left -= energy / (kernel.energy * radius ** dimensions);
    return Math.max(0, left);
  });
}
