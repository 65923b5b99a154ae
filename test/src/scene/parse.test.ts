import { expect, test } from 'vitest';
import { InputError, parseScene } from '../../../src/index.ts';
import { Timeline } from '../../../src/simulation/timeline.ts';
import { disc, sceneOf } from '../../scenes.ts';

const domain = (more) => ({ domain: { min: [0, 0], max: [1, 1], cells: [8, 8], ...more } });

test.each([
  [{ format: 'other' }, /^format: this is not a Meniscus scene/],
  [{ version: 2, novelty: 1 }, /^version: .* newer .*Update Meniscus/],
  [{ version: undefined }, /^version: missing/],
  [{ shape: [] }, /^shape: unknown key. Did you mean "shapes"\?/],
  [{ model: 'nuft-mbo' }, /^model: .*Did you mean "nufft-mbo"\?/],
  [{ params: { preservevolume: true } }, /^params.preservevolume: unknown key. Did you mean "preserveVolume"\?/],
  [{ params: { dt: 0 } }, /^params.dt: expected a number above 0, but got 0/],
  [{ params: { dt: Number.POSITIVE_INFINITY } }, /^params.dt: expected a finite number/],
  [{ params: { dt: '1e-4' } }, /^params.dt: expected a finite number, but got "1e-4"/],
  [{ params: { threshold: 'soft' } }, /^params.threshold: expected "subcell" or "binary"/],
  [domain({ cells: [8.5, 8] }), /^domain.cells\[0\]: expected a whole number/],
  [domain({ cells: [8] }), /^domain.cells: expected 2 numbers/],
  [domain({ cells: undefined }), /^domain.cells: missing/],
  [domain({ max: [1, 0] }), /^domain.max: must be greater than min/],
  [domain({ boundary: 'open' }), /^domain.boundary: mbo runs with "wall" or "periodic"/],
  [
    { shapes: [{ type: 'ball', centre: [0, 0], radius: 1 }] },
    /^shapes\[0\].centre: unknown key. Did you mean "center"\?/,
  ],
  [{ shapes: [disc(0, 0, 1), disc(0, Number.NaN, 1)] }, /^shapes\[1\].center\[1\]: expected a finite number/],
  [{ shapes: [disc(0, 0, -1)] }, /^shapes\[0\].radius: expected a number above 0/],
  [{ shapes: [disc(1e30, 0, 1)] }, /^shapes\[0\].center: is more than a million times/],
  [{ shapes: [disc(0, 0, 1, { role: 'solid' })] }, /^shapes\[0\].role: expected "region"/],
  [{ shapes: [{ type: 'elipse' }] }, /^shapes\[0\].type: .*Did you mean "ellipse"\?/],
  [{ shapes: [null] }, /^shapes\[0\]: expected an object/],
  [{ stop: { steps: -1 } }, /^stop.steps: expected a number of at least 0/],
  [{ events: [{ step: 1, params: { td: 1 } }] }, /^events\[0\].params.td: unknown key. Did you mean "dt"\?/],
])('%j is refused in one line that names the field', async (change, message) => {
  const error = await parseScene(sceneOf('mbo', change)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('\n');
});

test.each([null, 3, 'scene', []])('%j is no scene', (input) =>
  expect(parseScene(input)).rejects.toThrow(/not a Meniscus scene/),
);

test("the boundary defaults to the model's, and a mesh-free model needs no cells", async () => {
  expect((await parseScene(sceneOf('mbo'))).domain.boundary).toBe('wall');
  expect((await parseScene(sceneOf('nufft-mbo', domain({ cells: undefined })))).domain.boundary).toBe('open');
});

test('time follows changes of dt, and a stop in time is met without an extra step', () => {
  const timeline = new Timeline({ dt: 0.1 }, [{ step: 3, params: { dt: 0.5 } }]);
  expect(timeline.timeAt(5)).toBeCloseTo(1.3, 12);
  expect([0, 0.3, 0.31, 1.3].map((time) => timeline.lastStep({ time }))).toEqual([0, 3, 4, 5]);
  expect(timeline.lastStep({ steps: 2, time: 9 })).toBe(2);
});
