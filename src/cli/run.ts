import { dirname } from 'node:path';
import { Command } from 'commander';
import type { Gpu } from '../../gpu/core/device.ts';
import { InputError } from '../../gpu/core/errors.ts';
import { readDocument } from '../io/scene-file.ts';
import { flatten } from '../models/model.ts';
import { parseScene } from '../scene/parse.ts';
import type { Params, Scene, Stop } from '../scene/scene.ts';
import { createSimulation, type Ending, type Simulation } from '../simulation/simulation.ts';
import { readSceneBytes } from './files.ts';
import { collectSetting, duration, type Setting, wholeNumber, withSetting } from './options.ts';
import { prepareFolder, type RunResult, saveOutputs } from './outputs.ts';
import { withFiles } from './references.ts';
import { print, printJson, say, showProgress, table, withGpu } from './terminal.ts';

interface RunOptions extends Stop {
  set?: Setting[];
  out?: string;
  every?: number;
  solvePart?: boolean;
  json?: boolean;
}

/** Steps taken by a scene that does not say when to stop. */
const DEFAULT_STEPS = 1000;
/** About how many rows a history has, unless --every says otherwise. */
const DEFAULT_ROWS = 200;

export function runCommand(): Command {
  return new Command('run')
    .description('run a scene, or go on from a snapshot')
    .argument('<scene>', 'a JSON file, an exported PNG, or the name of a gallery scene')
    .option('--steps <n>', "stop at this step, counted from step 0; replaces the scene's stop", wholeNumber(0))
    .option('--time <t>', "stop at this time; replaces the scene's stop", duration)
    .option('--set <path=value>', 'change the scene, such as params.dt=1e-4; repeatable', collectSetting)
    .option('--out <dir>', 'save the result, history, snapshot, fields, picture and outline here')
    .option('--every <n>', `steps between rows of the history (default: about ${DEFAULT_ROWS} rows)`, wholeNumber(1))
    .option('--solve-part', "at the end, solve an optimiser's black-and-white part as well")
    .option('--json', 'print the result as JSON')
    .action(async (name: string, options: RunOptions) => {
      const { scene, change } = await prepare(name, options);
      const result = await withGpu((gpu) => run(gpu, scene, change, options));
      for (const warning of result.warnings) say(`warning: ${warning}`);
      const { model, steps, time, ended, measures, part = {} } = result;
      if (options.json) printJson(result);
      else
        print(
          table([
            ...Object.entries({ model, steps, time, ended, ...flatten(measures) }),
            ...Object.entries(part).map(([key, value]) => [`part.${key}`, value]),
          ]),
        );
    });
}

/**
 * The scene as the options leave it. A snapshot's past is not rewritten: its new parameters come back as a `change`.
 */
async function prepare(
  name: string,
  { set = [], steps, time }: RunOptions,
): Promise<{ scene: Scene; change?: Params }> {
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

async function run(
  gpu: Gpu,
  scene: Scene,
  change: Params | undefined,
  { out, every, solvePart }: RunOptions,
): Promise<RunResult> {
  const started = performance.now();
  const simulation = await createSimulation(gpu, scene);
  if (change) await simulation.edit({ params: change });
  if (solvePart && !simulation.current.run.solvePart)
    throw new InputError(`--solve-part: ${scene.model} is no optimiser. Leave it out.`);
  if (out !== undefined) await prepareFolder(out);

  let last = simulation.lastStep(scene.stop ?? {});
  if (last === Number.POSITIVE_INFINITY) {
    last = simulation.steps + DEFAULT_STEPS;
    say(`The scene has no stop, so it runs for at most ${DEFAULT_STEPS} steps. Give --steps or --time to choose.`);
  }
  const history: Record<string, number>[] = [];
  const interval = every ?? Math.max(1, Math.ceil((last - simulation.steps) / DEFAULT_ROWS));
  const ended = await runInStages(simulation, last, interval, async () => {
    showProgress(`step ${simulation.steps} of ${last}`);
    if (out !== undefined)
      history.push({ step: simulation.steps, time: simulation.time, ...flatten(await simulation.measure()) });
  }).catch(async (error: unknown) => {
    if (out !== undefined && simulation.current.run.outlivesFaults) await saveOutputs(out, simulation, history);
    throw error;
  });

  const result = {
    model: scene.model,
    steps: simulation.steps,
    time: simulation.time,
    ended,
    measures: await simulation.measure(),
    ...(solvePart && { part: await simulation.solvePart() }),
    warnings: (await simulation.warnings()).map(({ message }) => message),
    adapter: gpu.adapter,
    seconds: (performance.now() - started) / 1000,
  };
  if (out !== undefined) await saveOutputs(out, simulation, history, result);
  return result;
}

/** Calls `visit` at the start, at every multiple of `interval`, and at the end. */
async function runInStages(
  simulation: Simulation,
  last: number,
  interval: number,
  visit: () => Promise<void>,
): Promise<Ending> {
  let ended = await simulation.run({ steps: simulation.steps });
  await visit();
  while (ended === 'stop' && simulation.steps < last) {
    ended = await simulation.run({ steps: Math.min(last, interval * (Math.floor(simulation.steps / interval) + 1)) });
    await visit();
  }
  return ended;
}
