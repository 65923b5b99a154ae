import { access, constants, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { InputError, messageOf, RunError } from '../../gpu/core/errors.ts';
import { writeCsv } from '../io/csv.ts';
import { writeNpy } from '../io/npy.ts';
import { embedText } from '../io/png.ts';
import { writeScene } from '../io/scene-file.ts';
import { writeStl } from '../io/stl.ts';
import { writeSvg } from '../io/svg.ts';
import type { Measures } from '../models/model.ts';
import { render } from '../simulation/render.ts';
import type { Ending, Simulation } from '../simulation/simulation.ts';

export interface RunResult {
  model: string;
  steps: number;
  time: number;
  ended: Ending;
  measures: Measures;
  warnings: string[];
  adapter: string;
  seconds: number;
}

const PICTURE_PIXELS = 1024;

/** Makes the folder before the run, so that no run is lost to a bad path. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(join(folder, 'fields'), { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`--out: cannot write to "${folder}" (${messageOf(error)}). Choose another folder.`);
  }
}

export async function saveOutputs(
  folder: string,
  simulation: Simulation,
  result: RunResult,
  history: Record<string, number>[],
): Promise<void> {
  const save = (name: string, contents: string | Uint8Array): Promise<void> =>
    writeFile(join(folder, name), contents).catch((error: unknown) => {
      throw new RunError(`Cannot save ${name} in "${folder}": ${messageOf(error)}.`);
    });
  const { domain, title } = simulation.scene;
  const snapshot = writeScene(await simulation.snapshot());
  await save('snapshot.json', snapshot);
  await save('history.csv', writeCsv(history));

  const grids: Record<string, unknown> = {};
  for (const name of Object.keys(simulation.model.fields)) {
    const { values, ...grid } = await simulation.field(name);
    await save(`fields/${name}.npy`, writeNpy(values, grid.cells));
    grids[name] = grid;
  }
  await save('fields/grids.json', `${JSON.stringify(grids)}\n`);

  if (domain.min.length === 3) {
    await save('surface.stl', writeStl(await simulation.surface()));
  } else {
    const curves = await simulation.outline();
    await save('outline.json', `${JSON.stringify({ curves })}\n`);
    await save('outline.svg', writeSvg(curves, domain, title));
  }
  await save('picture.png', embedText(encode(await render(simulation, PICTURE_PIXELS)), snapshot));
  await save('result.json', `${JSON.stringify(result, null, 2)}\n`);
}
