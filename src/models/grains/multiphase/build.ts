import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import {
  createMixtures,
  diffuseMixtures,
  labelOf,
  NO_LABEL,
  readMixtures,
  SLOTS,
  WHOLE,
} from '../../../../gpu/ops/diffusion/mixture.ts';
import cutShader from '../../../../shaders/models/grains/multiphase/cut.wgsl';
import energyShader from '../../../../shaders/models/grains/multiphase/energy.wgsl';
import fieldsShader from '../../../../shaders/models/grains/multiphase/fields.wgsl';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { thresholdEnergy } from '../../shared/threshold-dynamics.ts';
import { shellsOf } from './grains-in-space.ts';
import { paintPhases, phaseCount } from './paint.ts';
import { pictureOf } from './picture.ts';
import { keptVolumes, noPressures } from './pressures.ts';
import { census, type Tally } from './tally.ts';
import { bindTensions, checkTensions } from './tensions.ts';
import { wallsOf } from './walls.ts';

export type MultiphaseParams = {
  dt: number;
  preserveVolume: boolean;
  tensions: number[][];
  targetVolumes: number[];
  buoyancy: number;
  softness: number;
  threshold: 'subcell' | 'binary';
};

/** The last bar of the histogram, which also counts grains with more. */
const MOST_SIDES = 11;
const MOST_FACES = 27;

export async function build(context: BuildContext<MultiphaseParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, drawn, progress } = context;
  const { dt } = params;
  const grid = gridOf(domain);
  const cells = product(grid.cells);
  const h = cellSize(domain);
  const count = await phaseCount(drawn.shapes);
  const isFlat = grid.cells.length === 2;
  const steepness = Math.sqrt(Math.PI * dt) / h;
  // One phase beyond the matrix stands for all of them.
  const advice = checkTensions(params.tensions, Math.min(count, params.tensions.length + 1), steepness);

  const before = saved?.words('phases', (slots) => slots.length === SLOTS * cells && fillsCells(slots, count));
  const phases = await paintPhases(scope, grid, drawing, before);
  const heat = createMixtures(scope, 'heat', grid);
  const takeStock = census(scope, phases, count);
  const atStart = await takeStock();
  const tensions = bindTensions(scope, params.tensions);
  const pressures = params.preserveVolume
    ? keptVolumes(context, phases, tensions, atStart)
    : noPressures(context, phases);

  const both = combine(tensions, { shaders: [], bind: { phases: phases.buffer, heat: heat.buffer } });
  const heatStep = diffuseMixtures(scope, phases, heat, dt);
  const cut: Pass = {
    ...combine(pressures.snippet, both, {
      shaders: [cutShader],
      constants: { BINARY: params.threshold === 'binary' },
      bind: { cut: { steepness }, progress },
    }),
    label: 'threshold',
    kernel: 'cutCell',
    over: cells,
  };

  const sums = scope.buffer('energy', 16);
  const terms = combine(both, { shaders: [energyShader], bind: {} });
  const sumEnergy = [...heatStep, ...reduce(scope, { label: 'energy', terms, over: cells, result: sums })];
  const shown = (kernel: string): Field => {
    const field = createField(scope, 'field', grid);
    const bind = { phases: phases.buffer, values: field.buffer, units: { cellSize: h } };
    const snippet = combine(pressures.snippet, { shaders: [fieldsShader], bind });
    return { ...field, refresh: [{ ...snippet, label: 'field', kernel, over: cells }] };
  };

  return {
    step: [...heatStep, ...pressures.passes(cut)],
    empty: atStart.slice(1).every(({ volume }) => volume === 0),
    ...pictureOf(scope, phases),
    hasPhases: true,
    fields: {
      phase: { ...shown('showPhase'), range: [0, Math.max(1, count - 1)] },
      pressure: { ...shown('showPressure'), range: pressures.range },
    },
    async measure() {
      (await scope.compile(sumEnergy)).submit();
      const [[content, mixing], tallies, levelSet] = await Promise.all([
        sums.readFloats(2),
        takeStock(),
        pressures.read(),
      ]);
      return {
        energy: thresholdEnergy(grid, dt, { heatContent: content, rampEnergy: mixing }),
        ...statisticsOf(tallies, product(grid.spacing), isFlat ? MOST_SIDES : MOST_FACES),
        pressures: levelSet,
      };
    },
    ...(isFlat
      ? { outline: async () => wallsOf(grid, await readMixtures(phases)) }
      : { region: shown('showPainted'), surface: () => shellsOf(scope, phases) }),
    warnings: async () => [...advice, ...(await pressures.warnings())],
    save: async () => new Saved({}, { phases: await readMixtures(phases), ...(await pressures.save()) }),
  };
}

/** A grain is a phase other than 0 that still owns a cell. */
function statisticsOf(tallies: readonly Tally[], cell: number, lastBar: number): Readings {
  const grains = tallies.slice(1).filter(({ alive }) => alive);
  const sides: number[] = Array(lastBar + 1).fill(0);
  for (const grain of grains) sides[Math.min(grain.sides, lastBar)]++;
  return {
    grains: grains.length,
    meanVolume: (cell * grains.reduce((sum, { volume }) => sum + volume, 0)) / Math.max(1, grains.length),
    sides,
    volumes: tallies.map(({ volume }) => cell * volume),
  };
}

/** Whether saved slots fill every cell with phases below `count`. */
function fillsCells(slots: Uint32Array, count: number): boolean {
  let parts = 0;
  return slots.every((slot, at) => {
    parts = (at % SLOTS === 0 ? 0 : parts) + (slot & WHOLE);
    const known = (slot & WHOLE) === 0 ? labelOf(slot) === NO_LABEL : labelOf(slot) < count;
    return known && (at % SLOTS < SLOTS - 1 || parts === WHOLE);
  });
}
