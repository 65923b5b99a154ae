import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { advect, type Motion } from '../../../../gpu/ops/level-set/advect.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import coupleShader from '../../../../shaders/models/grains/junctions/couple.wgsl';
import speedsShader from '../../../../shaders/models/grains/junctions/pair-speeds.wgsl';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { floats, listOf, number, storedAs } from '../../core/state/stored.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import type { JunctionsParams } from './params.ts';
import { COURANT, maxSpeedOf, scheduleOf } from './schedule.ts';

/**
 * Coupled level sets for multiple junctions (Merriman, Bence and Osher, 1994, Algorithm B). Each phase i has a level set
 * φ_i, which is negative inside it. A step is one or more rounds of
 *
 *     advect        ∂φ_i/∂t + (F_ij - b κ) |∇φ_i| = 0 for each phase alone, with j the nearest other phase
 *     couple        φ_i <- (φ_i - min over j ≠ i of φ_j) / 2, which closes the gaps and overlaps
 *     redistance    each φ_i
 *
 * where F is the matrix of pair speeds, κ the curvature and b its weight. Without redistancing it is Algorithm A.
 */
export async function build(context: BuildContext<JunctionsParams>): Promise<Run> {
  const { scope, domain, params, drawing, progress } = context;
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const levelSets = await paintLevelSets(context, grid);
  // The passes `phases.rank` find the lowest two level sets at each cell, which give both j and the minimum above.
  const phases = new RankedPhases(scope, levelSets);
  const work = [createField(scope, 'level set stage', grid).buffer, createField(scope, 'level set stage', grid).buffer];
  const bands = levelSets.map(() => new Band(scope, grid));
  // Without redistancing, a level set comes near zero far from its front, so it has to move everywhere.
  const wholeGrid = params.redistance ? undefined : Band.everywhere(scope, grid);
  // The law does not vary in time, so all sub-steps are alike and the clock is set once.
  const { rounds, substeps } = scheduleOf(params, domain);
  const clock = new Clock(scope, { time: 0, steps: 0, dt: params.dt / rounds / substeps }, progress);
  const coupling = kernelsOf(coupleShader, { label: 'couple', bind: { ranks: phases.ranks, progress } });

  const findNearestPhases = maxSpeedOf(params.speeds) > 0 ? phases.rank : [];
  const advectEach = levelSets.flatMap(({ buffer }, phase) => {
    const motion = motionOf(context, phases, phase);
    return repeated(substeps, advect(scope, wholeGrid ?? bands[phase], buffer, work, clock, motion).advance);
  });
  const couple: Pass[] = [
    ...phases.rank,
    ...levelSets.map((_, phase) => coupling.coupleCell(cellCount, { bind: phases.bindingsOf(phase) })),
  ];
  const redistanceEach = levelSets.flatMap(({ buffer }, phase) => redistance(bands[phase], buffer, work));
  const round = [...findNearestPhases, ...advectEach, ...couple, ...(params.redistance ? redistanceEach : [])];
  const step = [...repeated(rounds, round), coupling.markPresentIfOwned(cellCount)];

  // Newly painted shapes may overlap, so they are coupled once. Restored level sets need only their narrow bands.
  const findBands = levelSets.flatMap(({ buffer }, phase) => bands[phase].find(buffer));
  const prepare = drawing.shapes.length > 0 ? [...couple, ...redistanceEach] : findBands;
  await scope.run([clock.begin(), ...(wholeGrid?.list ?? []), ...prepare]);

  const { layers, owners } = phases.pictures();
  return {
    stepping: { step, empty: (await readField(scope, owners)).every((owner) => owner === 0) },
    measuring: { measure: phases.measurer() },
    viewing: { layers, fields: { phase: owners, level: { ...levelSets[0], range: [-BAND_WIDTH, BAND_WIDTH] } } },
    exporting: { outline: () => phases.outline(), phases: owners },
  };
}

/** Makes a level set for each phase up to the highest that was ever drawn. Phase 0 starts with the whole box. */
async function paintLevelSets({ scope, state, drawing, drawn }: BuildContext<unknown>, grid: Grid): Promise<Field[]> {
  const cellCount = product(grid.cells);
  const phaseCount = 1 + drawn.shapes.reduce((highest, shape) => Math.max(highest, phaseOf(shape)), 1);
  const levelSets: Field[] = [];
  // An edit may paint a new phase, so there can be fewer stored level sets than phases.
  const restored = state.carry(
    {
      phases: number({ whole: true, atLeast: 2, atMost: phaseCount }),
      levelSets: storedAs(
        'levels',
        listOf(({ phases }) => phases, floats(cellCount, { bound: BAND_WIDTH })),
      ),
    },
    {
      read: async () => ({
        phases: phaseCount,
        levelSets: await Promise.all(levelSets.map((field) => readField(scope, field))),
      }),
    },
  );
  for (let phase = 0; phase < phaseCount; phase++) {
    const unpainted = phase === 0 ? -BAND_WIDTH : BAND_WIDTH;
    const values = restored?.levelSets[phase] ?? new Float32Array(cellCount).fill(unpainted);
    levelSets.push(createField(scope, 'level set', grid, values));
    await paintLevelSet(scope.gpu, levelSets[phase], await inkOfPhase(drawing, phase));
  }
  return levelSets;
}

/** Gives the law by which one phase moves alone: its row of F, and the curvature term. */
function motionOf({ scope, params }: BuildContext<JunctionsParams>, phases: RankedPhases, phase: number): Motion {
  const row = Float32Array.from(phases.levelSets, (_, other) => params.speeds[phase]?.[other] ?? 0);
  return {
    snippet: snippetOf(speedsShader, {
      bind: { ranks: phases.ranks, speeds: scope.buffer('pair speeds', row), phase: { number: phase } },
      deferred: [gridShader],
    }),
    hasSpeed: maxSpeedOf(params.speeds) > 0,
    hasVelocity: false,
    curvature: params.curvature,
    scheme: 'godunov',
    courant: COURANT,
  };
}
