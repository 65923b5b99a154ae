import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { Gpu } from '../../gpu/core/device.ts';
import { InputError, MeniscusError } from '../messages/errors.ts';
import { flatten } from '../models/core/measuring.ts';
import type { Params, Scene, Stop } from '../scene/scene.ts';
import { parseScene } from '../simulation/documents/parse.ts';
import { readDocument } from '../simulation/documents/scene-file.ts';
import { createSimulation, type Ending, type Simulation } from '../simulation/simulation.ts';
import { readSceneBytes } from './files.ts';
import { Forecast } from './forecast.ts';
import { collectSetting, duration, type Setting, wholeNumber, withSetting } from './options.ts';
import { prepareFolder, type RunResult, saveOutputs, saveUnfinished } from './outputs.ts';
import { withFiles } from './references.ts';
import { say, showProgress } from './terminal.ts';

export interface RunOptions extends Stop {
  set?: Setting[];
  out?: string;
  every?: number;
  solvePart?: boolean;
  json?: boolean;
}

/** A scene that does not say when to stop takes this many steps. */
const DEFAULT_STEPS = 1000;
/** A history has about this many rows, unless --every says otherwise. */
const DEFAULT_ROWS = 200;

/** A run looks this often whether it has been interrupted. */
const STRETCH_MILLISECONDS = 300;

/** A prepared run has its scene and, for a snapshot, the parameters that change from its step on. */
export interface Prepared {
  readonly scene: Scene;
  readonly change?: Params;
}

/** This is thrown by a run that was told to stop, once it has saved where it was. */
export class Interrupted extends MeniscusError {}

/** Adds the argument and the options that every command which runs a scene has. */
export function withRunOptions(command: Command): Command {
  return command
    .argument('<scene>', 'a JSON file, an exported PNG, or the name of a gallery scene')
    .option('--steps <n>', "stop at this step, counted from step 0; replaces the scene's stop", wholeNumber(0))
    .option('--time <t>', "stop at this time; replaces the scene's stop", duration)
    .option('--set <path=value>', 'change the scene, such as params.dt=1e-4; repeatable', collectSetting)
    .option('--every <n>', `steps between rows of the history (default: about ${DEFAULT_ROWS} rows)`, wholeNumber(1))
    .option('--solve-part', "at the end, solve an optimiser's black-and-white part as well")
    .option('--json', 'print the result as JSON');
}

/**
 * Returns the scene as the options leave it. A snapshot's past is not rewritten: its new parameters come back as a
 * `change`.
 */
export async function prepare(name: string, { set = [], steps, time }: RunOptions): Promise<Prepared> {
  const document = readDocument(await readSceneBytes(name));
  const resumes = Object(document).state !== undefined;
  const changes = resumes ? set.filter(({ path }) => path[0] === 'params') : [];
  const fixed = resumes && set.find(({ path }) => ['model', 'domain', 'shapes'].includes(path[0]));
  if (fixed)
    throw new InputError(
      `--set ${fixed.path.join('.')}: this cannot change in a snapshot. Set it in the original scene.`,
    );

  const apply = async (settings: Setting[], start: unknown): Promise<Scene> =>
    parseScene(
      await withFiles(
        settings.reduce((json, each) => withSetting(json, each), start),
        dirname(name),
      ),
    );
  const scene = await apply(
    set.filter((setting) => !changes.includes(setting)),
    document,
  );
  if (steps !== undefined || time !== undefined) scene.stop = { steps, time };
  if (changes.length === 0) return { scene };
  return { scene, change: (await apply(changes, { ...scene, params: {} })).params };
}

export async function runScene(
  gpu: Gpu,
  { scene, change }: Prepared,
  { out, every, solvePart }: RunOptions,
  signal?: AbortSignal,
): Promise<RunResult> {
  const started = performance.now();
  const simulation = await createSimulation(gpu, scene);
  if (change) await simulation.edit({ params: change });
  if (solvePart && !simulation.current.run.exporting.solvePart)
    throw new InputError(`--solve-part: ${scene.model} is not an optimiser. Leave it out.`);
  if (out !== undefined) await prepareFolder(out);

  let last = simulation.lastStep(scene.stop ?? {});
  if (last === Number.POSITIVE_INFINITY) {
    last = simulation.steps + DEFAULT_STEPS;
    say(`The scene has no stop, so it runs for at most ${DEFAULT_STEPS} steps. Give --steps or --time to choose.`);
  }
  const history: Record<string, number>[] = [];
  const interval = every ?? Math.max(1, Math.ceil((last - simulation.steps) / DEFAULT_ROWS));
  const forecast = new Forecast(simulation.steps, last);
  const ended = await runInStages(simulation, last, interval, async (isDue) => {
    showProgress(`step ${simulation.steps} of ${last}${forecast.after(simulation.steps)}`);
    if (out !== undefined && (isDue || signal?.aborted))
      history.push({ step: simulation.steps, time: simulation.time, ...flatten(await simulation.measure()) });
    if (!signal?.aborted) return;
    const path = await saveUnfinished(out, simulation, history);
    throw new Interrupted(`Stopped at step ${simulation.steps}. To go on: meniscus run ${JSON.stringify(path)}`);
  }).catch(async (error: unknown) => {
    if (out !== undefined && simulation.current.run.stepping.outlivesFaults && !(error instanceof Interrupted))
      await saveOutputs(out, simulation, history);
    throw error;
  });

  const result = {
    model: scene.model,
    steps: simulation.steps,
    time: simulation.time,
    ended,
    measures: await simulation.measure(),
    part: solvePart ? await simulation.solvePart() : undefined,
    warnings: (await simulation.warnings()).map(({ message }) => message),
    adapter: gpu.adapter,
    seconds: (performance.now() - started) / 1000,
  };
  if (out !== undefined) await saveOutputs(out, simulation, history, result);
  return result;
}

/** Calls `visit` every so often. It is due at the start, at every multiple of `interval`, and at the end. */
async function runInStages(
  simulation: Simulation,
  last: number,
  interval: number,
  visit: (isDue: boolean) => Promise<void>,
): Promise<Ending> {
  let ended = await simulation.run({ steps: simulation.steps });
  await visit(true);
  while (ended === 'stop' && simulation.steps < last) {
    const due = Math.min(last, interval * (Math.floor(simulation.steps / interval) + 1));
    const soon = simulation.steps + simulation.current.program.runsWithin(STRETCH_MILLISECONDS);
    ended = await simulation.run({ steps: Math.min(due, soon) });
    await visit(ended !== 'stop' || simulation.steps === due);
  }
  return ended;
}
