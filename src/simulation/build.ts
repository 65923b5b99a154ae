import type { DeviceBuffer } from '../../gpu/core/buffer.ts';
import type { Gpu } from '../../gpu/core/device.ts';
import { LimitError } from '../../gpu/core/errors.ts';
import { product } from '../../gpu/core/grid.ts';
import { countStep, createProgress } from '../../gpu/core/progress.ts';
import type { Program } from '../../gpu/core/scheduler.ts';
import { Scope } from '../../gpu/core/scope.ts';
import type { BuildContext, Model, Run, Warning } from '../models/model.ts';
import type { Domain, Params } from '../scene/scene.ts';

/** A model's run with all that it owns. An edit replaces it whole, so a failed edit changes nothing. */
export interface Build {
  readonly scope: Scope;
  readonly run: Run;
  readonly program: Program;
  readonly progress: DeviceBuffer;
  readonly params: Params;
  readonly advice: readonly Warning[];
  /** The step at which it was built. */
  readonly step: number;
}

/** Longer lines than this would need tables and a kernel's index arithmetic beyond what is tested. */
const LONGEST_SIDE = 2 ** 16;

export async function build(
  gpu: Gpu,
  model: Model,
  step: number,
  context: Omit<BuildContext<Params>, 'scope' | 'progress'>,
): Promise<Build> {
  const { params, domain } = context;
  if (!model.meshFree) checkGrid(gpu, domain);
  const advice = model.advise(params, domain);
  const scope = new Scope(gpu);
  try {
    const progress = createProgress(scope);
    const run = await model.build({ ...context, scope, progress });
    const program = await scope.compile([...run.step, countStep(progress)]);
    return { scope, run, program, progress, params, advice, step };
  } catch (error) {
    scope.dispose();
    const field = model.meshFree ? 'params.dt' : 'domain.cells';
    throw error instanceof LimitError ? new LimitError(`${field}: ${error.message}`) : error;
  }
}

function checkGrid(gpu: Gpu, { cells = [] }: Domain): void {
  // A little is left for the rim that some working arrays have.
  const most = Math.floor(gpu.largestBuffer / 4);
  if (product(cells.map((count) => count + 3)) <= most && Math.max(...cells) <= LONGEST_SIDE) return;
  const side = Math.floor(most ** (1 / cells.length)) - 3;
  throw new LimitError(
    `domain.cells: a grid of ${cells.join(' x ')} is past this device's limit of about ` +
      `${cells.map(() => side).join(' x ')} cells, and ${LONGEST_SIDE} along one side. Use fewer cells.`,
  );
}
