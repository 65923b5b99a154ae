/** Runs one ellipse by the three forms of MBO at finer and finer settings, and plots the error against the time taken. */
import { writeFile } from 'node:fs/promises';
import { print, table, withGpu } from '../src/cli/terminal.ts';
import { rounded } from '../src/messages/wording.ts';
import type { Params } from '../src/scene/scene.ts';
import { simulate } from '../src/validation/support/simulate.ts';
import { PHASE_COLOURS } from '../src/view/look.ts';

const RADII = [0.35, 0.25];
const END = 0.0128;
/** Any closed curve loses area at 2 pi. */
const EXACT = Math.PI * (RADII[0] * RADII[1] - 2 * END);

/** For each form: its model, its settings, and the cells and the steps of each run. */
const FORMS: Record<string, [string, Params, number[][]]> = {
  Binary: ['mbo', { threshold: 'binary' }, [4, 8, 16, 32].map((steps) => [32 * steps, steps])],
  'Sub-cell': ['mbo', {}, [4, 8, 16, 32].map((steps) => [32 * steps, steps])],
  NUFFT: ['nufft-mbo', {}, [4, 8, 16, 32].map((steps) => [32 * steps, steps])],
};

const WIDTH = 640;
const HEIGHT = 380;
const MARGIN = 60;

function plotOf(curves: Record<string, number[][]>): string {
  const decades = [0, 1].map((axis) => {
    const logs = Object.values(curves).flatMap((points) => points.map((point) => Math.log10(point[axis])));
    return [Math.floor(Math.min(...logs)), Math.ceil(Math.max(...logs))];
  });
  const along = (axis: number, log: number): number => {
    const share = (log - decades[axis][0]) / (decades[axis][1] - decades[axis][0]);
    return Math.round(axis === 0 ? MARGIN + share * (WIDTH - 3 * MARGIN) : 20 + (1 - share) * (HEIGHT - MARGIN - 20));
  };
  const [[left, right], [bottom, top]] = decades.map((ends, axis) => ends.map((log) => along(axis, log)));
  const rules = decades.flatMap(([low, high], axis) =>
    Array.from({ length: high - low + 1 }, (_, k) => {
      const at = along(axis, low + k);
      const [line, x, y] =
        axis === 0 ? [`M${at} ${top}V${bottom}`, at - 12, bottom + 18] : [`M${left} ${at}H${right}`, left - 40, at + 4];
      return `<path d="${line}" stroke="#dde2e9"/><text x="${x}" y="${y}">1e${low + k}</text>`;
    }),
  );
  const lines = Object.entries(curves).map(([name, points], index) => {
    const places = points.map((point) => point.map((value, axis) => along(axis, Math.log10(value))));
    const colour = PHASE_COLOURS[index];
    const dots = places.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="4"/>`);
    return (
      `<g fill="${colour}"><polyline points="${places.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>` +
      `${dots.join('')}<circle cx="${right + 24}" cy="${40 + 22 * index}" r="5"/></g>` +
      `<text x="${right + 36}" y="${44 + 22 * index}">${name}</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    '<title>Error against time for three forms of MBO</title>',
    '<rect width="100%" height="100%" fill="white"/>',
    ...rules,
    ...lines,
    `<text x="${left}" y="${HEIGHT - 16}">Relative error of the area, against milliseconds for the whole run</text></svg>\n`,
  ].join('\n');
}

await withGpu(async (gpu) => {
  const curves: Record<string, number[][]> = {};
  const rows: (string | number)[][] = [];
  for (const [name, [model, params, runs]] of Object.entries(FORMS)) {
    curves[name] = [];
    for (const [cells, steps] of runs) {
      const setup = {
        model,
        params: { ...params, dt: END / steps },
        domain: { min: [0, 0], max: [1, 1], cells: [cells, cells] },
        shapes: [{ type: 'ellipse' as const, center: [0.503, 0.498], radii: RADII, rotation: 20 }],
      };
      const [time, error] = await simulate(gpu, setup, async (simulation) => {
        const start = performance.now();
        await simulation.step(steps);
        return [performance.now() - start, Math.abs((await simulation.measure()).volume / EXACT - 1)];
      });
      curves[name].push([time, error]);
      rows.push([name, cells, steps, rounded(time, 2), rounded(error, 2)]);
    }
  }
  print(table([['form', 'cells', 'steps', 'ms', 'error'], ...rows]));
  await writeFile('docs/accuracy.svg', plotOf(curves));
});
