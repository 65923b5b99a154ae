import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/clock.ts';
import type { Motion, Scheme } from '../../../../gpu/ops/level-set/advect.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import { valuesOf } from '../../../../gpu/ops/reduce.ts';
import motionShader from '../../../../shaders/models/curvature/level-set/motion.wgsl';
import wallsShader from '../../../../shaders/models/curvature/level-set/walls.wgsl';
import {
  type Coefficient,
  coefficient,
  constantOf,
  dependsOnTime,
  isZero,
  placesOn,
  type Varying,
} from '../../../formula/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import { restoreFront, saveFront, viewsOf } from '../../front.ts';
import type { BuildContext, Run } from '../../model.ts';
import { paintLevels } from '../../paint.ts';
import { observeRegion } from '../../region.ts';

export type LevelSetParams = {
  dt: number;
  curvature: number;
  speed: Coefficient;
  velocity: Varying[];
  scheme: Scheme;
};

export async function build(context: BuildContext<LevelSetParams>): Promise<Run> {
  const { scope, domain, params, saved, drawing, epoch, progress } = context;
  const grid = gridOf(domain);
  const front = new Front(scope, grid, saved && restoreFront(saved, grid));
  await paintLevels(scope.gpu, front.levels, await drawing.ink('region'));
  await scope.run(drawing.shapes.length > 0 ? front.redistance : front.band.list);

  const { curvature, speed, velocity, scheme } = params;
  const components = [...'XYZ'].map((axis, index) => coefficient(scope, `velocity${axis}`, velocity[index] ?? 0));
  const motion: Motion = {
    snippet: combine(placesOn(grid), coefficient(scope, 'normalSpeed', speed), ...components, {
      shaders: [motionShader],
      bind: {},
    }),
    hasSpeed: !isZero(speed),
    hasVelocity: !velocity.every(isZero),
    unsteady: [speed, ...velocity].some(dependsOnTime),
    curvature,
    scheme,
    courant: 0.85,
  };

  const clock = new Clock(scope, epoch, progress);
  const step = front.step(clock, progress, motion);
  const { shares, levelSet, distance } = viewsOf(scope, front);
  const isWalled = constantOf(speed) === undefined && curvature === 0 && !motion.hasVelocity;
  const walls = isWalled ? await findWalls(scope, grid, motion, clock) : undefined;
  const sums = { terms: valuesOf(shares.buffer), refresh: shares.refresh };
  return {
    step,
    empty: (await front.read()).levels.every((level) => level >= 0),
    region: shares,
    scenery: walls && { medium: walls },
    fields: { phase: shares, distance },
    ...observeRegion(scope, levelSet, sums),
    save: () => saveFront(front),
  };
}

/** Where a front that moves by its speed alone cannot go. They are found again for each picture only if they move. */
async function findWalls(scope: Scope, grid: Grid, { snippet, unsteady }: Motion, clock: Clock): Promise<Field> {
  const walls = createField(scope, 'walls', grid);
  const finding = combine(onGrid(grid), snippet, {
    shaders: [wallsShader],
    bind: { walls: walls.buffer, clock: clock.state },
  });
  const refresh = [{ ...finding, label: 'walls', kernel: 'findWall', over: product(grid.cells) }];
  if (unsteady) return { ...walls, refresh };
  await scope.run(refresh);
  return walls;
}
