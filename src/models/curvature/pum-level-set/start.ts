import type { Gpu } from '../../../../gpu/core/device.ts';
import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { between } from '../../../geometry/vectors.ts';
import type { Coefficient } from '../../../scene/coefficient.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import { valuesOfShape } from '../../../scene/shapes/values.ts';
import type { Saved } from '../../../scene/state.ts';
import type { BuildContext } from '../../core/run.ts';
import { type MeshParams, QuadMesh } from './mesh.ts';
import { transfer } from './sampling.ts';
import { FAR, Scheme } from './scheme.ts';

export type PumParams = MeshParams & {
  dt: number;
  speed: Coefficient;
  start: 'auto' | 'distance' | 'picture' | 'formula';
  gaussPoints: number;
  newtonLimit: number;
};

/** The level set at the nodes, with the history of its redistancing if it has had one. */
type Start = { levelSet: Float32Array; history?: Uint32Array };

export async function startOf(context: BuildContext<PumParams>, mesh: QuadMesh): Promise<Start> {
  const { params, saved, drawing } = context;
  const shapes = drawing.withRole('region');
  const { erased, added } = (await drawing.ink('region')) as Record<keyof Ink, Polygons>;
  const isPicture =
    params.start === 'picture' || (params.start === 'auto' && shapes.some(({ type }) => type === 'image'));
  if (!saved && isPicture) return fromPicture(context, mesh, added);
  const [first] = shapes;
  const formula =
    params.start === 'formula' && shapes.length === 1 && first.type === 'formula' && (await valuesOfShape(first));
  if (!saved && formula)
    return {
      levelSet: onNodes(mesh, (point) => ((first.op === 'subtract' ? -1 : 1) * Number(formula(point))) / mesh.unit),
    };

  let levelSet = saved ? await restored(context.scope.gpu, saved, mesh) : new Float32Array(mesh.nodeCount).fill(FAR);
  if (erased.length > 0) levelSet = distanceTo(mesh, erased).map((level, node) => Math.max(levelSet[node], -level));
  if (added.length > 0) levelSet = distanceTo(mesh, added).map((level, node) => Math.min(levelSet[node], level));
  return { levelSet };
}

function onNodes(mesh: QuadMesh, valueAt: (point: number[]) => number): Float32Array {
  return Float32Array.from({ length: mesh.nodeCount }, (_, node) => valueAt(mesh.pointOfNode(node)));
}

function distanceTo(mesh: QuadMesh, polygons: Polygons): Float32Array {
  const { domain, unit } = mesh;
  const nearest = nearestOnOutline(polygons, domain);
  const isInside = insideOf(polygons);
  return onNodes(mesh, (point) => {
    // A node on a side of the box is asked about from just within it.
    const side = isInside(between(point, between(domain.min, domain.max), 1e-6)) ? -1 : 1;
    return (side * (nearest(point, FAR * unit)?.distance ?? FAR * unit)) / unit;
  });
}

async function restored(gpu: Gpu, saved: Saved, mesh: QuadMesh): Promise<Float32Array> {
  const degree = saved.value('degree', (value) => value === 1 || value === 2);
  const distortion = saved.value('distortion', (value) => value >= 0 && value < 0.5);
  const old = new QuadMesh(mesh.domain, { degree, distortion, seed: saved.value('seed') });
  const levelSet = saved.floats('levels', old.nodeCount);
  const isSame = (['degree', 'distortion', 'seed'] as const).every((name) => old.params[name] === mesh.params[name]);
  return isSame ? levelSet : transfer(gpu, old, levelSet, mesh);
}

/**
 * Projecting a step leaves ripples beside it. They reverse the slope in the neighbours of the crossed elements, and
 * inside quadratic ones, so the first redistancing is on the crossed elements alone, and is linear.
 */
function fromPicture(
  { scope: { gpu }, domain, params, epoch, progress }: BuildContext<PumParams>,
  mesh: QuadMesh,
  polygons: Polygons,
): Promise<Start> {
  return withScope(gpu, async (scope) => {
    const linear = new QuadMesh(domain, { ...params, degree: 1 });
    const scheme = new Scheme(scope, linear, 0, new Clock(scope, epoch, progress), progress);
    const integrals = scope.buffer('integrals of the picture', integralsOf(linear, polygons, params.gaussPoints));
    await scope.run([
      ...scheme.projectGiven(integrals),
      ...scheme.redistance('crossed', params.newtonLimit),
      ...scheme.project('crossed'),
    ]);
    const levelSet = await scheme.levelSet.readFloats(linear.nodeCount);
    return {
      levelSet: await transfer(gpu, linear, levelSet, mesh),
      history: new Uint32Array(await scheme.history.read()),
    };
  });
}

/** Of each bilinear shape function times -1/2 inside and 1/2 outside. */
function integralsOf(mesh: QuadMesh, polygons: Polygons, gaussPoints: number): Float32Array {
  const nearest = nearestOnOutline(polygons, mesh.domain);
  const isInside = insideOf(polygons);
  const fine = gaussRule(gaussPoints);
  const coarse = gaussRule(2);
  const integrals = new Float64Array(mesh.nodeCount);
  for (let y = 0; y < mesh.elements[1]; y++) {
    for (let x = 0; x < mesh.elements[0]; x++) {
      const { places, weights } = nearest(mesh.pointIn([x, y], [0.5, 0.5]), 1.5 * mesh.unit) ? fine : coarse;
      for (const [i, s] of places.entries()) {
        for (const [j, t] of places.entries()) {
          const value =
            weights[i] *
            weights[j] *
            mesh.areaIn([x, y], [s, t]) *
            (isInside(mesh.pointIn([x, y], [s, t])) ? -0.5 : 0.5);
          for (const corner of [0, 1, 2, 3]) {
            integrals[(y + (corner >> 1)) * mesh.nodes[0] + x + (corner & 1)] +=
              value * (corner & 1 ? s : 1 - s) * (corner >> 1 ? t : 1 - t);
          }
        }
      }
    }
  }
  return Float32Array.from(integrals);
}
