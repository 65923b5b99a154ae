import { type KernelsOf, kernelsOf } from '../../../../gpu/core/bind.ts';
import { inSpace } from '../../../../gpu/core/grid.ts';
import spectrumShader from '../../../../shaders/models/fields/particle-surface/spectrum.wgsl';

/** The periodic cube in which the sum is a Fourier series. */
export interface Cube {
  readonly centre: readonly number[];
  readonly period: number;
  /** The number of modes along each axis, which is even. They run from -modes / 2 upward. */
  readonly modes: number;
}

export type Complex = readonly [real: number, imaginary: number];

/** A factor on each mode that is a product of one for each axis. This gives the one for an axis. */
export type SeparableFactor = (mode: number, axis: number) => Complex;

type SpectrumKernels = KernelsOf<
  typeof spectrumShader,
  'kernelCoefficients' | 'factors' | 'source' | 'destination' | 'shellEnergies'
>;

/** Gives the shape of an array with so many entries along each axis of the cube. */
export function shapeOf({ centre }: Cube, length: number): number[] {
  return centre.map(() => length);
}

/** Binds the kernels that work on a cube's modes. For an inverse FFT, `padding` says how many are kept, on what grid. */
export function spectrumKernels(cube: Cube, padding = { keptModes: cube.modes, nodes: cube.modes }): SpectrumKernels {
  const layout = {
    modes: inSpace(shapeOf(cube, cube.modes), 1),
    shellCount: padding.keptModes / 2,
    paddedShape: inSpace(shapeOf(cube, padding.nodes), 1),
  };
  return kernelsOf(spectrumShader, { label: 'spectrum', bind: { series: layout } });
}

/** Tabulates a factor for three axes in turn. An axis that the cube lacks has the factor 1. */
export function tabulateFactor({ centre, modes }: Cube, factorOf: SeparableFactor): Float32Array {
  const table = new Float32Array(3 * 2 * modes);
  for (let axis = 0; axis < 3; axis++) {
    for (let slot = 0; slot < modes; slot++) {
      table.set(axis < centre.length ? factorOf(slot - modes / 2, axis) : [1, 0], 2 * (axis * modes + slot));
    }
  }
  return table;
}
