import { cellSize, gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { Bodies } from './bodies.ts';
import { surfaceEnergyOf } from './energy.ts';
import { createLayer, createSpare, LAYER_COUNT } from './layer.ts';
import { observe } from './measure.ts';
import { motionOf } from './motion.ts';
import type { SurfaceDiffusionParams } from './params.ts';
import { paintLayers } from './start.ts';

/**
 * Surface diffusion by local semi-implicit level sets (Salac and Lu, 2008). A front moves outward at V = Δ_s(γ κ), where
 * Δ_s is the surface Laplacian, γ the surface energy and κ the curvature. Bodies that are near each other are kept in
 * different level sets, called layers, so that none feels another until they touch. A step is
 *
 *     move       every layer, in the sub-steps of motion.ts
 *     correct    each body's volume, by shifting its level set
 *     regroup    the bodies, on the CPU, if any have merged, split or come close within a layer
 */
export async function build(context: BuildContext<SurfaceDiffusionParams>): Promise<Run> {
  const { scope, domain, params, progress } = context;
  const grid = gridOf(domain);
  const isGlobal = params.method === 'global';
  const layers = Array.from({ length: isGlobal ? 1 : LAYER_COUNT }, () => createLayer(scope, grid));
  const spare = createSpare(scope, grid);
  const bodies = new Bodies(scope, layers, spare, params.preserveVolume);
  const [energy] = await Promise.all([surfaceEnergyOf(context), bodies.compile()]);
  const { isEmpty } = await paintLayers(context, layers, bodies);

  const time = params.dt / cellSize(domain) ** 4;
  const move = motionOf(scope, layers, spare, { energy, time, isGlobal, status: bodies.status, progress });
  const step = [...move, ...bodies.correctVolumes(), ...bodies.regroupIfNeeded(progress)];
  return { stepping: { step, empty: isEmpty }, ...observe(scope, layers, bodies, energy) };
}
