import { existsSync } from 'node:fs';
import { access, constants, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { encode } from 'fast-png';
import { embedText } from '../io/image/png.ts';
import { writeStl } from '../io/mesh/stl.ts';
import { writeCsv } from '../io/table/csv.ts';
import { InputError, messageOf, RunError } from '../messages/errors.ts';
import type { Chart, Measures } from '../models/core/measuring.ts';
import { writeScene } from '../simulation/documents/scene-file.ts';
import { fieldFiles } from '../simulation/fields.ts';
import { outlineFiles } from '../simulation/outline-files.ts';
import { render } from '../simulation/render.ts';
import type { Ending, Simulation } from '../simulation/simulation.ts';

export interface RunResult {
  model: string;
  steps: number;
  time: number;
  ended: Ending;
  measures: Measures;
  /** These are the measures of an optimiser's black-and-white part, if they were asked for. */
  part?: Record<string, number>;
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

/** Saves the snapshot of a run that is cut short, and gives its path. With no folder it goes here, beside any earlier one. */
export async function saveUnfinished(
  folder: string | undefined,
  simulation: Simulation,
  history: Record<string, number>[],
): Promise<string> {
  let path = join(folder ?? '', 'snapshot.json');
  for (let number = 2; folder === undefined && existsSync(path); number++) path = `snapshot-${number}.json`;
  await saveWhole(path, writeScene(await simulation.snapshot()));
  if (folder !== undefined) {
    await saveWhole(join(folder, 'history.csv'), writeCsv(history));
    await rm(join(folder, 'result.json'), { force: true });
  }
  return path;
}

/**
 * Writes a file atomically, so that one which is being replaced, such as the snapshot that a run went on from, is never
 * left in part.
 */
async function saveWhole(path: string, contents: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(`${path}.part`, contents);
    await rename(`${path}.part`, path);
  } catch (error) {
    throw new RunError(`Cannot save "${path}": ${messageOf(error)}.`);
  }
}

/** Saves all the files of a run. A run that failed has no result, but may still have a last good state. */
export async function saveOutputs(
  folder: string,
  simulation: Simulation,
  history: Record<string, number>[],
  result?: RunResult,
): Promise<void> {
  const save = (name: string, contents: string | Uint8Array): Promise<void> => saveWhole(join(folder, name), contents);
  const snapshot = writeScene(await simulation.snapshot());
  await save('snapshot.json', snapshot);
  await save('history.csv', writeCsv(history));

  await saveFields(folder, simulation);
  for (const [name, chart] of Object.entries(await simulation.charts()))
    await save(`charts/${name}.csv`, writeCsv(rowsOf(chart)));

  const { outline, surface, spline } = simulation.current.run.exporting;
  if (surface) await save('surface.stl', writeStl(await simulation.surface()));
  if (spline) await save('spline.json', `${JSON.stringify(await simulation.spline())}\n`);
  if (outline) {
    const { curves, svg, dxf } = await outlineFiles(simulation, simulation.document.title);
    await save('outline.json', `${JSON.stringify({ curves })}\n`);
    await save('outline.svg', svg);
    await save('outline.dxf', dxf);
  }
  await save('picture.png', embedText(encode(await render(simulation, PICTURE_PIXELS)), snapshot));
  if (result) await save('result.json', `${JSON.stringify(result, null, 2)}\n`);
}

async function saveFields(folder: string, simulation: Simulation): Promise<void> {
  const grids: Record<string, unknown> = {};
  for (const name of Object.keys(simulation.current.run.viewing.fields)) {
    const { npy, vtk } = await fieldFiles(simulation, name);
    await saveWhole(join(folder, `fields/${name}.npy`), npy);
    await saveWhole(join(folder, `fields/${name}.vtk`), vtk);
    const { cells, min, max } = await simulation.field(name);
    grids[name] = { cells, min, max };
  }
  await saveWhole(join(folder, 'fields/grids.json'), `${JSON.stringify(grids)}\n`);
}

/** Turns a chart into rows of a table. A value that is NaN leaves its cell empty. */
function rowsOf({ across, x, series }: Chart): Record<string, number>[] {
  return x.map((at, index) => {
    const row = { [across]: at };
    for (const [name, values] of Object.entries(series)) {
      if (!Number.isNaN(values[index])) row[name] = values[index];
    }
    return row;
  });
}
