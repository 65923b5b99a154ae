import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass, Snippet, Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import formShader from '../../../../shaders/models/curvature/pum-level-set/form-projection.wgsl';
import productShader from '../../../../shaders/models/curvature/pum-level-set/product.wgsl';
import projectShader from '../../../../shaders/models/curvature/pum-level-set/project.wgsl';
import speedShader from '../../../../shaders/models/curvature/pum-level-set/speed.wgsl';
import { type Coefficient, coefficient } from '../../../scene/coefficient.ts';
import type { ElementBand, Extent } from './band.ts';
import type { QuadMesh } from './mesh.ts';
import type { BandSystem } from './system.ts';

/** The level set is cut off at this distance from the front, in elements. */
export const FAR = 4;
const SOLVE_TOLERANCE = 1e-6;

/** The outward speed, as speed.wgsl extends it from the front. */
export type Speed = Snippet<'motion' | 'clock'>;

export function speedOn(scope: Scope, mesh: QuadMesh, speed: Coefficient, clock: Clock): Speed {
  const { domain, elements, unit, params } = mesh;
  const shortestSide = Math.min(...elements.map((count, axis) => (domain.max[axis] - domain.min[axis]) / count)) / unit;
  // Distortion may move both ends of a side inward, which shortens it by up to twice that fraction.
  const maxTravel = 1.001 * shortestSide * (1 - 2 * params.distortion);
  return snippetOf(speedShader, {
    uses: [coefficient(scope, 'speed', speed)],
    bind: { motion: { origin: domain.min, unit, maxTravel }, clock: clock.state },
    deferred: [productShader],
  });
}

/** Writes to `rate` the inverse of the longest sub-step, in which the front crosses at most one element. */
export function findStepRate(scope: Scope, band: ElementBand, speed: Speed, rate: DeviceBuffer): Pass[] {
  const terms = snippetOf(speedShader, { uses: [band.product, speed] });
  return reduce(scope, { label: 'clock', terms, over: band.elements, operation: 'max', result: rate });
}

export interface Projection {
  readonly extent: Extent;
  readonly speed: Speed;
  /** To project some other function, give its integral against each node's shape function. */
  readonly integrals?: DeviceBuffer;
}

/** Makes the level set the L² projection of φ₀ c - dt V on the band, and a rough distance on the rest of the mesh. */
export function project(system: BandSystem, { extent, speed, integrals }: Projection): Task[] {
  const { band, elementSystems } = system;
  const { nodes, mesh } = band;
  const form = kernelsOf(formShader, { label: 'form elements', uses: [band.product, speed], bind: { elementSystems } });
  const kernels = kernelsOf(projectShader, {
    label: 'project',
    uses: [band.membership(extent), nodes.snippet],
    constants: { FAR },
    bind: { ...band.functions, ...nodes.vectors },
  });
  const tasks: Task[] = [form.formProjection(band.elements), system.assemble(extent), kernels.guessProduct(nodes.list)];
  if (integrals) tasks.push(kernels.takeIntegral(nodes.list, { bind: { integrals } }));
  return [...tasks, ...system.solve(SOLVE_TOLERANCE), kernels.updateLevelSet(mesh.nodeCount)];
}
