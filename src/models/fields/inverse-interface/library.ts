import type { Gpu } from '../../../../gpu/core/device.ts';
import { product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import type { Curve } from '../../../geometry/types.ts';
import { InputError } from '../../../messages/errors.ts';
import { withDefaults } from '../../../scene/declaration.ts';
import { parseAgainst } from '../../../scene/schema/parse.ts';
import { checkNumbers } from '../../../transforms/arguments.ts';
import { viewsOfFront } from '../../shared/front.ts';
import { type Box, gridOfBox, maxMagnitudeOf } from '../family.ts';
import { model } from './model.ts';
import type { InverseParams } from './params.ts';
import { Search } from './search.ts';

/** These mean what the parameters of the model `inverse-interface` do, and have the same defaults. */
export interface ConductorOptions {
  pattern?: 'uniform' | 'through';
  strip?: number;
  smoothing?: number;
  iterations?: number;
  restarts?: number;
  restartShift?: number;
}

export interface ConductorResult {
  /** The signed distance of each cell to the outline. It is negative in the conductors. */
  distances: Float32Array;
  outline: Curve[];
  misfit: number;
}

/**
 * Finds grounded conductors in a 2D box of square cells. Both arrays have a number for each cell. Only the readings in
 * the strip count, and the guess is a smooth function that is negative where the search starts.
 */
export async function findConductors(
  gpu: Gpu,
  readings: ArrayLike<number>,
  guess: ArrayLike<number>,
  box: Box,
  options: ConductorOptions = {},
): Promise<ConductorResult> {
  const grid = gridOfBox(box);
  if (grid.cells.length !== 2) throw new InputError(`box.cells: expected two axes, but got ${grid.cells.length}.`);
  checkNumbers('readings', readings, product(grid.cells));
  checkNumbers('guess', guess, product(grid.cells));
  const { domain, params: given } = parseAgainst(model, {
    format: 'meniscus',
    version: 1,
    model: model.id,
    domain: { min: box.min, max: box.max, cells: box.cells },
    params: options,
  });
  const params = withDefaults(model, domain, given) as InverseParams;
  model.advise(params, domain);
  const maxMagnitude = maxMagnitudeOf(guess);
  return withScope(gpu, async (scope) => {
    const front = new Front(scope, grid);
    front.levelSet.buffer.write(Float32Array.from(guess, (value) => (BAND_WIDTH * value) / maxMagnitude));
    await scope.run(front.redistance);
    const data = scope.buffer('readings', Float32Array.from(readings));
    const search = await Search.create(scope, front, data, params);
    while (!search.isFinished) await search.step();
    const { distance, isosurface } = viewsOfFront(scope, front);
    return {
      distances: await readField(scope, distance),
      outline: await readContour(scope, isosurface),
      misfit: search.evaluation.misfit,
    };
  });
}
