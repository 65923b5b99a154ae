import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { type Field, product } from '../../../../gpu/core/grid.ts';
import { sumOf } from '../../../../gpu/ops/basic/reduce.ts';
import pourShader from '../../../../shaders/models/capillarity/wetting/pour.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions } from '../../shared/paint.ts';
import type { WettingParams } from './params.ts';
import type { Solid } from './solid.ts';

/**
 * Paints the new shapes of the role `region` on the liquid, clipped by the solid, and returns the liquid's volume in
 * cells. `work` must be zero, and is overwritten.
 */
export async function pourLiquid(
  { scope, params, drawing }: BuildContext<WettingParams>,
  liquid: Field,
  solid: Solid,
  work: Field,
): Promise<number> {
  const isBinary = params.threshold === 'binary';
  const { erased, added } = await drawing.ink('region');
  await paintFractions(scope.gpu, liquid, { erased, added: [] }, { isBinary });
  await paintFractions(scope.gpu, work, { erased: [], added });
  const kernels = kernelsOf(pourShader, {
    label: 'paint',
    constants: { BINARY: isBinary },
    bind: {
      ink: work.buffer,
      drawnSolid: solid.drawn.buffer,
      openFraction: solid.openFraction.buffer,
      liquid: liquid.buffer,
    },
  });
  await scope.run([kernels.pour(product(liquid.grid.cells))]);
  return sumOf(scope.gpu, liquid);
}

/** Refuses a `swing` under which the liquid, whose volume is given in cells, would need more space than there is. */
export async function checkRoomToGrow(
  { scope, params }: BuildContext<WettingParams>,
  volume: number,
  solid: Solid,
): Promise<void> {
  const openVolume = await sumOf(scope.gpu, solid.openFraction);
  if (volume * (1 + params.swing) <= openVolume * (1 + 1e-6)) return;
  throw new InputError(
    `params.swing: the liquid would outgrow the box. Keep it below ${rounded(openVolume / volume - 1, 2)}.`,
  );
}
