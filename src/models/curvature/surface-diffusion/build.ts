import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { soften } from '../../../../gpu/ops/diffusion/blur.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import energyShader from '../../../../shaders/models/curvature/surface-diffusion/energy.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, placesOn } from '../../../scene/coefficient.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintAttribute, paintLevelSet } from '../../shared/paint.ts';
import { Bodies, type Ledger } from './bodies.ts';
import { createLayer, LAYERS, type Layer, MOST_BODIES } from './layer.ts';
import { motionOf, spareOf } from './motion.ts';
import { observe } from './observe.ts';

export type DiffusionParams = {
  dt: number;
  surfaceEnergy: Coefficient;
  method: 'local' | 'global';
  preserveVolume: boolean;
};

export const COAT_ENERGY = 2;
/** In cells squared. The speed has two derivatives of the energy, so its steps are softened. */
const SOFTNESS = 2;

export async function build(context: BuildContext<DiffusionParams>): Promise<FlatRun> {
  const { scope, domain, params, progress } = context;
  const grid = gridOf(domain);
  const nodes = product(grid.cells);
  const isGlobal = params.method === 'global';
  const layers = Array.from({ length: isGlobal ? 1 : LAYERS }, () => createLayer(scope, grid));
  const spare = spareOf(scope, grid);
  const bodies = new Bodies(scope, layers, spare, params.preserveVolume);
  const [{ coats, ...energy }] = await Promise.all([energyOf(context, grid), bodies.prepare()]);
  const empty = await start(context, layers, bodies);
  const law = { ...energy, time: params.dt / cellSize(domain) ** 4, isGlobal, status: bodies.status, progress };

  return {
    step: [...motionOf(scope, layers, spare, law), ...bodies.tasks(progress)],
    empty,
    scenery: coats && { medium: coats },
    ...observe(scope, layers, bodies, { ...energy.energies, range: [0, energy.greatestEnergy] }),
    async save() {
      const arrays = layers.flatMap(({ levelSet, owners }, index) => [
        levelSet.buffer.readFloats(nodes).then((values) => [`levels${index}`, values]),
        owners.readIntegers(nodes).then((values) => [`owners${index}`, values]),
      ]);
      const accounts = await bodies.accounts.readIntegers(2 * MOST_BODIES);
      return new Saved(
        { layers: layers.length, ...bodies.ledger },
        { ...Object.fromEntries(await Promise.all(arrays)), accounts },
      );
    },
  };
}

/** Fills the layers, and says whether they are empty. Painting unites them, and finds the bodies in the result. */
async function start(
  { scope, saved, drawing, resumed }: BuildContext<DiffusionParams>,
  layers: Layer[],
  bodies: Bodies,
): Promise<boolean> {
  const nodes = product(layers[0].levelSet.grid.cells);
  const count = saved?.value('layers', (value) => value === 1 || value === LAYERS) ?? 0;
  const old = Array.from({ length: count }, (_, index) =>
    (saved as Saved).floats(`levels${index}`, nodes, BAND_WIDTH + 1),
  );
  if (saved && count === layers.length && drawing.withRole('region').length === 0) {
    for (const [index, { levelSet, owners }] of layers.entries()) {
      levelSet.buffer.write(old[index]);
      owners.write(
        saved.words(`owners${index}`, (words) => words.length === nodes && words.every((body) => body < MOST_BODIES)),
      );
    }
    const value = (name: keyof Ledger): number =>
      saved.value(name, (number) => number >= -BAND_WIDTH && number <= MOST_BODIES);
    bodies.ledger = {
      count: value('count'),
      gap: value('gap'),
      wasThin: value('wasThin'),
      sharpest: value('sharpest'),
    };
    await bodies.recount(resumed ? saved.words('accounts', ({ length }) => length === 2 * MOST_BODIES) : undefined);
    return old.every((levelSet) => levelSet.every((level) => level >= 0));
  }
  const nothing = new Float32Array(nodes).fill(BAND_WIDTH);
  for (const { levelSet } of layers) levelSet.buffer.write(nothing);
  const [{ levelSet }] = layers;
  levelSet.buffer.write(
    old.reduce((united, each) => united.map((level, node) => Math.min(level, each[node])), nothing),
  );
  await paintLevelSet(scope.gpu, levelSet, await drawing.ink('region'));
  const isEmpty = (await levelSet.buffer.readFloats(nodes)).every((level) => level >= 0);
  await bodies.regroup(true);
  return isEmpty;
}

async function energyOf(
  { scope, params, drawn }: BuildContext<DiffusionParams>,
  grid: Grid,
): Promise<{ energies: Field; greatestEnergy: number; coats?: Field }> {
  const over = product(grid.cells);
  const energies = createField(scope, 'surface energy', grid);
  const painted = createField(scope, 'coats', grid);
  const [greatest, , , least] = await withScope(scope.gpu, async (temporary) => {
    const coats = temporary.buffer('coats', 8 * over);
    const extremes = temporary.buffer('range of the energy', 16);
    const sharp = createField(temporary, 'surface energy', grid);
    await paintAttribute(scope.gpu, grid, coats, drawn, 'coat', ({ surfaceEnergy = COAT_ENERGY }) => surfaceEnergy);
    const finding = combine(
      onGrid(grid),
      placesOn(grid),
      coefficient(temporary, 'surfaceEnergy', params.surfaceEnergy),
      {
        shaders: [energyShader],
        bind: { coats, energies: sharp.buffer, painted: painted.buffer },
      },
    );
    await temporary.run([
      { ...finding, label: 'paint', kernel: 'findEnergy', over },
      ...soften(temporary, sharp, energies.buffer, SOFTNESS),
      ...reduce(temporary, { label: 'paint', terms: valuesOf(sharp.buffer), over, operation: 'max', result: extremes }),
    ]);
    return extremes.readFloats(4);
  });
  if (!(-least > 0 && greatest < 1e30))
    throw new InputError(
      'params.surfaceEnergy: somewhere it is not a positive number. Keep its formula above 0, as with max(..., 0.1).',
    );
  return { energies, greatestEnergy: greatest, coats: drawn.withRole('coat').length > 0 ? painted : undefined };
}
