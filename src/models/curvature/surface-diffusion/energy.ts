import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { soften } from '../../../../gpu/ops/diffusion/blur.ts';
import energyShader from '../../../../shaders/models/curvature/surface-diffusion/energy.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintAttribute } from '../../shared/paint.ts';
import type { SurfaceDiffusionParams } from './params.ts';

/** A coat that gives no energy has this one. */
export const COAT_ENERGY = 2;
/** The speed has two derivatives of the energy, so its jumps are blurred with this variance, in cells squared. */
const BLUR_VARIANCE = 2;

export interface SurfaceEnergy {
  /** The energy γ at each node. */
  readonly field: Field;
  readonly max: number;
  /** The fraction of each cell that painted coats cover, if there are any. */
  readonly coats?: Field;
}

/** Finds γ from the parameter and the painted coats, and refuses one that is not positive. */
export async function surfaceEnergyOf({
  scope,
  domain,
  params,
  drawn,
}: BuildContext<SurfaceDiffusionParams>): Promise<SurfaceEnergy> {
  const grid = gridOf(domain);
  const nodeCount = product(grid.cells);
  const field = createField(scope, 'surface energy', grid);
  const coverage = createField(scope, 'coats', grid);
  const [max, , , negatedMin] = await withScope(scope.gpu, async (temporary) => {
    const coats = temporary.buffer('coats', 8 * nodeCount);
    await paintAttribute(scope.gpu, grid, coats, drawn, 'coat', ({ surfaceEnergy = COAT_ENERGY }) => surfaceEnergy);
    const sharp = createField(temporary, 'surface energy', grid);
    const kernels = kernelsOf(energyShader, {
      label: 'paint',
      uses: [onGrid(grid), placesOn(grid), coefficient(temporary, 'surfaceEnergy', params.surfaceEnergy)],
      bind: { coats, energies: sharp.buffer, coverage: coverage.buffer },
    });
    const maxima = temporary.buffer('range of the energy', 16);
    const terms = valuesOf(sharp.buffer);
    await temporary.run([
      kernels.findEnergy(nodeCount),
      ...soften(temporary, sharp, field.buffer, BLUR_VARIANCE),
      ...reduce(temporary, { label: 'paint', terms, over: nodeCount, operation: 'max', result: maxima }),
    ]);
    return maxima.readFloats(4);
  });
  if (!(-negatedMin > 0 && max < 1e30)) {
    throw new InputError(
      'params.surfaceEnergy: somewhere it is not a positive number. Keep its formula above 0, as with max(..., 0.1).',
    );
  }
  return { field, max, coats: drawn.withRole('coat').length > 0 ? coverage : undefined };
}
