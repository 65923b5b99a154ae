import type { BuildContext, Run } from '../../core/run.ts';
import type { NufftMboParams } from './common/params.ts';
import { buildInPlane } from './plane/build.ts';

/**
 * Threshold dynamics without pixels (Jiang, Wang and Wang, 2017). The region D is known by its boundary alone. By the
 * divergence theorem its Fourier transform is a sum over points y of a quadrature rule there, with outward normals N
 * that are as long as their weights:
 *
 *     transform    f(k) = i k · Σ N exp(-i k·y) / |k|²,    by a type-1 NUFFT
 *     diffuse      u(x) = Σ f(k) exp(-dt |k|²) exp(i k·x),    at any point x by a type-2 NUFFT
 *     threshold    the new boundary is where u = λ
 *
 * λ is 1/2, or whatever keeps the volume. The modes are those of a periodic box so wide that it stands for free space.
 * The steps are in plane/build.ts and space/build.ts.
 */
export async function build(context: BuildContext<NufftMboParams>): Promise<Run> {
  if (context.domain.min.length === 2) return buildInPlane(context);
  const { buildInSpace } = await import('./space/build.ts');
  return buildInSpace(context);
}
