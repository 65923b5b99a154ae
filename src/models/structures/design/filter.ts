import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { inSpace, onGrid } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { type Rows, rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import filterShader from '../../../../shaders/models/structures/design/filter.wgsl';
import { arrayOfStructs } from '../problem/element-bounds.ts';
import type { Problem } from '../problem/problem.ts';

/**
 * The density filter averages the design variables x over a radius r:
 *
 *     x̃ = H x / H 1,    H_ef = max(0, r - distance between the elements e and f)
 *
 * The passes multiply by H alone. The kernels that follow or precede them divide by H 1, which saves a dispatch.
 */
export interface DensityFilter {
  /** This holds a `FilteredElement` of shaders/models/structures/design/filtered-density.wgsl for each element. */
  readonly elements: DeviceBuffer;
  /** Finds H x. */
  apply(densities: DeviceBuffer, result: DeviceBuffer): Pass;
  /** Multiplies a `Sensitivity` for each element by the transpose of H, which is H itself. */
  applyTranspose(sensitivities: DeviceBuffer, result: DeviceBuffer): Pass;
}

export interface FilterOptions {
  /** The radius is in the scene's units. */
  readonly radius: number;
  /** At the sides of the mesh, the weights are either cut off or reflected back into it. */
  readonly boundary: 'truncated' | 'mirrored';
}

export async function densityFilter(scope: Scope, problem: Problem, options: FilterOptions): Promise<DensityFilter> {
  const { elements, elementCount, mesh, unit, volumes } = problem.layout;
  const radius = options.radius / unit;
  const reach = mesh.sides.map((side) => Math.ceil(radius / side - 1e-6) - 1);
  const convolve = (rows: Rows, unfiltered: DeviceBuffer, filtered: DeviceBuffer): Pass =>
    kernelsOf(filterShader, {
      label: 'filter',
      heavy: true,
      uses: [onGrid({ ...elements, spacing: mesh.sides }), rows],
      constants: { IS_MIRRORED: options.boundary === 'mirrored' },
      bind: { cone: { radius, reach: inSpace(reach, 0) }, unfiltered, filtered },
    }).convolveWithCone(elementCount);

  const filterWeights = await withScope(scope.gpu, async (temporary) => {
    const ones = temporary.buffer('ones', new Float32Array(elementCount).fill(1));
    const weights = temporary.buffer('filter weights', 4 * elementCount);
    await temporary.run([convolve(rowsOf(1), ones, weights)]);
    return weights.readFloats(elementCount);
  });
  const members = {
    minDensity: problem.minFractions,
    maxDensity: problem.maxFractions,
    volume: volumes,
    filterWeight: filterWeights,
  };
  return {
    elements: scope.buffer('bounds of the elements', arrayOfStructs(members)),
    apply: (densities, result) => convolve(rowsOf(1), densities, result),
    applyTranspose: (sensitivities, result) => convolve(rowsOf(2), sensitivities, result),
  };
}
