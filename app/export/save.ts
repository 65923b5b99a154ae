import type { Scene, Simulation } from '../../src/index.ts';
import { embedText } from '../../src/io/image/png.ts';
import { writeStl } from '../../src/io/mesh/stl.ts';
import { writeCsv } from '../../src/io/table/csv.ts';
import { flatten } from '../../src/models/core/measuring.ts';
import { writeScene } from '../../src/simulation/documents/scene-file.ts';
import { fieldFiles } from '../../src/simulation/fields.ts';
import { outlineFiles } from '../../src/simulation/outline-files.ts';
import { pictureOf } from '../picture/still.ts';
import type { Session } from '../session/session.ts';
import { getState } from '../state/store.ts';

/** Makes a file of the open run. `ending` is the end of its name. */
export type FileMaker = (simulation: Simulation, session: Session) => Promise<{ contents: BlobPart; ending: string }>;

export function save(session: Session, make: FileMaker): void {
  session.queue('Exporting', async (simulation) => {
    const { contents, ending } = await make(simulation, session);
    session.tasks.stopIfCancelled();
    const words = getState()
      .title.toLowerCase()
      .match(/[\p{L}\p{N}]+/gu);
    const download = `${words?.join('-').slice(0, 60) || 'meniscus'}-step-${simulation.steps}${ending}`;
    const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

export const snapshotFile: FileMaker = async (simulation) => ({
  contents: writeScene(await snapshotOf(simulation)),
  ending: '.json',
});

/** Makes a scene which, run from its start, ends where the app is now. */
export const sceneFile: FileMaker = async ({ document, steps }) => ({
  contents: writeScene(asSaved({ ...document, stop: steps > 0 ? { steps } : document.stop })),
  ending: '-scene.json',
});

export const surfaceFile: FileMaker = async (simulation) => ({
  contents: writeStl(await simulation.surface()),
  ending: '.stl',
});

export const splineFile: FileMaker = async (simulation) => ({
  contents: JSON.stringify(await simulation.spline()),
  ending: '-spline.json',
});

/** Makes a table of the measures up to now. A comparison has a column `run`, which counts from 1. */
export const historyFile: FileMaker = async () => {
  const runs = [getState(), ...getState().rivals];
  const rows = runs.flatMap(({ record, steps }, index) =>
    record.samples
      .filter(({ step }) => step <= steps)
      .map(({ step, time, measures }) => {
        const row = { step, time, ...flatten(measures) };
        return runs.length > 1 ? { run: index + 1, ...row } : row;
      }),
  );
  return { contents: writeCsv(rows), ending: '.csv' };
};

export function outlineFile(format: 'svg' | 'dxf'): FileMaker {
  return async (simulation) => ({
    contents: (await outlineFiles(simulation, getState().title))[format],
    ending: `.${format}`,
  });
}

export function fieldFile(name: string, format: 'npy' | 'vtk'): FileMaker {
  return async (simulation) => ({
    contents: (await fieldFiles(simulation, name))[format],
    ending: `-${name}.${format}`,
  });
}

/** Returns a picture with `longest` pixels on its longer side, and the snapshot inside it. */
export function pictureFile(longest: number): FileMaker {
  return async (simulation) => {
    const canvas = await pictureOf(getState(), longest);
    const png = await (await canvas.convertToBlob()).arrayBuffer();
    return { contents: embedText(new Uint8Array(png), writeScene(await snapshotOf(simulation))), ending: '.png' };
  };
}

/** Returns a scene with the title and the rivals that the app has for it. */
export function asSaved({ format, version, title: _, state, ...scene }: Scene): Scene {
  const { title, compare } = getState();
  return {
    format,
    version,
    title: title || undefined,
    ...scene,
    compare: compare.length > 0 ? [...compare] : undefined,
    state,
  };
}

/** A run that has no stop ahead of it is saved as stopping here, so that the command line ends where the app is. */
async function snapshotOf(simulation: Simulation): Promise<Scene> {
  const scene = await simulation.snapshot();
  const { steps } = simulation;
  const last = simulation.lastStep(scene.stop ?? {});
  return asSaved({ ...scene, stop: steps === 0 || (last >= steps && Number.isFinite(last)) ? scene.stop : { steps } });
}
