import type { Kernel } from '../../../../gpu/ops/diffusion/diffuse.ts';

export type KernelName = 'auto' | 'gaussian' | 'two-scale';

/** A kernel, and how it differs from the Gaussian of the same dt. */
export interface Spread {
  readonly dt: number;
  readonly terms: Kernel;
  /** Its slope across a flat front, over the Gaussian's. */
  readonly steepness: number;
  /** The heat that crosses a flat front, over the Gaussian's. Energies and pressures are divided by it. */
  readonly content: number;
  /** Its width, over the Gaussian's. */
  readonly reach: number;
}

/**
 * In 3D a Gaussian gives the contact line a negative tension of order sqrt(dt), and drops rest some 5 degrees too
 * flat. (4 G(dt) - G(4 dt)) / 3 cancels that. Its multiplier is still positive, so no step raises the energy.
 */
export function spreadOf(name: KernelName, dimensions: number, dt: number): Spread {
  const isTwoScale = name === 'auto' ? dimensions === 3 : name === 'two-scale';
  if (!isTwoScale) return { dt, terms: dt, steepness: 1, content: 1, reach: 1 };
  const terms = [
    { weight: 4 / 3, time: dt },
    { weight: -1 / 3, time: 4 * dt },
  ];
  return { dt, terms, steepness: 7 / 6, content: 2 / 3, reach: 2 };
}

/** The score that a pressure is worth: it lowers the level by this. */
export function scoreOf(pressure: number, { dt, content }: Spread): number {
  return (pressure * content * Math.sqrt(dt / Math.PI)) / 2;
}
