import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import readingsShader from '../../../../shaders/models/fields/inverse-interface/readings.wgsl';
import typedShader from '../../../../shaders/models/fields/inverse-interface/typed.wgsl';
import type { Polygons } from '../../../geometry/polygons.ts';
import { scaled } from '../../../geometry/vectors.ts';
import { RunError } from '../../../messages/errors.ts';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import type { InverseParams } from './model.ts';
import { stateOf } from './state.ts';

/** Fills in the readings: those that are given, or else what hidden conductors give on a grid that is twice as fine. */
export function takeReadings(
  { scope: { gpu }, params }: BuildContext<InverseParams>,
  hidden: Polygons,
  { grid, buffer: readings }: Field,
): Promise<void> {
  const count = product(grid.cells);
  return withScope(gpu, async (scope) => {
    if (hidden.length === 0) {
      const typed = coefficient(scope, 'typedReading', params.readings);
      const snippet = combine(onGrid(grid), placesOn(grid), typed, { shaders: [typedShader], bind: { readings } });
      return scope.run([passesOf(snippet, 'readings')('takeCell', count)]);
    }
    const fine = { ...grid, cells: scaled(grid.cells, 2), spacing: scaled(grid.spacing, 0.5) };
    const levelSet = createField(scope, 'hidden', fine, new Float32Array(4 * count).fill(BAND_WIDTH));
    await paintLevelSet(gpu, levelSet, { erased: [], added: hidden });
    const state = stateOf(scope, levelSet, params.pattern, params.solverLimit);
    const largest = scope.buffer('largest potential', 16);
    const snippet = combine(onGrid(grid), {
      shaders: [readingsShader],
      bind: { readings, largest, finer: state.potentials, noise: { level: params.noise / 100, seed: params.seed } },
    });
    const terms = reached(snippet, 'term');
    await scope.run([
      ...state.tasks,
      ...reduce(scope, { label: 'readings', terms, over: 4 * count, result: largest, operation: 'max' }),
      passesOf(snippet, 'readings')('readCell', count),
    ]);
    if (!(await state.isSolved()))
      throw new RunError(
        'The potential round the hidden conductors was not found. Draw them at least a cell wide, or raise solverLimit.',
      );
  });
}
