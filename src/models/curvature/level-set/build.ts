import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Motion, Scheme } from '../../../../gpu/ops/level-set/advect.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import speedShader from '../../../../shaders/models/curvature/level-set/speed.wgsl';
import velocityShader from '../../../../shaders/models/curvature/level-set/velocity.wgsl';
import wallsShader from '../../../../shaders/models/curvature/level-set/walls.wgsl';
import {
  type Coefficient,
  coefficient,
  constantOf,
  dependsOnTime,
  isZero,
  placesOn,
  type Varying,
} from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { restoreFront, saveFront, viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { observeRegion } from '../../shared/region.ts';
import { dropOf } from './drop.ts';

export type LevelSetParams = {
  dt: number;
  curvature: number;
  speed: Coefficient;
  velocity: Varying[];
  scheme: Scheme;
  preserveVolume: boolean;
  repulsion: number;
};

export async function build(context: BuildContext<LevelSetParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, epoch, progress } = context;
  const grid = gridOf(domain);
  const front = new Front(scope, grid, saved && restoreFront(saved, grid));
  await paintLevelSet(scope.gpu, front.levelSet, await drawing.ink('region'));
  await scope.run(drawing.shapes.length > 0 ? front.redistance : front.band.list);

  const { curvature, speed, velocity, scheme } = params;
  const components = [...'XYZ'].map((axis, index) => coefficient(scope, `velocity${axis}`, velocity[index] ?? 0));
  const clock = new Clock(scope, epoch, progress);
  const { fractions, isosurface, distance } = viewsOfFront(scope, front);
  const typed = combine(placesOn(grid), coefficient(scope, 'normalSpeed', speed));
  const isDrop = params.preserveVolume || params.repulsion !== 0;
  const drop = isDrop ? await dropOf(context, front.levelSet, fractions, clock, typed) : undefined;
  const motion: Motion = {
    snippet: combine(typed, drop?.snippet ?? { shaders: [speedShader], bind: {} }, ...components, {
      shaders: [velocityShader],
      bind: {},
    }),
    hasSpeed: isDrop || !isZero(speed),
    hasVelocity: !velocity.every(isZero),
    unsteady: [speed, ...velocity].some(dependsOnTime),
    curvature,
    scheme,
    courant: 0.85,
  };

  const step = [...(drop?.prepare ?? []), ...front.step(clock, progress, motion)];
  const isWalled = constantOf(speed) === undefined && curvature === 0 && !motion.hasVelocity && !isDrop;
  const walls = isWalled ? await findWalls(scope, grid, motion, clock) : undefined;
  const sums = { terms: valuesOf(fractions.buffer), refresh: fractions.refresh };
  return {
    step,
    empty: (await front.read()).levelSet.every((level) => level >= 0),
    region: fractions,
    scenery: walls && { medium: walls },
    fields: { phase: fractions, distance },
    ...observeRegion(scope, isosurface, sums),
    async save() {
      const { values, arrays } = await saveFront(front);
      return new Saved({ ...values, ...(drop && { volume: drop.volume }) }, arrays);
    },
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
