import { createField, type Field, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { repeated } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { advect, type Motion } from '../../../../gpu/ops/level-set/advect.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import coupleShader from '../../../../shaders/models/grains/junctions/couple.wgsl';
import speedsShader from '../../../../shaders/models/grains/junctions/pair-speeds.wgsl';
import { gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import { COURANT, fastestOf, type JunctionsParams, scheduleOf } from './schedule.ts';

export async function build(context: BuildContext<JunctionsParams>): Promise<FlatRun> {
  const { scope, domain, params, drawing, progress } = context;
  const grid = gridOf(domain);
  const levelSet = await paintPhases(context, grid);
  const phases = new RankedPhases(scope, levelSet);
  const coupling = { shaders: [coupleShader], bind: { progress } };
  const couple = [...phases.rank, ...levelSet.map((_, phase) => phases.pass('couple', 'coupleCell', phase, coupling))];

  const work = [0, 1].map(() => createField(scope, 'level set stage', grid).buffer);
  const bands = levelSet.map(() => new Band(scope, grid));
  const reset = levelSet.flatMap(({ buffer }, phase) => redistance(bands[phase], buffer, work));
  const findBands = levelSet.flatMap(({ buffer }, phase) => bands[phase].find(buffer));
  // Without redistancing, a level set comes near zero far from its front, so it has to move everywhere.
  const everywhere = params.redistance ? undefined : Band.everywhere(scope, grid);

  // The law does not vary in time, so all sub-steps are alike and the clock is set once.
  const { rounds, substeps } = scheduleOf(params, domain);
  const clock = new Clock(scope, { time: 0, steps: 0, dt: params.dt / rounds / substeps }, progress);
  const moveAlone = levelSet.flatMap(({ buffer }, phase) => {
    const { advance } = advect(
      scope,
      everywhere ?? bands[phase],
      buffer,
      work,
      clock,
      motionOf(context, phases, phase),
    );
    return repeated(substeps, advance);
  });
  const round = [
    ...(fastestOf(params.speeds) > 0 ? phases.rank : []),
    ...moveAlone,
    ...couple,
    ...(params.redistance ? reset : []),
  ];

  await scope.run([
    clock.begin(),
    ...(everywhere?.list ?? []),
    ...(drawing.shapes.length > 0 ? [...couple, ...reset] : findBands),
  ]);
  const { layers, owners } = phases.pictures();
  return {
    step: [...repeated(rounds, round), phases.pass('couple', 'markPainted', 0, coupling)],
    empty: (await readField(scope, owners)).every((owner) => owner === 0),
    hasPhases: true,
    layers,
    fields: { phase: owners, level: { ...levelSet[0], range: [-BAND_WIDTH, BAND_WIDTH] } },
    measure: phases.measurer(),
    outline: () => phases.outline(),
    async save() {
      const arrays = await Promise.all(levelSet.map((field) => readField(scope, field)));
      const named = arrays.map((values, phase) => [`levels${phase}`, values]);
      return new Saved({ phases: levelSet.length }, Object.fromEntries(named));
    },
  };
}

/** A level set for each phase up to the highest that was ever drawn. Phase 0 starts with the whole box. */
async function paintPhases({ scope, saved, drawing, drawn }: BuildContext<unknown>, grid: Grid): Promise<Field[]> {
  const cells = product(grid.cells);
  const count = 1 + drawn.shapes.reduce((highest, shape) => Math.max(highest, phaseOf(shape)), 1);
  const kept = saved?.value('phases', (phases) => Number.isInteger(phases) && phases >= 2 && phases <= count) ?? 0;
  const levelSet: Field[] = [];
  for (let phase = 0; phase < count; phase++) {
    const values =
      saved && phase < kept
        ? saved.floats(`levels${phase}`, cells, BAND_WIDTH)
        : new Float32Array(cells).fill(phase === 0 ? -BAND_WIDTH : BAND_WIDTH);
    levelSet.push(createField(scope, 'level set', grid, values));
    await paintLevelSet(scope.gpu, levelSet[phase], await inkOfPhase(drawing, phase));
  }
  return levelSet;
}

function motionOf(
  { scope, params }: BuildContext<JunctionsParams>,
  { levelSet, ranks }: RankedPhases,
  phase: number,
): Motion {
  const row = Float32Array.from(levelSet, (_, other) => params.speeds[phase]?.[other] ?? 0);
  const bind = { ranks, speeds: scope.buffer('pair speeds', row), phase: { number: phase } };
  return {
    snippet: { shaders: [speedsShader], bind },
    hasSpeed: fastestOf(params.speeds) > 0,
    hasVelocity: false,
    curvature: params.curvature,
    scheme: 'godunov',
    courant: COURANT,
  };
}
