import {
  centreOf,
  createField,
  type Field,
  type Grid,
  inCellUnits,
  onGrid,
  product,
} from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import mediumShader from '../../../../shaders/models/flow/hele-shaw/medium.wgsl';
import toolsShader from '../../../../shaders/models/flow/hele-shaw/medium-tools.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { type Coefficient, coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintAttribute } from '../../shared/paint.ts';

/** The coefficient of a patch that gives none. */
export const PATCH_COEFFICIENT = 0.1;

/** The coefficient g, as typed and as painted. */
export interface Medium {
  /** Defines `capacityAt(node, t)`, which is 1/g. */
  readonly snippet: Snippet;
  /** The share of each cell that patches cover, if there are any. */
  readonly patches?: Field;
  /** Refuses a g that is not positive on a dry node, and returns g as a field. */
  check(wet: Field): Promise<FlatRun['fields'][string]>;
}

export async function createMedium(
  context: BuildContext<{ coefficient: Coefficient }>,
  grid: Grid,
  clock: Clock,
): Promise<Medium> {
  const { scope, params, drawn } = context;
  const over = product(grid.cells);
  const patches = scope.buffer('medium', 8 * over);
  const base = combine(
    onGrid(inCellUnits(grid)),
    placesOn(grid),
    coefficient(scope, 'coefficient', params.coefficient),
  );
  const tools = (bind: Pass['bind']): Snippet => combine(base, { shaders: [toolsShader], bind });
  const pass = (kernel: string, bind: Pass['bind']): Pass => ({ ...tools(bind), label: 'medium', kernel, over });
  const shownBy = (kernel: string): Field => {
    const shown = createField(scope, 'medium', grid);
    return { ...shown, refresh: [pass(kernel, { patches, clock: clock.state, shown: shown.buffer })] };
  };

  await paintAttribute(
    scope.gpu,
    grid,
    patches,
    drawn.on(grid),
    'medium',
    ({ coefficient = PATCH_COEFFICIENT }) => 1 / coefficient,
  );

  return {
    snippet: combine(base, { shaders: [mediumShader], bind: { patches } }),
    patches: drawn.withRole('medium').length > 0 ? shownBy('showPatches') : undefined,
    async check({ buffer: fractions, refresh = [] }) {
      const result = scope.buffer('range of the coefficient', 16);
      const terms = tools({ patches, fractions, clock: clock.state });
      await scope.run([...refresh, ...reduce(scope, { label: 'medium', terms, over, result, operation: 'max' })]);
      const [culprit, highest, lowest] = await result.readFloats(3);
      if (culprit > 0) {
        throw new InputError(
          `params.coefficient: it must be a positive number wherever the medium is dry, and at ` +
            `(${centreOf(grid, culprit - 1)
              .map((at) => rounded(at))
              .join(', ')}) it is not. Add a constant, or use max(..., 0.01).`,
        );
      }
      return {
        ...shownBy('showCoefficient'),
        range: [highest > -1.001 * lowest ? rounded(-lowest) : 0, rounded(highest)],
      };
    },
  };
}
