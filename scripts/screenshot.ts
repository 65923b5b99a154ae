/** Draws a spiral in the built app, lets it run, and saves the README's picture. */
import { spiral, startApp } from '../test/e2e/browser.ts';

const site = await startApp();
try {
  const app = await site.open({ viewport: { width: 1360, height: 820 } });
  await app.reach(1);
  await app.fromGallery(/Blank: MBO on a grid/);
  await app.drag(spiral(240));
  await app.type('Title of the scene', 'A freehand spiral');
  await app.press('Play');
  await app.page.mouse.move(0, 0);
  await app.reach(130);
  await app.page.screenshot({ path: 'docs/screenshot.png' });
} finally {
  await site.close();
}
