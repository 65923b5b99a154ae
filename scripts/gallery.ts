/** Runs each gallery scene, or those named, to the step of its poster, and saves the picture as its thumbnail. */

import { writeFile } from 'node:fs/promises';
import { encode } from 'fast-png';
import { readGallery, readSceneBytes } from '../src/cli/files.ts';
import { say, withGpu } from '../src/cli/terminal.ts';
import type { Gpu, Scene, Stop } from '../src/index.ts';
import { join } from '../src/io/bytes/limits.ts';
import { usualMarks } from '../src/models/core/model.ts';
import { readScene } from '../src/simulation/documents/scene-file.ts';
import { marksOf, render } from '../src/simulation/render.ts';
import { sceneOfRival } from '../src/simulation/rival.ts';
import { createSimulation } from '../src/simulation/simulation.ts';
import { colourOf } from '../src/view/look.ts';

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

/** A scene after so many steps, or at a time. */
async function pictureOf(gpu: Gpu, scene: Scene, stop: Stop, pixels: number) {
  const simulation = await createSimulation(gpu, scene);
  await simulation.step(simulation.lastStep(stop));
  await simulation.measure();
  const marks = await marksOf(simulation, usualMarks(simulation.model));
  const lines = marks.map((each) => ({ lines: each.lines ?? [], colour: colourOf(`${PALETTE.wall}b0`), width: 0.7 }));
  const picture = await render(simulation, pixels, {
    palette: PALETTE,
    lineWidth: 2.5,
    field: simulation.model.shows,
    lines,
  });
  for (const { message } of await simulation.warnings()) say(`  ${message}`);
  simulation.dispose();
  return { ...picture, time: simulation.time };
}

const names = process.argv.slice(3);
await withGpu(async (gpu) => {
  for (const { name, poster } of await readGallery()) {
    if (names.length > 0 && !names.includes(name)) continue;
    const started = performance.now();
    const scene = await readScene(await readSceneBytes(name));
    const pixels = scene.compare ? PIXELS / 2 : PIXELS;
    const { time, ...own } = await pictureOf(gpu, scene, { steps: poster }, pixels);
    const panes = [own];
    for (const rival of scene.compare ?? [])
      panes.push(await pictureOf(gpu, await sceneOfRival(scene, rival), { time }, pixels));
    const { width, height } = own;
    const rows = Array.from({ length: height }, (_, row) =>
      panes.map(({ data }) => data.subarray(4 * width * row, 4 * width * (row + 1))),
    );
    const picture = { width: width * panes.length, height, data: join(rows.flat()) };
    await writeFile(`public/gallery/${name}.png`, encode(picture, { zlib: { level: 9 } }));
    say(`${name}: ${((performance.now() - started) / 1000).toFixed(1)} s`);
  }
});
