/**
 * Runs the quick checks within the default limits, and then starts and draws scenes until every shader has been compiled.
 * Given the names of models or operators, it runs only their checks.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { messageOf } from '../gpu/core/errors.ts';
import { readGallery, readSceneBytes } from '../src/cli/files.ts';
import { say } from '../src/cli/terminal.ts';
import { readScene, type Scene } from '../src/index.ts';
import { loadModel } from '../src/models/registry.ts';
import { openGpu } from '../src/node/index.ts';
import { render } from '../src/simulation/render.ts';
import { simulate } from '../src/validation/support/simulate.ts';
import { runCheck, selectChecks } from '../src/validation/validate.ts';
import { PALETTES } from '../src/view/look.ts';

/** The lines of each file that reach the compiler as they are. */
const unseen = new Map(
  readdirSync('shaders', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.wgsl'))
    .map((file) => {
      const lines = readFileSync(`shaders/${file}`, 'utf8')
        .replace(/ *\/\/.*/g, '')
        .split('\n');
      return [file, lines.filter((line) => !/#include|var<|@unroll|NAME|KERNEL/.test(line)).map((line) => line.trim())];
    }),
);

const gpu = await openGpu({ limits: 'default' });
say(`Adapter: ${gpu.adapter}`);
const { device } = gpu;
const createModule = device.createShaderModule.bind(device);
device.createShaderModule = (descriptor) => {
  for (const [file, lines] of unseen) if (lines.every((line) => descriptor.code.includes(line))) unseen.delete(file);
  return createModule(descriptor);
};

let failures = 0;
async function attempt(name: string, work: () => Promise<void>): Promise<void> {
  // A driver's compiler may take the whole process down, and the last line then says where.
  say(name);
  await work().catch((error: unknown) => {
    failures++;
    say(`FAIL ${name}: ${messageOf(error)}`);
  });
}

function tryScene(scene: Scene): Promise<void> {
  return simulate(gpu, scene, async (simulation) => {
    const { run } = simulation.current;
    await simulation.measure();
    await (run.exporting.outline ? simulation.outline() : simulation.surface());
    for (const field of [undefined, ...Object.keys(run.viewing.fields)])
      await render(simulation, 16, { palette: PALETTES.light, lineWidth: 1, field });
  });
}

const names = process.argv.slice(2);
const checks = await selectChecks(names, { full: false });
for (const { id, check } of checks) {
  await attempt(`${id}, ${check.name}`, async () => {
    const misses = (await runCheck(gpu, id, check)).filter(({ pass }) => !pass);
    if (misses.length > 0)
      throw new Error(
        misses.map(({ name, measured, expected }) => `${name} is ${measured}, for ${expected}`).join('; '),
      );
  });
}
say(`${checks.length} checks have run`);

if (names.length === 0) {
  const tried = new Set<string>();
  const firsts = new Map<string, Scene>();
  for (const { name, model } of await readGallery()) {
    const scene = await readScene(await readSceneBytes(name));
    // A scene brings new shaders only with a model, a setting or a kind of shape that is new in so many dimensions.
    const { domain, params = {}, shapes = [], feeds = [] } = scene;
    const traits = [
      ...Object.entries(params).map(
        ([key, value]) => `${model} ${key} ${/^[a-z]+$/i.test(String(value)) ? value : typeof value}`,
      ),
      ...shapes.flatMap(({ type, role }) => [type, `${model} ${role}`]),
      ...feeds.map(({ parameter }) => `feed ${parameter}`),
      model,
    ].map((trait) => `${domain.min.length} ${trait}`);
    if (unseen.size > 0 && traits.some((trait) => !tried.has(trait))) await attempt(name, () => tryScene(scene));
    for (const trait of traits) tried.add(trait);
    if (!firsts.has(model)) firsts.set(model, scene);
  }
  // What is left belongs to a choice that no scene makes.
  for (const [model, scene] of firsts) {
    for (const [name, parameter] of Object.entries((await loadModel(model)).parameters)) {
      for (const option of parameter.type === 'choice' ? Object.keys(parameter.options) : []) {
        if ([...unseen.keys()].some((file) => file.includes(`/${model}/`)))
          await attempt(`${model}, ${option}`, () =>
            tryScene({ ...scene, params: { ...scene.params, [name]: option } }),
          );
      }
    }
  }
  for (const file of unseen.keys()) say(`FAIL ${file} was never compiled`);
  failures += unseen.size;
}
say(`${failures} failed`);
gpu.dispose();
process.exit(failures > 0 ? 1 : 0);
