import type { SnippetOf } from '../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import {
  centreOf,
  createField,
  type Field,
  type Grid,
  inCellUnits,
  onGrid,
  product,
} from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import mediumShader from '../../../../shaders/models/flow/hele-shaw/medium.wgsl';
import viewsShader from '../../../../shaders/models/flow/hele-shaw/medium-views.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { ShownField } from '../../core/viewing.ts';
import { paintAttribute } from '../../shared/paint.ts';
import type { HeleShawParams } from './params.ts';

/** A patch that gives no coefficient has this one. */
export const PATCH_COEFFICIENT = 0.1;

/** The coefficient g, as the parameter gives it and as painted patches replace it. */
export interface Medium {
  /** Defines `capacityAt(node, t)`, which is 1/g. */
  readonly snippet: SnippetOf<typeof mediumShader>;
  /** The fraction of each cell that patches cover, if there are any. */
  readonly patches?: Field;
  /** The field of g at the present time. */
  readonly coefficient: Field;
  readonly clock: Clock;
}

export async function createMedium(
  { scope, params, drawn }: BuildContext<HeleShawParams>,
  grid: Grid,
  clock: Clock,
): Promise<Medium> {
  const nodeCount = product(grid.cells);
  const patches = scope.buffer('medium', 8 * nodeCount);
  const capacityOf = (patch: Shape): number => 1 / (patch.coefficient ?? PATCH_COEFFICIENT);
  await paintAttribute(scope.gpu, grid, patches, drawn.on(grid), 'medium', capacityOf);
  const snippet = snippetOf(mediumShader, {
    uses: [onGrid(inCellUnits(grid)), placesOn(grid), coefficient(scope, 'coefficient', params.coefficient)],
    bind: { patches },
  });

  const views = kernelsOf(viewsShader, { label: 'medium', uses: [snippet], bind: { clock: clock.state } });
  const shownBy = (kernel: 'showPatches' | 'showCoefficient'): Field => {
    const field = createField(scope, 'medium', grid);
    return { ...field, refresh: [views[kernel](nodeCount, { bind: { shown: field.buffer } })] };
  };
  return {
    snippet,
    patches: drawn.withRole('medium').length > 0 ? shownBy('showPatches') : undefined,
    coefficient: shownBy('showCoefficient'),
    clock,
  };
}

/** Refuses a g that is not positive on a dry node, and returns the field of g with its range. */
export async function checkedCoefficient(scope: Scope, medium: Medium, fill: Field): Promise<ShownField> {
  const { grid, refresh = [] } = fill;
  const maxima = scope.buffer('range of the coefficient', 16);
  const terms = snippetOf(viewsShader, {
    functions: ['term'],
    uses: [medium.snippet],
    bind: { fills: fill.buffer, clock: medium.clock.state },
  });
  await scope.run([
    ...refresh,
    ...reduce(scope, { label: 'medium', terms, over: product(grid.cells), result: maxima, operation: 'max' }),
  ]);
  // The node's index is counted from 1, so that 0 can mean that there is none.
  const [invalidNodeFromOne, max, negatedMin] = await maxima.readFloats(3);
  if (invalidNodeFromOne > 0) {
    const place = centreOf(grid, invalidNodeFromOne - 1).map((at) => rounded(at));
    throw new InputError(
      'params.coefficient: it must be a positive number wherever the medium is dry, and at ' +
        `(${place.join(', ')}) it is not. Add a constant, or use max(..., 0.01).`,
    );
  }
  const min = -negatedMin;
  const isUniform = max <= 1.001 * min;
  return { ...medium.coefficient, range: [isUniform ? 0 : rounded(min), rounded(max)] };
}
