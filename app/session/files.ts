import { readScene, type Scene } from '../../src/index.ts';
import { checkSize } from '../../src/io/bytes/limits.ts';
import { embeddedText, isPng } from '../../src/io/image/png.ts';
import { InputError, messageOf } from '../../src/messages/errors.ts';
import type { GalleryEntry } from '../../src/simulation/documents/gallery.ts';
import { getState, setState } from '../state/store.ts';
import type { Session } from './session.ts';

const EXTENSIONS = '.json,.png,.jpg,.jpeg,.svg,.stl,.obj,.npy,.csv,.tsv,.txt,.pdb,.ent,.xyz';

async function fetchFromGallery<Contents>(file: string): Promise<Contents> {
  const response = await fetch(`gallery/${file}.json`).catch(() => undefined);
  if (!response?.ok)
    throw new InputError(
      `The gallery's "${file}" did not load. Check its name, and that the app is still being served.`,
    );
  return response.json();
}

export function fetchGallery(): Promise<GalleryEntry[]> {
  return fetchFromGallery('index');
}

export function fetchScene(name: string): Promise<Scene> {
  return fetchFromGallery(name);
}

export function openGalleryScene(session: Session, name: string): void {
  session.open(() => fetchScene(name), { loop: true });
}

export function chooseFile(session: Session): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: EXTENSIONS });
  input.addEventListener('change', () => input.files?.[0] && openFile(session, input.files[0]));
  input.click();
}

/**
 * Opens a scene, a snapshot or an exported PNG. Any other file is first shown, with choices of how to take it.
 * A table is taken as samples if it looks so, unless it is opened `asDrawing`.
 */
export function openFile(session: Session, file: File, { asDrawing = false } = {}): void {
  session.tasks.request(`Reading ${file.name}`, async () => {
    try {
      checkSize(file.size);
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (isScene(bytes, file.name)) {
        const scene = await readScene(bytes);
        if (!session.tasks.isCancelled) session.open(async () => scene);
        return;
      }
      const { readSheet, readSource } = await import('../../src/io/source.ts');
      const name = file.name.replace(/\.\w+$/, '').slice(0, 500);
      const anyTable = getState().model?.columns !== undefined;
      const sheet = asDrawing
        ? undefined
        : await readSheet(bytes, { anyTable, report: (fraction) => session.tasks.report(fraction) });
      const dialog = sheet
        ? ({ kind: 'sheet', sheet, name, file } as const)
        : ({ kind: 'import', source: await readSource(bytes), name } as const);
      if (!session.tasks.isCancelled) setState({ error: undefined, dialog });
    } catch (error) {
      session.tasks.stopIfCancelled();
      throw new InputError(`${file.name} was not opened. ${messageOf(error)}`);
    }
  });
}

/** Returns the file that pasted text stands for, if it is a scene, SVG or a table. */
export function fileOfText(text: string): File | undefined {
  return /^\s*[{<]|\d\s*[,;\t]\s*-?[\d.].*\n/.test(text) ? new File([text], 'Pasted text') : undefined;
}

function isScene(bytes: Uint8Array, name: string): boolean {
  if (isPng(bytes)) return embeddedText(bytes) !== undefined;
  return /\.json$/i.test(name) || /^\s*\{/.test(new TextDecoder().decode(bytes.subarray(0, 100)));
}
