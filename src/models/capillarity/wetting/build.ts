import { createField, product, readField } from '../../../../gpu/core/grid.ts';
import { gated, type Pass } from '../../../../gpu/core/pass.ts';
import { sumOf } from '../../../../gpu/ops/basic/reduce.ts';
import {
  diffuseAndThreshold,
  type Sparsity,
  type ThresholdStep,
} from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import { createThreshold, readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import controlShader from '../../../../shaders/models/capillarity/wetting/control.wgsl';
import pourShader from '../../../../shaders/models/capillarity/wetting/pour.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Coefficient } from '../../../scene/coefficient.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions } from '../../shared/paint.ts';
import { cosineOf } from './fit.ts';
import { type KernelName, spreadOf } from './kernel.ts';
import { observe } from './observe.ts';
import { createRung, type Rung } from './rung.ts';
import { coatsOf, createSolid, usualAngle } from './solid.ts';

export type WettingParams = {
  dt: number;
  contactAngle: Coefficient;
  gravity: number;
  swing: number;
  period: number;
  threshold: 'subcell' | 'binary';
  kernel: KernelName;
  halvings: number;
  tiles: Sparsity;
};

/** The drop is at rest when no share changes by more than this times dt / h² in a step, in 2D and in 3D. */
const REST = [2.5e-5, 1.25e-4];

export async function build(context: BuildContext<WettingParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, drawn, resumed, progress } = context;
  const grid = gridOf(domain);
  const h = cellSize(domain);
  const binary = params.threshold === 'binary';
  const over = product(grid.cells);
  const dimensions = grid.cells.length;
  const liquid = createField(scope, 'liquid', grid, saved?.floats('liquid', over, 1));
  const heat = createField(scope, 'heat field', grid);
  const solid = await createSolid(scope, grid, drawn, params.contactAngle, binary);

  const { erased, added } = await drawing.ink('region');
  await paintFractions(scope.gpu, liquid, { erased, added: [] }, binary);
  await paintFractions(scope.gpu, heat, { erased: [], added });
  const pouring = { ink: heat.buffer, solid: solid.fractions.buffer, room: solid.room.buffer, liquid: liquid.buffer };
  await scope.run([
    { label: 'paint', kernel: 'pour', shaders: [pourShader], constants: { BINARY: binary }, bind: pouring, over },
  ]);
  const present = await sumOf(scope.gpu, liquid);
  const roomy = await sumOf(scope.gpu, solid.room);

  // A change of settings keeps the volume's cycle going, and new shapes begin it again.
  const kept = drawing.shapes.length === 0 ? saved : undefined;
  const volume = kept?.value('volume', (cells) => cells >= 0) ?? present;
  if (volume * (1 + params.swing) > roomy * (1 + 1e-6)) {
    throw new InputError(
      `params.swing: the liquid would outgrow the box. Keep it below ${rounded(roomy / volume - 1, 2)}.`,
    );
  }
  const level = createThreshold(scope, kept?.value('level', (value) => value > 0 && value < 1) ?? 0.5);
  const count = params.halvings + 1;
  const isWhole = (most: number) => (value: number) => Number.isInteger(value) && value >= 0 && value <= most;
  const start = [resumed && kept ? kept.value('rung', isWhole(count)) : 0, kept?.value('phase', isWhole(2 ** 31)) ?? 0];
  const course = scope.buffer('course', Uint32Array.from(start));
  const goal = scope.buffer('volume', 4);
  const moved = scope.buffer('moved', 4);
  const control = (kernel: string, bind: Pass['bind'], thisRung = 0): Pass => ({
    label: 'clock',
    kernel,
    shaders: [controlShader],
    bind: { ...bind, course, schedule: { volume, swing: params.swing, period: params.period, rungs: count, thisRung } },
    over: 1,
    heavy: true,
  });

  const rungs: (Rung & ThresholdStep)[] = [];
  const steps: Pass[] = [];
  for (let index = 0; index < count; index++) {
    const spread = spreadOf(params.kernel, dimensions, params.dt / 2 ** index);
    const rung = await createRung(scope, solid, heat, spread, params.gravity);
    const width = binary ? 0 : (rung.steepness * h) / Math.sqrt(4 * Math.PI * rung.dt);
    const watch = { moved, tolerance: (REST[dimensions - 2] * rung.dt) / h ** 2 };
    const cut = { level, width, volume: goal, progress, bias: rung.bias, room: solid.room.buffer, watch };
    const step = await diffuseAndThreshold(scope, liquid, heat, rung.terms, cut, params.tiles, rung.restless);
    const gate = scope.buffer('rung gate', 4);
    rungs.push({ ...rung, ...step });
    steps.push(
      control('openRung', { gate }, index),
      ...gated(gate, [...(index > 0 ? step.survey : []), ...step.passes]),
    );
  }

  const usual = usualAngle(params.contactAngle);
  const readCourse = async (): Promise<{ rung: number; phase: number }> => {
    const [rung, phase] = await course.readIntegers(2);
    return { rung, phase };
  };
  return {
    step: [control('beginStep', { goal, moved }), ...steps, control('endStep', { moved, progress })],
    empty: present === 0,
    settled: start[0] === count,
    scenery: { solid: solid.fractions, ...(dimensions === 2 && (await coatsOf(scope, grid, drawn, usual))) },
    coating: { cosines: solid.cosines, usual: cosineOf(usual) },
    ...(await observe(context, { liquid, heat, solid, rungs, level, volume, readCourse })),
    save: async () =>
      new Saved(
        { volume, level: await readThreshold(level), ...(await readCourse()) },
        { liquid: await readField(scope, liquid) },
      ),
  };
}
