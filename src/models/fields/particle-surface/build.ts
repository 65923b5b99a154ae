import { between } from '../../../geometry/vectors.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { observeLevelSet } from '../../shared/front.ts';
import { solvedAtOnce } from '../family.ts';
import { extremesOf } from '../view.ts';
import { spectrumCache } from './cache.ts';
import { evaluateOnGrid } from './grid.ts';
import { drawnGroups } from './groups.ts';
import { kernelOf } from './kernels.ts';
import { measuring } from './measure.ts';
import type { ParticleParams } from './params.ts';
import { projectMesh } from './points.ts';
import { KernelSum } from './sum.ts';
import { viewing } from './view.ts';

const NO_PARTICLES =
  'shapes: there are no particles in the box. Open a PDB, XYZ or CSV file, place points, or spray with the brush.';

/**
 * The surface of a molecule or a cloud of particles (Bajaj and Siddavanahalli, 2005). Particle j has the centre x_j, the
 * weight c_j and a radial kernel k of its own radius. The surface is the isosurface f = `level` of
 *
 *     f(x) = Σ_j c_j k(x - x_j).
 *
 * The steps in sum.ts find f as a Fourier series, and turn that into a spline. The spline is then evaluated on the grid.
 */
export async function build(context: BuildContext<ParticleParams>): Promise<Run> {
  const { scope, domain, params } = context;
  const kernel = kernelOf(params.kernel, params.decay, domain.min.length);
  const centre = between(domain.min, domain.max);
  const { groups, period, particleCount } = drawnGroups(context, kernel, centre);

  const request = { centre, period, kernel, tolerance: params.tolerance };
  const particles = groups.map((group) => group.particles);
  const sum = await KernelSum.create(scope, particles, request, spectrumCache(scope.gpu, groups, params));
  await sum.placeGroups(groups.map((group) => group.offset));
  const fields = await evaluateOnGrid(context, sum.spline);

  const [, peak] = await extremesOf(scope.gpu, fields.sum);
  const { region, measure, exporting } = observeLevelSet(scope, fields.levelSet);
  const { surface } = exporting;
  return {
    stepping: solvedAtOnce(context, particleCount > 0 ? undefined : NO_PARTICLES),
    measuring: measuring(context, { groups, particleCount, sum, field: fields.sum, peak, measureRegion: measure }),
    viewing: await viewing(scope, { groups, kernel, fields, peak, region }),
    exporting: surface
      ? { surface: async () => projectMesh(scope.gpu, sum.spline, await surface(), params.level, cellSize(domain) / 4) }
      : exporting,
  };
}
