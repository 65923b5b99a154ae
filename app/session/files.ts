import { InputError, messageOf } from '../../gpu/core/errors.ts';
import { readScene, type Scene, type Simulation } from '../../src/index.ts';
import { embeddedText, embedText, isPng } from '../../src/io/png.ts';
import { writeScene } from '../../src/io/scene-file.ts';
import { writeStl } from '../../src/io/stl.ts';
import type { GalleryEntry } from '../../src/scene/gallery.ts';
import { outlineFiles } from '../../src/simulation/outline-files.ts';
import { exportPicture } from '../canvas/export-picture.ts';
import { useApp } from '../store.ts';
import type { Session } from './session.ts';

const OPENING_SCENE = 'spiral';

async function fetchFromGallery(file: string): Promise<Response> {
  const response = await fetch(`gallery/${file}`).catch(() => undefined);
  if (!response?.ok)
    throw new InputError(`The gallery file ${file} did not load. Check that the app is still being served.`);
  return response;
}

export async function fetchGallery(): Promise<GalleryEntry[]> {
  return (await fetchFromGallery('index.json')).json();
}

export function openGalleryScene(session: Session, name: string): void {
  session.open(async () => (await fetchFromGallery(`${name}.json`)).json(), { play: true, loop: true });
}

export function openOpeningScene(session: Session): void {
  openGalleryScene(session, OPENING_SCENE);
}

export function chooseFile(session: Session): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.json,.png,.jpg,.jpeg' });
  input.addEventListener('change', () => void openFile(session, input.files?.[0]));
  input.click();
}

/** Opens a scene, a snapshot or an exported PNG. Any other picture is first shown with a threshold to choose. */
export async function openFile(session: Session, file: File | undefined): Promise<void> {
  if (!file) return;
  useApp.setState(({ waiting }) => ({ waiting: waiting + 1 }));
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isJpeg = bytes[0] === 0xff && bytes[1] === 0xd8;
    if (isJpeg || (isPng(bytes) && embeddedText(bytes) === undefined)) {
      const picture = await createImageBitmap(file).catch(() => {
        throw new InputError('This picture is damaged or too large to decode. Save it again as PNG or JPEG.');
      });
      useApp.setState({ dialog: { kind: 'picture', picture, name: file.name.replace(/\.\w+$/, '') } });
    } else {
      const scene = await readScene(bytes);
      session.open(async () => scene);
    }
  } catch (error) {
    useApp.setState({ error: `${file.name} was not opened. ${messageOf(error)}` });
  }
  useApp.setState(({ waiting }) => ({ waiting: waiting - 1 }));
}

export function exportJson(session: Session): void {
  session.queue(async (simulation) => download(writeScene(await snapshotOf(simulation)), 'json', 'application/json'));
}

export function exportStl(session: Session): void {
  session.queue(async (simulation) => download(writeStl(await simulation.surface()), 'stl', 'model/stl'));
}

export function exportOutline(session: Session, format: 'svg' | 'dxf'): void {
  session.queue(async (simulation) => {
    const { svg, dxf } = await outlineFiles(simulation, useApp.getState().title);
    download(format === 'svg' ? svg : dxf, format, format === 'svg' ? 'image/svg+xml' : 'image/vnd.dxf');
  });
}

/** A picture with `longest` pixels on its longer side, and the snapshot inside it. */
export function exportPng(session: Session, longest: number): void {
  session.queue(async (simulation) => {
    const png = await exportPicture(simulation, longest);
    download(embedText(png, writeScene(await snapshotOf(simulation))) as Uint8Array<ArrayBuffer>, 'png', 'image/png');
  });
}

/** A run that has no stop ahead of it is saved as stopping here, so that the command line ends where the app is. */
async function snapshotOf(simulation: Simulation): Promise<Scene> {
  const { format, version, title: _, state, ...scene } = await simulation.snapshot();
  const { steps } = simulation;
  const last = simulation.lastStep(scene.stop ?? {});
  const stop = steps === 0 || (last >= steps && Number.isFinite(last)) ? scene.stop : { steps };
  return { format, version, title: useApp.getState().title || undefined, ...scene, stop, state };
}

function download(contents: BlobPart, extension: string, type: string): void {
  const { title, steps } = useApp.getState();
  const name =
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) || 'meniscus';
  const href = URL.createObjectURL(new Blob([contents], { type }));
  Object.assign(document.createElement('a'), { href, download: `${name}-step-${steps}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
