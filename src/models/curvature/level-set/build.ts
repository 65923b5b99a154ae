import { combine } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/clock.ts';
import type { Motion, Scheme } from '../../../../gpu/ops/level-set/advect.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import { valuesOf } from '../../../../gpu/ops/reduce.ts';
import motionShader from '../../../../shaders/models/curvature/level-set/motion.wgsl';
import { coefficient, dependsOnTime, isZero, placesOn, type Varying } from '../../../formula/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import { restoreFront, saveFront, viewsOf } from '../../front.ts';
import type { BuildContext, Run } from '../../model.ts';
import { paintLevels } from '../../paint.ts';
import { observeRegion } from '../../region.ts';

export type LevelSetParams = {
  dt: number;
  curvature: number;
  speed: Varying;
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
  const components = [...'XYZ'].map((axis, index) => coefficient(`velocity${axis}`, velocity[index] ?? 0));
  const motion: Motion = {
    snippet: combine(placesOn(grid), coefficient('normalSpeed', speed), ...components, {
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
  const sums = { terms: valuesOf(shares.buffer), refresh: shares.refresh };
  return {
    step,
    empty: (await front.read()).levels.every((level) => level >= 0),
    region: shares,
    fields: { phase: shares, distance },
    ...observeRegion(scope, levelSet, sums),
    save: () => saveFront(front),
  };
}
