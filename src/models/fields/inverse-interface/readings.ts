import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import givenReadingsShader from '../../../../shaders/models/fields/inverse-interface/given-readings.wgsl';
import readingsShader from '../../../../shaders/models/fields/inverse-interface/readings.wgsl';
import { boundsOf, type Polygons } from '../../../geometry/polygons.ts';
import type { Bounds } from '../../../geometry/types.ts';
import { minus, scaled } from '../../../geometry/vectors.ts';
import { InputError, RunError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, placesOn } from '../../../scene/coefficient.ts';
import { type Domain, gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import type { InverseParams } from './params.ts';
import { potentialProblem } from './potential.ts';

/** Gives the box that the strip of readings surrounds. */
export function boxWithinStrip({ min, max }: Domain, { strip }: InverseParams): Bounds {
  return { min: min.map((low) => low + strip), max: max.map((high) => high - strip) };
}

/** Gives the readings z at every cell: those of the hidden conductors if any are drawn, and otherwise the given ones. */
export async function takeReadings(context: BuildContext<InverseParams>, hidden: Polygons): Promise<DeviceBuffer> {
  const { scope, domain, params } = context;
  if (hidden.length > 0) checkClearOfStrip(boundsOf(hidden.flat()), boxWithinStrip(domain, params));
  const readings = createField(scope, 'readings', gridOf(domain));
  await withScope(scope.gpu, (temporary) =>
    hidden.length > 0
      ? simulateReadings(temporary, hidden, params, readings)
      : evaluateReadings(temporary, params.readings, readings),
  );
  return readings.buffer;
}

function checkClearOfStrip(conductors: Bounds, allowed: Bounds): void {
  if (Math.min(...minus(conductors.min, allowed.min), ...minus(allowed.max, conductors.max)) < 0) {
    throw new InputError(
      'shapes: a hidden conductor reaches the strip of readings. Move it inward, or narrow the strip.',
    );
  }
}

function evaluateReadings(scope: Scope, given: Coefficient, { grid, buffer: readings }: Field): Promise<void> {
  const kernels = kernelsOf(givenReadingsShader, {
    label: 'readings',
    uses: [onGrid(grid), placesOn(grid), coefficient(scope, 'givenReading', given)],
    bind: { readings },
  });
  return scope.run([kernels.evaluateReading(product(grid.cells))]);
}

/** The readings are made on a grid that is twice as fine, so that the solver is not tested against itself. */
async function simulateReadings(
  scope: Scope,
  hidden: Polygons,
  params: InverseParams,
  { grid, buffer: readings }: Field,
): Promise<void> {
  const fineGrid = { ...grid, cells: scaled(grid.cells, 2), spacing: scaled(grid.spacing, 0.5) };
  const fineCount = product(fineGrid.cells);
  const levelSet = createField(scope, 'hidden', fineGrid, new Float32Array(fineCount).fill(BAND_WIDTH));
  await paintLevelSet(scope.gpu, levelSet, { erased: [], added: hidden });
  const problem = potentialProblem(scope, levelSet, params);

  const maxPotential = scope.buffer('largest potential', 16);
  const noise = { amplitude: params.noise / 100, seed: params.seed };
  const terms = snippetOf(readingsShader, {
    uses: [onGrid(grid)],
    bind: { readings, maxPotential, noise, finePotentials: problem.potentials },
  });
  await scope.run([
    ...problem.tasks,
    ...reduce(scope, { label: 'readings', terms, over: fineCount, result: maxPotential, operation: 'max' }),
    kernelsOf(readingsShader, { label: 'readings', uses: [terms] }).takeReading(product(grid.cells)),
  ]);
  if (!(await problem.isSolved())) {
    throw new RunError(
      'The potential round the hidden conductors was not found. Draw them at least a cell wide, or raise solverLimit.',
    );
  }
}
