/** This script runs the page that an embed snippet shows in its frame. The scene is in the fragment of its address. */
import { messageOf } from '../../src/messages/errors.ts';
import { holdsScene, readFragment } from '../../src/simulation/documents/link.ts';
import { mount } from './index.ts';

const stage = document.querySelector('main') as HTMLElement;
(document.querySelector('a') as HTMLAnchorElement).hash = location.hash;
window.addEventListener('hashchange', () => location.reload());

try {
  if (!holdsScene(location.hash)) throw new Error('Its address holds no scene. Copy the snippet from Share again.');
  const scene = await readFragment(location.hash);
  document.title = scene.title ?? document.title;
  await mount(stage, scene);
} catch (error) {
  const note = Object.assign(document.createElement('p'), { role: 'alert' });
  note.textContent = `This scene cannot be shown. ${messageOf(error)}`;
  stage.replaceChildren(note);
}
