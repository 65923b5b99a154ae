import type { DeviceBuffer } from '../../gpu/core/buffer.ts';
import type { Gpu } from '../../gpu/core/device.ts';
import { product } from '../../gpu/core/grid.ts';
import { countStep, createProgress, OPERATOR_FAULTS } from '../../gpu/core/progress.ts';
import type { Program } from '../../gpu/core/scheduler.ts';
import { Scope } from '../../gpu/core/scope.ts';
import { MAX_SUBSTEPS } from '../../gpu/ops/basic/clock.ts';
import { LimitError } from '../messages/errors.ts';
import type { Warning } from '../models/core/measuring.ts';
import type { Model } from '../models/core/model.ts';
import type { Run, Stepping } from '../models/core/run.ts';
import { type Origin, State } from '../models/core/state/state.ts';
import { type Domain, type Params, type Scene, shapesOf } from '../scene/scene.ts';
import { Drawing } from '../scene/shapes/drawing.ts';
import { timelineOf } from './timeline.ts';

/** A model's run with all that it owns. An edit replaces it whole, so a failed edit changes nothing. */
export interface Build {
  readonly scope: Scope;
  readonly run: Run;
  readonly state: Pick<State, 'save'>;
  readonly program: Program;
  readonly progress: DeviceBuffer;
  readonly params: Params;
  readonly advice: readonly Warning[];
  /** The step at which it was built. */
  readonly step: number;
}

/** Longer lines than this would need tables and a kernel's index arithmetic beyond what is tested. */
const LONGEST_SIDE = 2 ** 16;

/** Builds the run at `step` of a scene that has only the events up to now. */
export async function build(gpu: Gpu, model: Model, scene: Scene, step: number, origin: Origin): Promise<Build> {
  const { domain, events = [] } = scene;
  const timeline = timelineOf(model, scene);
  const params = timeline.paramsAt(step);
  const drawn = new Drawing(gpu, domain, shapesOf(scene));
  const edit = origin.kind === 'edit' ? events.at(-1) : undefined;
  const drawing = origin.kind === 'start' ? drawn : drawn.only(edit?.shapes ?? []);
  const context = {
    domain,
    params,
    drawn,
    drawing,
    replaces: Boolean(edit?.replace?.length),
    epoch: timeline.epochAt(step),
  };
  if (!model.meshFree) checkGrid(gpu, domain);
  const advice = model.advise(params, domain);
  const scope = new Scope(gpu);
  try {
    const progress = createProgress(scope);
    const state = new State(scope, origin, { paints: drawing.shapes.length > 0 });
    const run = await model.build({ ...context, scope, state, progress });
    const program = await scope.compile([...run.stepping.step, countStep(progress)]);
    return { scope, run, state, program, progress, params, advice, step };
  } catch (error) {
    scope.dispose();
    const field = model.meshFree ? 'params.dt' : 'domain.cells';
    throw error instanceof LimitError ? new LimitError(`${field}: ${error.message}`) : error;
  }
}

const FAULTS: Record<number, string> = {
  [OPERATOR_FAULTS.NOT_CONVERGED]:
    'A linear solve did not converge, so there is no result. Raise solverLimit, or widen the thinnest parts of the drawing.',
  [OPERATOR_FAULTS.TOO_MANY_SUBSTEPS]: `One step needs more than ${MAX_SUBSTEPS} stable sub-steps. Lower dt, or the speeds.`,
  [OPERATOR_FAULTS.NOT_FINITE]:
    'A speed is not finite near the front. Check the formulas for a division by zero or a negative root.',
};

export function messageOfFault({ faults }: Stepping, code: number): string {
  return faults?.[code] ?? FAULTS[code];
}

function checkGrid(gpu: Gpu, { cells = [] }: Domain): void {
  // A little is left for the rim that some working arrays have.
  const maxCells = Math.floor(gpu.largestBuffer / 4);
  if (product(cells.map((count) => count + 3)) <= maxCells && Math.max(...cells) <= LONGEST_SIDE) return;
  const side = Math.floor(maxCells ** (1 / cells.length)) - 3;
  throw new LimitError(
    `domain.cells: a grid of ${cells.join(' x ')} is past this device's limit of about ` +
      `${cells.map(() => side).join(' x ')} cells, and ${LONGEST_SIDE} along one side. Use fewer cells.`,
  );
}
