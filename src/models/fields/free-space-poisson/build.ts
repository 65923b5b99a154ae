import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { type PotentialSolver, potentialSolver } from '../../../../gpu/ops/free-space/potential.ts';
import gradientShader from '../../../../shaders/models/fields/free-space-poisson/gradient.wgsl';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { regionExports } from '../../shared/region.ts';
import { solvedAtOnce } from '../family.ts';
import { extremesOf } from '../view.ts';
import { paintDensity } from './density.ts';
import { measuring } from './measure.ts';
import type { PotentialParams } from './params.ts';
import { type Gradient, viewing } from './view.ts';

const NO_CHARGE = 'shapes: there is no charge. Draw a body, or type a density.';

/**
 * Poisson's equation with no boundary (Exl, 2018). The potential u of a density ρ that vanishes outside the box is
 *
 *     -Δu = ρ,    u = G * ρ,    with G = 1 / 4πr in space, and G = -ln(r) / 2π in the plane.
 *
 * The convolution is a product of Fourier transforms, on a grid that is padded to twice its size. Its steps are in
 * gpu/ops/free-space/potential.ts, and the transform of G is made in gpu/ops/free-space/kernel.ts.
 */
export async function build(context: BuildContext<PotentialParams>): Promise<Run> {
  const { scope, domain, params } = context;
  const grid = gridOf(domain);
  // This is planned first, so that a grid past the limits is refused before anything is painted.
  const solve = potentialSolver(scope, grid);
  const { density, bodies, warnings } = await paintDensity(context, grid);
  const potential = createField(scope, 'potential', grid);
  await scope.run(solve(density.buffer, potential.buffer));
  const gradient = params.gradient ? await solveGradient(scope, solve, density) : undefined;

  const extremes = await extremesOf(scope.gpu, potential);
  const boundary = isosurfaceOfFractions(bodies, { isRamped: true });
  return {
    stepping: solvedAtOnce(context, extremes.every((value) => value === 0) ? NO_CHARGE : undefined),
    measuring: await measuring(scope, { density, potential, extremes, bodies, boundary, warnings }),
    viewing: await viewing(scope, { density, potential, extremes, bodies, gradient }),
    exporting: regionExports(scope, boundary),
  };
}

/** Each derivative of u is a convolution of its own, so it is as accurate as u. */
async function solveGradient(scope: Scope, solve: PotentialSolver, density: Field): Promise<Gradient> {
  const { grid } = density;
  const magnitude = createField(scope, 'field strength', grid);
  const components = grid.cells.map(() => createField(scope, 'derivative', grid));
  const kernels = kernelsOf(gradientShader, { label: 'strength', bind: { magnitude: magnitude.buffer } });
  const passes = components.flatMap(({ buffer: component }, axis) => [
    ...solve(density.buffer, component, axis),
    kernels.addComponent(product(grid.cells), { bind: { component } }),
  ]);
  await scope.run(passes);
  return { components, magnitude };
}
