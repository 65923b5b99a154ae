import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import splineShader from '../../../../shaders/models/fields/particle-surface/spline.wgsl';
import type { Cube } from './cube.ts';

/** The field and the property, as a periodic quintic B-spline over the cube. Its first node is at the centre. */
export interface Spline {
  readonly cube: Cube;
  /** The number of cells along each axis. */
  readonly cells: number;
  readonly coefficients: DeviceBuffer;
  /** The property has been multiplied by this. */
  readonly propertyScale: number;
}

/** Binds a spline, together with the value of the field on its surface. */
export function bindSpline({ cube, cells, coefficients }: Spline, isovalue: number): SnippetOf<typeof splineShader> {
  return snippetOf(splineShader, {
    constants: { DIMENSIONS: cube.centre.length },
    bind: { coefficients, spline: { cells, isovalue } },
  });
}

export function cellsPerLength({ cube, cells }: Spline): number {
  return cells / cube.period;
}

/** Gives 1 / D_w along one axis, where D_w = sinc⁶ is the Fourier transform of the quintic B-spline. */
export function inverseSplineTransform({ cells }: Spline, mode: number): number {
  const angle = (Math.PI * mode) / cells;
  return mode === 0 ? 1 : (angle / Math.sin(angle)) ** 6;
}
