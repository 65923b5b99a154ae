import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import densityShader from '../../../../shaders/models/fields/free-space-poisson/density.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintAttribute } from '../../shared/paint.ts';
import type { PotentialParams } from './params.ts';

/** The typed density may be at most this fraction of its peak on a side of the box. */
const MAX_ON_SIDES = 1e-3;
/** The finest wave of the grid may have at most this fraction of the typed density's peak. */
const MAX_FINEST_WAVE = 0.1;

const CUT_OFF = {
  message:
    'The typed density does not vanish at the sides of the box, and what lies beyond them is left out. Enlarge the box.',
};
const UNRESOLVED = {
  message: 'The typed density changes too quickly for this grid, so the potential is only rough. Use more cells.',
};

export interface PaintedDensity {
  readonly density: Field;
  /** The volume fraction of each cell that the drawn bodies fill. */
  readonly bodies: Field;
  readonly warnings: Warning[];
}

/** Adds the density of the drawn bodies to the typed one, and checks that the grid can hold the latter. */
export async function paintDensity(context: BuildContext<PotentialParams>, grid: Grid): Promise<PaintedDensity> {
  const { scope, params, drawn } = context;
  const cellCount = product(grid.cells);
  const density = createField(scope, 'density', grid);
  const bodies = createField(scope, 'volume fractions', grid);
  const painted = scope.buffer('charges', 8 * cellCount);
  await paintAttribute(scope.gpu, grid, painted, drawn, 'region', ({ charge = 1 }) => charge);

  const typed = combine(onGrid(grid), placesOn(grid), coefficient(scope, 'typedDensity', params.density));
  const kernels = kernelsOf(densityShader, {
    label: 'density',
    uses: [typed],
    bind: { painted, density: density.buffer, fractions: bodies.buffer },
  });
  const terms = snippetOf(densityShader, { functions: ['term'], uses: [typed] });
  const maxima = scope.buffer('maxima of the density', 16);
  await scope.run([
    kernels.findDensity(cellCount),
    ...reduce(scope, { label: 'density', terms, over: cellCount, result: maxima, operation: 'max' }),
  ]);

  const [peak, peakOnSides, finestWave, notFinite] = await maxima.readFloats(4);
  if (notFinite !== 0) {
    throw new InputError(
      'params.density: somewhere it is not a finite number. Mend the formula there, as with max or if.',
    );
  }
  const warnings: Warning[] = [];
  if (peakOnSides > MAX_ON_SIDES * peak) warnings.push(CUT_OFF);
  if (finestWave > MAX_FINEST_WAVE * peak) warnings.push(UNRESOLVED);
  return { density, bodies, warnings };
}
