import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fractionOf, labelOf } from '../../../gpu/ops/diffusion/mixture.ts';
import { signedArea } from '../../../src/geometry/polygons.ts';
import { createSimulation, InputError, readScene } from '../../../src/index.ts';
import { writeScene } from '../../../src/simulation/documents/scene-file.ts';
import { render } from '../../../src/simulation/render.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const domain = { min: [0, 0], max: [1, 1], cells: [48, 48] };
const box = (phase, left, right) => ({ type: 'box', min: [left, 0.2], max: [right, 0.7], phase });
const PAIR = [box(1, 0.15, 0.503), box(2, 0.503, 0.85)];
const scene = (more) => sceneOf('multiphase', { domain, shapes: PAIR, ...more });
const between12 = (tension) => [
  [0, 1, 1],
  [1, 0, tension],
  [1, tension, 0],
];

async function start(given) {
  const simulation = await createSimulation(gpu, given);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

describe.each([
  ['grains', { shapes: [{ type: 'voronoi', count: 12 }] }],
  ['bubbles', { params: { preserveVolume: true, buoyancy: 5, tensions: between12(1.2), targetVolumes: [0, 0.3] } }],
])('%s', (_, more) => {
  const events = [
    { step: 2, shapes: [disc(0.5, 0.8, 0.16, { phase: 20 }), disc(0.2, 0.2, 0.1, { op: 'subtract' })] },
    { step: 3, params: { dt: 0.0012 } },
  ];

  test('go on from a snapshot file exactly as the unbroken run', async () => {
    const unbroken = await start(scene({ ...more, events }));
    const files = [];
    for (let step = 0; step < 5; step++) {
      files.push({ text: writeScene(await unbroken.snapshot()), measures: await unbroken.measure() });
      await unbroken.step();
    }
    for (const { text, measures } of files) {
      const resumed = await start(await readScene(new TextEncoder().encode(text)));
      expect(await resumed.measure()).toEqual(measures);
      await resumed.step(5 - resumed.steps);
      expect(await resumed.snapshot()).toEqual(await unbroken.snapshot());
    }
  });

  test('replay live edits exactly, and looking changes nothing', async () => {
    const live = await start(scene(more));
    for (const { step, ...edit } of events) {
      await live.step(step - live.steps);
      await Promise.all([live.measure(), live.outline(), live.field('pressure'), live.warnings(), render(live, 40)]);
      await live.edit(edit);
    }
    await live.step(2);
    const replayed = await start(live.scene);
    await replayed.step(5);
    expect(await replayed.snapshot()).toEqual(await live.snapshot());
  });

  test('step without allocating or reading back, and free all', async () => {
    const { bytes } = gpu.usage;
    const simulation = await start(scene(more));
    const spy = vi.spyOn(gpu.device, 'createBuffer');
    const { readBacks } = gpu.usage;
    await simulation.step(2);
    expect([spy.mock.calls.length, gpu.usage.readBacks]).toEqual([0, readBacks]);
    vi.restoreAllMocks();
    simulation.dispose();
    expect(gpu.usage.bytes).toBe(bytes);
  });
});

test('later shapes cover earlier ones, and shapes that abut leave nothing between them', async () => {
  const simulation = await start(scene({ shapes: [disc(0.3, 0.45, 0.1, { phase: 3 }), box(1, 0.15, 0.6), PAIR[1]] }));
  const { volumes, grains } = await simulation.measure();
  for (const [phase, area] of [0.65, 0.1765, 0.1735, 0].entries()) expect(volumes[phase]).toBeCloseTo(area, 5);
  expect(grains).toBe(2);
  const walls = await simulation.outline();
  expect(walls.map(({ closed }) => closed)).toEqual([false, false, false]);
  expect(new Set(walls.flatMap(({ points }) => [points[0].join(), points.at(-1).join()])).size).toBe(2);
});

test('a lone bubble has one closed wall, its length as energy, and the pressure 1/R', async () => {
  const simulation = await start(scene({ shapes: [disc(0.5, 0.5, 0.3)], params: { preserveVolume: true } }));
  await simulation.step(3);
  const [wall] = await simulation.outline();
  const { energy, pressures } = await simulation.measure();
  expect(signedArea(wall.points) / (Math.PI * 0.09)).toBeCloseTo(1, 2);
  expect(energy / (0.6 * Math.PI)).toBeCloseTo(1 - 1 / 48 - 1 / 14.4 ** 2, 2);
  expect(Math.abs(0.3 * pressures[1] - 1)).toBeLessThan(0.03);
});

test('a target inflates one bubble and leaves the other', async () => {
  const simulation = await start(scene({ params: { preserveVolume: true, targetVolumes: [0, 0.25] } }));
  await simulation.step(20);
  const { volumes } = await simulation.measure();
  expect(volumes[1]).toBeCloseTo(0.25, 5);
  expect(volumes[2]).toBeCloseTo(0.1735, 5);
  expect(await simulation.warnings()).toEqual([]);
});

test('four slots a cell give nearly the step that a field for every grain gives', async () => {
  const simulation = await start(
    scene({ shapes: [{ type: 'voronoi', count: 9 }], domain: { ...domain, boundary: 'periodic' } }),
  );
  const fields = async () => {
    const dense = Array.from({ length: 10 }, () => Array(48 * 48).fill(0));
    for (const [at, slot] of (await simulation.checkpoint()).saved.arrays.phases.entries()) {
      if (fractionOf(slot) > 0) dense[labelOf(slot)][at >> 2] = fractionOf(slot);
    }
    return dense;
  };
  // Blurs along x and transposes.
  const blur = (field) =>
    field.map((_, cell) => {
      let sum = 0;
      for (let k = -20; k <= 20; k++) {
        sum += Math.exp((-k * k) / 16) * field[48 * (cell % 48) + ((Math.floor(cell / 48) + k + 48) % 48)];
      }
      return sum / Math.sqrt(16 * Math.PI);
    });
  const ramp = (x) => (x < 0 ? Math.max(0, 1 + x) ** 2 / 2 : 1 - Math.max(0, 1 - x) ** 2 / 2);
  const heat = (await fields()).map((field) => blur(blur(field)));
  await simulation.step();
  const stepped = await fields();
  const errors = heat[0].flatMap((_, cell) => {
    const near = heat.map((field) => field[cell]);
    const fractions = near.map((own, phase) => ramp((own - Math.max(...near.with(phase, 0))) * Math.sqrt(4 * Math.PI)));
    const total = fractions.reduce((a, b) => a + b);
    return fractions.map((share, phase) => Math.abs(share / total - stepped[phase][cell]));
  });
  // Where five grains nearly meet, the fifth loses its share, which is small.
  expect(Math.max(...errors)).toBeLessThan(0.1);
  expect(errors.filter((error) => error > 0.01).length).toBeLessThan(0.005 * 48 * 48);
});

test.each([
  [1.9, [/Phase 0 may seep/]],
  [Math.SQRT2, []],
  [0.01, []],
])('a tension of %d warns only if a third phase can seep in', async (tension, expected) => {
  const simulation = await start(scene({ params: { tensions: between12(tension) } }));
  expect(await simulation.warnings()).toEqual(expected.map((text) => ({ message: expect.stringMatching(text) })));
});

test('the run ends when only phase 0 is left', async () => {
  const simulation = await start(scene({ shapes: [disc(0.5, 0.5, 0.15)] }));
  expect(await simulation.run({ steps: 30 })).toBe('vanished');
  expect(Math.abs(simulation.time - 0.15 ** 2 / 2)).toBeLessThan(0.0035);
});

test('bad input is refused with its remedy, and nothing is lost', async () => {
  const simulation = await start(scene({ params: { preserveVolume: true } }));
  await simulation.step();
  const before = await simulation.snapshot();
  const lone = [
    [0, 3],
    [3, 0],
  ];
  for (const [edit, message] of [
    [{ params: { tensions: between12(2.5) } }, /^params.tensions\[1\]\[2\]: .*triangle.*Lower it to 2 /],
    [{ params: { tensions: lone } }, /^params.tensions\[0\]\[1\]: .*film of phase 2/],
    [{ params: { tensions: between12(0) } }, /^params.tensions\[1\]\[2\]: .*Give a tension/],
    [{ shapes: [disc(0.5, 0.9, 0.03, { phase: 3 })] }, /phase 3 .*too small.*lower dt to/],
    [{ params: { targetVolumes: [0, 0.7, 0.6] } }, /^params.targetVolumes: .*Lower them/],
    [{ params: { targetVolumes: [0, 0.9] } }, /^params.targetVolumes: .*Lower them/],
    [{ params: { targetVolumes: [0.2, 0.2, 0.2] } }, /^params.targetVolumes: .*Set one to 0/],
    [{ params: { buoyancy: 1e4 } }, /^params.buoyancy: .*Keep it within/],
    [{ params: { dt: 10 } }, /^params.dt: .*Keep it below/],
    [{ shapes: [{ type: 'voronoi', count: 100 }] }, /^params.preserveVolume: .*fewer grains/],
    [{ shapes: [{ type: 'voronoi', count: 5000 }] }, /^shapes: .*Use at most/],
  ]) {
    const refusal = simulation.edit(edit);
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  }
  expect(await simulation.snapshot()).toEqual(before);
  await expect(createSimulation(gpu, { ...before, shapes: [PAIR[0]] })).rejects.toThrow(/^state.arrays.phases/);
});
