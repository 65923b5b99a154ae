import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Motion } from '../../../../gpu/ops/level-set/advect.ts';
import speedShader from '../../../../shaders/models/curvature/level-set/speed.wgsl';
import velocityShader from '../../../../shaders/models/curvature/level-set/velocity.wgsl';
import wallsShader from '../../../../shaders/models/curvature/level-set/walls.wgsl';
import { coefficient, constantOf, dependsOnTime, isZero, placesOn, type Varying } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { narrowBandFront } from '../../core/state/operators.ts';
import { viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { regionExports, regionMeasurer } from '../../shared/region.ts';
import { nonlocalSpeed } from './nonlocal-speed.ts';
import type { LevelSetParams } from './params.ts';

/** A sub-step takes this fraction of the CFL limit. */
const COURANT = 0.85;

/**
 * The level-set method (Osher and Sethian, 1988). The region is where φ < 0, and
 *
 *     φ_t + u · ∇φ + (F - b κ) |∇φ| = 0,
 *
 * where u is a velocity field, F an outward speed, κ the curvature and b its weight. A step is cut into sub-steps by the
 * CFL condition. Each advects φ in a narrow band, by the WENO5 of Jiang and Peng (2000) or by Godunov's scheme, and
 * redistances it once the front may have moved two cells.
 */
export async function build(context: BuildContext<LevelSetParams>): Promise<Run> {
  const { scope, domain, params, state, drawing, epoch, progress } = context;
  const { curvature, speed, velocity, scheme } = params;
  const grid = gridOf(domain);
  const { front } = state.declare({ front: narrowBandFront(grid) });
  await paintLevelSet(scope.gpu, front.levelSet, await drawing.ink('region'));
  await scope.run(drawing.shapes.length > 0 ? front.redistance : front.band.list);

  const clock = new Clock(scope, epoch, progress);
  const { fractions, isosurface, distance } = viewsOfFront(scope, front);
  const givenSpeed = snippetOf(speedShader, { uses: [placesOn(grid), coefficient(scope, 'normalSpeed', speed)] });
  const nonlocal =
    params.preserveVolume || params.repulsion !== 0
      ? await nonlocalSpeed(context, { levelSet: front.levelSet, fractions, clock })
      : undefined;
  const motion: Motion = {
    snippet: combine(nonlocal?.snippet ?? givenSpeed, velocitySnippet(scope, grid, velocity)),
    hasSpeed: nonlocal !== undefined || !isZero(speed),
    hasVelocity: !velocity.every(isZero),
    unsteady: [speed, ...velocity].some(dependsOnTime),
    curvature,
    scheme,
    courant: COURANT,
  };
  const step = [...(nonlocal?.update ?? []), ...front.step(clock, progress, motion)];

  // A front that moves by a varying speed alone cannot enter where that is zero, so those places are drawn as walls.
  const hasWalls = constantOf(speed) === undefined && curvature === 0 && !motion.hasVelocity && !nonlocal;
  const scenery = hasWalls ? { medium: await wallsOf(context, clock) } : undefined;
  const volumeSums = { terms: valuesOf(fractions.buffer), refresh: fractions.refresh };
  return {
    stepping: { step, empty: (await front.read()).levelSet.every((value) => value >= 0) },
    measuring: { measure: regionMeasurer(scope, isosurface, volumeSums) },
    viewing: { region: fractions, scenery, fields: { phase: fractions, distance } },
    exporting: regionExports(scope, isosurface),
  };
}

function velocitySnippet(scope: Scope, grid: Grid, velocity: readonly Varying[]): Snippet {
  const components = ['X', 'Y', 'Z'].map((axis, index) => coefficient(scope, `velocity${axis}`, velocity[index] ?? 0));
  return snippetOf(velocityShader, { uses: [placesOn(grid), combine(...components)] });
}

/** Gives the fraction of each cell in which the speed is zero. It is found again for each picture only if it moves. */
async function wallsOf({ scope, domain, params }: BuildContext<LevelSetParams>, clock: Clock): Promise<Field> {
  const grid = gridOf(domain);
  const walls = createField(scope, 'walls', grid);
  const kernels = kernelsOf(wallsShader, {
    label: 'walls',
    uses: [onGrid(grid), placesOn(grid), coefficient(scope, 'normalSpeed', params.speed)],
    bind: { walls: walls.buffer, clock: clock.state },
  });
  const refresh = [kernels.findWall(product(grid.cells))];
  if (dependsOnTime(params.speed)) return { ...walls, refresh };
  await scope.run(refresh);
  return walls;
}
