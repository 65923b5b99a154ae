import type { Kernel } from '../../../../gpu/ops/diffusion/diffuse.ts';

export type KernelName = 'auto' | 'gaussian' | 'two-scale';

/** The convolution kernel of one time step, and how it differs from the Gaussian of the same dt. */
export interface WettingKernel {
  readonly dt: number;
  readonly gaussians: Kernel;
  /** The slope of the diffused liquid across a flat front, over that under the Gaussian. */
  readonly relativeSlope: number;
  /** The heat that crosses a flat front, over that under the Gaussian. Energies and pressures are divided by it. */
  readonly relativeHeatContent: number;
  /** The kernel's width, over the Gaussian's. */
  readonly relativeWidth: number;
}

/**
 * In 3D a Gaussian gives the contact line a negative tension of order sqrt(dt), and drops rest some 5 degrees too
 * flat. (4 G(dt) - G(4 dt)) / 3 cancels that. Its Fourier transform is still positive, so no step raises the energy.
 */
export function wettingKernel(name: KernelName, dimensions: number, dt: number): WettingKernel {
  const isTwoScale = name === 'auto' ? dimensions === 3 : name === 'two-scale';
  if (!isTwoScale) return { dt, gaussians: dt, relativeSlope: 1, relativeHeatContent: 1, relativeWidth: 1 };
  // A Gaussian's slope goes as 1 / √time, and its heat content and width as √time. So the slope is 4/3 - 1/6, the heat
  // content is 4/3 - 2/3, and the width is that of the wider Gaussian.
  const gaussians = [
    { weight: 4 / 3, time: dt },
    { weight: -1 / 3, time: 4 * dt },
  ];
  return { dt, gaussians, relativeSlope: 7 / 6, relativeHeatContent: 2 / 3, relativeWidth: 2 };
}

/** Converts a pressure, over the surface tension, into the amount by which it lowers the threshold. */
export function scoreOfPressure(pressure: number, { dt, relativeHeatContent }: WettingKernel): number {
  return (pressure * relativeHeatContent * Math.sqrt(dt / Math.PI)) / 2;
}
