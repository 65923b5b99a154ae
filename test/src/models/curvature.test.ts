import { describe, expect, test } from 'vitest';
import { RunError } from '../../../src/index.ts';
import { render } from '../../../src/simulation/render.ts';
import { everyStep, measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const box = (cells, boundary) => ({ min: [0, 0], max: [1, 1], cells, boundary });

describe('mbo', () => {
  test.each([
    [[256, 256], 'wall', 4],
    [[256, 256], 'periodic', 100],
    [[257, 251], 'periodic', 100],
    [[257, 251], 'wall', 100],
  ])('holds at most 32 bytes a cell on %j, %s, dt = %i h²', async (cells, boundary, tau) => {
    const { bytes } = gpu.usage;
    const scene = sceneOf('mbo', {
      domain: box(cells, boundary),
      params: { dt: tau / 256 ** 2, preserveVolume: true },
    });
    await simulate(gpu, scene, async (simulation) => {
      await simulation.step();
      await simulation.measure();
      expect((gpu.usage.bytes - bytes) / (cells[0] * cells[1])).toBeLessThanOrEqual(32);
    });
  });

  test('takes three dispatches a step', () =>
    simulate(gpu, sceneOf(), async (simulation) => {
      const { dispatches } = gpu.usage;
      await simulation.step(10);
      expect(gpu.usage.dispatches - dispatches).toBe(30);
    }));

  test('follows the area law on cells that are not square', async () => {
    const [before, after] = await measuresAt(
      gpu,
      sceneOf('mbo', { domain: box([192, 100]), shapes: [disc(0.5, 0.5, 0.35)] }),
      [0, 50],
    );
    expect(before.volume).toBeCloseTo(Math.PI * 0.35 ** 2, 6);
    expect((before.volume - after.volume) / (2 * Math.PI * 0.02)).toBeCloseTo(1, 1);
    expect(after.perimeter ** 2 / (4 * Math.PI * after.volume)).toBeCloseTo(1, 2);
  });

  test('leaves a full box full, and keeps a speck of fixed area from turning to fog', async () => {
    const [full] = await measuresAt(
      gpu,
      sceneOf('mbo', { shapes: [{ type: 'box', min: [-1, -1], max: [2, 2] }] }),
      [5],
    );
    expect(full).toMatchObject({ volume: 1, perimeter: 0, bodies: 1 });
    const speck = sceneOf('mbo', { shapes: [disc(0.5, 0.5, 0.04)], params: { preserveVolume: true } });
    for (const { volume } of await measuresAt(gpu, speck, [1, 2, 40]))
      expect(volume / (Math.PI * 0.04 ** 2)).toBeCloseTo(1, 4);
  });

  test('warns of a step that the grid pins, and the fix ends the warning', () =>
    simulate(gpu, sceneOf('mbo', { params: { dt: 1e-5 } }), async (simulation) => {
      const [warning] = await simulation.warnings();
      expect(warning.message).toMatch(/holds the front back/);
      await simulation.edit({ params: warning.fix.params });
      expect(await simulation.warnings()).toEqual([]);
    }));
});

describe('nufft-mbo', () => {
  test('markers follow a drawn shape with corners for 100 steps, as the contour does', async () => {
    const shapes = [
      {
        type: 'polygon',
        points: [
          [0, 0],
          [1.3, 0],
          [1.3, 0.6],
          [0.6, 0.6],
          [0.6, 1.2],
          [0, 1.2],
        ],
      },
    ];
    const run = (mode) =>
      simulate(gpu, sceneOf('nufft-mbo', { shapes, params: { dt: 0.0015, mode } }), async (simulation) => {
        await simulation.step(100);
        return { ...(await simulation.measure()), warnings: await simulation.warnings() };
      });
    const marker = await run('marker');
    const contour = await run('contour');
    expect(marker.warnings).toEqual([]);
    expect(Math.abs(marker.volume - contour.volume)).toBeLessThan(2e-5);
  });

  test('markers hand over, and say so, when a body is about to vanish', () =>
    simulate(
      gpu,
      sceneOf('nufft-mbo', { shapes: [disc(0, 0, 0.1), disc(0.7, 0, 0.3)], params: { dt: 0.001, mode: 'marker' } }),
      async (simulation) => {
        await simulation.step();
        expect(await simulation.warnings()).toEqual([]);
        await simulation.step(6);
        expect((await simulation.warnings())[0].message).toMatch(/handed over/);
        expect((await simulation.measure()).bodies).toBe(1);
      },
    ));

  test('a horseshoe closes, which opens a hole', () => {
    const points = Array.from({ length: 60 }, (_, index) => 0.3 + (index * (2 * Math.PI - 0.6)) / 59).map((angle) => [
      0.4 * Math.cos(angle),
      0.4 * Math.sin(angle),
    ]);
    return simulate(
      gpu,
      sceneOf('nufft-mbo', { shapes: [{ type: 'stroke', points, width: 0.225 }], params: { dt: 0.001 } }),
      async (simulation) => {
        expect(await simulation.outline()).toHaveLength(1);
        await simulation.step();
        expect([(await simulation.outline()).length, (await simulation.measure()).bodies]).toEqual([2, 1]);
      },
    );
  });

  test('keeps the area while one body eats the others', async () => {
    const shapes = [disc(0, 0, 0.16), ...[1, 2, 3].map((index) => disc(0.4 * index, 0, 0.13))];
    const history = await measuresAt(
      gpu,
      sceneOf('nufft-mbo', { shapes, params: { dt: 0.002, preserveVolume: true } }),
      everyStep(25),
    );
    for (const { volume } of history) expect(Math.abs(volume / history[0].volume - 1)).toBeLessThan(2e-6);
    expect([history[0].bodies, history[25].bodies]).toEqual([4, 1]);
  });

  test('reports a shape that outgrows its box, and shows no result', () =>
    simulate(gpu, sceneOf('nufft-mbo', { params: { dt: 0.002, level: 0.2 } }), async (simulation) => {
      await expect(simulation.run({ steps: 100 })).rejects.toThrow(RunError);
      await expect(simulation.measure()).rejects.toThrow(/grown past the box/);
    }));
});

test.each(['mbo', 'nufft-mbo'])('a picture of %s has the shape where it is, y up', (model) =>
  simulate(gpu, sceneOf(model, { shapes: [disc(0.3, 0.7, 0.2)] }), async (simulation) => {
    const palette = {
      surround: '#000000',
      paper: '#000000',
      fill: '#ff0000',
      line: '#00000000',
      wall: '#00000000',
      body: '#000000',
    };
    const { width, data } = await render(simulation, 203, { palette, lineWidth: 1 });
    const moments = [0, 0, 0];
    for (let pixel = 0; pixel < width ** 2; pixel++) {
      const place = [1, ((pixel % width) + 0.5) / width, 1 - (Math.floor(pixel / width) + 0.5) / width];
      for (const index of [0, 1, 2]) moments[index] += (place[index] * data[4 * pixel]) / 255 / width ** 2;
    }
    expect(Math.abs(moments[0] / (0.04 * Math.PI) - 1)).toBeLessThan(0.01);
    expect(Math.hypot(moments[1] / moments[0] - 0.3, moments[2] / moments[0] - 0.7)).toBeLessThan(5e-4);
  }),
);
