import type { Gpu } from '../../../../../gpu/core/device.ts';
import { createProgress } from '../../../../../gpu/core/progress.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import type { BuildContext } from '../../../../models/core/run.ts';
import { State } from '../../../../models/core/state/state.ts';
import { loadModel } from '../../../../models/registry.ts';
import { withDefaults } from '../../../../scene/declaration.ts';
import type { Params } from '../../../../scene/scene.ts';
import { Drawing } from '../../../../scene/shapes/drawing.ts';
import type { Setup } from '../../../support/simulate.ts';

/**
 * Gives a model's build context to a check that assembles parts of the model itself. Only checks of what no run exports,
 * such as gradients, need this.
 */
export function withContext<Values extends Params, Result>(
  gpu: Gpu,
  { model, domain, shapes = [], params }: Setup,
  use: (context: BuildContext<Values>) => Promise<Result>,
): Promise<Result> {
  return withScope(gpu, async (scope) => {
    const drawn = new Drawing(gpu, domain, shapes);
    return use({
      scope,
      domain,
      drawn,
      drawing: drawn,
      replaces: false,
      state: new State(scope, { kind: 'start' }),
      progress: createProgress(scope),
      params: withDefaults(await loadModel(model), domain, { accuracy: 'tight', ...params }) as Values,
      epoch: { time: 0, steps: 0, dt: 1 },
    });
  });
}

/** Differentiates a response by central differences. Its argument is the size of a change to the design. */
export async function centralDifference(response: (change: number) => Promise<number>, step: number): Promise<number> {
  return ((await response(step)) - (await response(-step))) / (2 * step);
}
