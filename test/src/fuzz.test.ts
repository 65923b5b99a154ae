import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closureOf, shaderOf } from '../../src/formula/compile.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { createSimulation, InputError, MeniscusError, parseScene, readScene } from '../../src/index.ts';
import { readNpy, writeNpy } from '../../src/io/array/npy.ts';
import { readSheet, readSource } from '../../src/io/source.ts';
import { MODELS } from '../../src/models/registry.ts';
import { fragmentOf, readFragment } from '../../src/simulation/documents/link.ts';
import { simulate } from '../../src/validation/support/simulate.ts';
import { bytesOf, fixture } from '../fixtures.ts';
import { gpu } from '../gpu.ts';
import { cases, damaged, mutated } from '../random.ts';
import { disc, sceneOf } from '../scenes.ts';

/** Each input must be taken, or refused with an error of ours. Some must be refused. */
async function expectTakenOrRefused(count, inputs, read, Refusal = InputError) {
  let refused = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
    } catch (error) {
      if (!(error instanceof Refusal) || /does not compile|GPU reported/.test(error.message)) throw error;
      refused++;
    }
  });
  await fc.assert(property, cases(count));
  expect(refused).toBeGreaterThan(0);
}

/** Generates from the arbitrary of any one model. */
const ofAnyModel = (arbitraryOf) => fc.oneof(...MODELS.map(({ id }) => arbitraryOf(id)));

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** The fixture's picture, with one more chunk after its header. */
const pngWith = (type, data) => {
  const png = bytesOf('mbo.png');
  return Buffer.concat([png.subarray(0, 33), chunk(type, data), png.subarray(33)]);
};
const TEXT = Buffer.from('meniscus\0\x01\0\0\0');

describe('damaged', () => {
  const readAsSheet = (bytes) => readSheet(bytes, { anyTable: true });

  test.each([
    ['scenes', ofAnyModel((id) => damaged(bytesOf(`${id}.json`))), readScene],
    ['links', damaged(bytesOf('mbo.link.txt')).map(String), readFragment],
    ['NPY files', damaged(writeNpy(new Float32Array(24).fill(0.5), [2, 3, 4])), readNpy],
    ['XYZ files', damaged('3\nwater\nO 0 0 0.117\nH 0 0.757 -0.469\nH 0 -0.757 -0.469 0.4\n'), readAsSheet],
    ['tables', damaged('Title\nx;y;value\n1,5;2;3\n4;5;\n"7";8;9e1\n'), readAsSheet],
    ['snapshots in a PNG', damaged(bytesOf('mbo.png')), readScene],
    ['pictures', damaged(bytesOf('mbo.png')), readSource],
  ])('%s are read or refused', (_, inputs, read) => expectTakenOrRefused(200, inputs, read));

  test('chunks with a right checksum are read or refused', () => {
    const types = fc.constantFrom('iTXt', 'iTXt', 'IHDR', 'IDAT', 'PLTE', 'tRNS');
    const contents = damaged(Buffer.concat([TEXT, deflateSync(bytesOf('mbo.json'))]));
    return expectTakenOrRefused(100, fc.tuple(types, contents), async ([type, data]) => {
      const png = pngWith(type, data);
      await readSource(png);
      await readScene(png);
    });
  });

  test('formulas are compiled or refused', () => {
    const formulas = damaged('if(x < 0.5, -sin(40*hypot(x, y))^2, max(t, 1e-3)/(2 - z))').map(String);
    return expectTakenOrRefused(1000, formulas, (text) => {
      const expression = parseFormula(text);
      closureOf(expression)([1, 2, 3, 4]);
      shaderOf('formula', expression);
    });
  });

  test('values in a scene are taken or refused', () => {
    const scenes = ofAnyModel((id) => mutated(fixture(`${id}.json`)));
    return expectTakenOrRefused(600, scenes, parseScene);
  });

  test('states go on, or are refused', () => {
    const snapshots = ofAnyModel((id) => {
      const snapshot = fixture(`${id}.snapshot.json`);
      return mutated(snapshot.state).map((state) => ({ ...snapshot, state }));
    });
    const goOn = (snapshot) =>
      simulate(gpu, snapshot, async (simulation) => {
        await simulation.step();
        await simulation.measure();
      });
    return expectTakenOrRefused(30, snapshots, goOn, MeniscusError);
  });
});

describe('past a limit', () => {
  const zeros = Buffer.alloc(129 * 2 ** 20);
  const bomb = deflateSync(zeros, { level: 1 });
  const stateOf = (length, data) => ({
    step: 0,
    time: 0,
    values: {},
    arrays: { phase: { type: 'f32', length, data } },
  });
  const opening = (more) => () => createSimulation(gpu, sceneOf('mbo', more));

  test.each([
    ['shapes', opening({ shapes: Array(50_001).fill(disc(0, 0, 1)) }), /most is 50000/],
    [
      'points',
      opening({ shapes: [{ type: 'outline', loops: Array(1001).fill(Array(1000).fill([0, 0])) }] }),
      /most is 1000000/,
    ],
    ['events', opening({ events: Array(100_001).fill({ step: 1 }) }), /most is 100000/],
    ['cells', opening({ domain: { min: [0, 0], max: [1, 1], cells: [1e6, 1e6] } }), /past this device's limit/],
    ['a state', opening({ state: stateOf(2 ** 29, '') }), /more than 1024 MiB/],
    [
      'a state that lies',
      opening({ state: stateOf(4096, deflateRawSync(zeros, { level: 1 }).toString('base64')) }),
      /damaged/,
    ],
    ['the text in a PNG', () => readScene(pngWith('iTXt', Buffer.concat([TEXT, bomb]))), /more than 128 MiB/],
    ['a picture that lies', () => readSource(pngWith('IDAT', bomb)), /does not agree with its header/],
    ['a link', () => readFragment(`#scene=${bomb.toString('base64url')}`), /more than 16 MiB/],
  ])('%s', (_, open, message) => expect(open()).rejects.toThrow(message));

  test('but not at it', async () => {
    const scene = sceneOf('mbo', { shapes: [{ type: 'stroke', width: 0.1, points: Array(20_000).fill([0.5, 0.5]) }] });
    expect((await readFragment(fragmentOf(scene))).shapes).toEqual(scene.shapes);
  });
});
