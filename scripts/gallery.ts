/** Runs each gallery scene, or those named, to the step of its poster, and saves the picture as its thumbnail. */
import { writeFile } from 'node:fs/promises';
import { encode } from 'fast-png';
import { readGallery, readSceneBytes } from '../src/cli/files.ts';
import { say, withGpu } from '../src/cli/terminal.ts';
import { readScene } from '../src/io/scene-file.ts';
import { render } from '../src/simulation/render.ts';
import { createSimulation } from '../src/simulation/simulation.ts';

const PIXELS = 360;
/** A blue that shows on light and on dark. The paper is left clear, so that one picture serves both themes. */
const PALETTE = {
  surround: '#00000000',
  paper: '#00000000',
  fill: '#3b82f648',
  line: '#3b82f6',
  wall: '#667085',
  body: '#5b9bf5',
  rule: '#8a94a370',
  shadow: '#66708530',
};

const names = process.argv.slice(3);
await withGpu(async (gpu) => {
  for (const { name, poster } of await readGallery()) {
    if (names.length > 0 && !names.includes(name)) continue;
    const simulation = await createSimulation(gpu, await readScene(await readSceneBytes(name)));
    await simulation.step(poster);
    await simulation.measure();
    const picture = await render(simulation, PIXELS, {
      palette: PALETTE,
      lineWidth: 2.5,
      field: simulation.model.shows,
    });
    await writeFile(`public/gallery/${name}.png`, encode(picture, { zlib: { level: 9 } }));
    simulation.dispose();
    say(name);
  }
});
