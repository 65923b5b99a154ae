import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import type { BuildContext } from '../../core/run.ts';
import { ElementBand } from './band.ts';
import { QuadMesh } from './mesh.ts';
import type { PumParams } from './params.ts';
import { project, speedOn } from './project.ts';
import { HISTORY_WORDS, redistance } from './redistance.ts';
import { transfer } from './sampling.ts';
import { BandSystem } from './system.ts';

/**
 * Makes a level set from a black-and-white picture, as the paper does: the picture is projected on to the mesh, and then
 * redistanced. Projecting a jump leaves ripples beside it, which reverse the slope in the neighbours of the crossed
 * elements and inside quadratic ones. So this first redistancing is on the crossed elements alone, and is bilinear.
 */
export function startFromPicture(
  { scope: { gpu }, domain, params, epoch, progress }: BuildContext<PumParams>,
  mesh: QuadMesh,
  polygons: Polygons,
): Promise<{ levelSet: Float32Array; history: Uint32Array }> {
  return withScope(gpu, async (scope) => {
    const bilinear = new QuadMesh(domain, { ...params, degree: 1 });
    const levelSet = scope.buffer('level set', 4 * bilinear.nodeCount);
    const factors = scope.buffer('factors', 4 * bilinear.nodeCount);
    const history = scope.buffer('history', 4 * HISTORY_WORDS);
    const integrals = scope.buffer('integrals of the picture', integralsOf(bilinear, polygons, params.gaussPoints));
    const band = new ElementBand(scope, bilinear, { levelSet, factors }, progress);
    const system = new BandSystem(scope, band, progress);
    const speed = speedOn(scope, bilinear, 0, new Clock(scope, epoch, progress));
    await scope.run([
      ...band.choose('all'),
      ...project(system, { extent: 'all', speed, integrals }),
      ...band.choose('crossed'),
      ...redistance(scope, system, { extent: 'crossed', history, maxSteps: params.newtonLimit }),
      ...project(system, { extent: 'crossed', speed }),
    ]);
    return {
      levelSet: await transfer(gpu, bilinear, await levelSet.readFloats(bilinear.nodeCount), mesh),
      history: await history.readIntegers(HISTORY_WORDS),
    };
  });
}

/** Integrates each bilinear shape function against the picture, which is -1/2 inside and 1/2 outside. */
function integralsOf(mesh: QuadMesh, polygons: Polygons, gaussPoints: number): Float32Array {
  const nearest = nearestOnOutline(polygons, mesh.domain);
  const isInside = insideOf(polygons);
  const fineRule = gaussRule(gaussPoints);
  const coarseRule = gaussRule(2);
  const integrals = new Float64Array(mesh.nodeCount);
  const addElement = (x: number, y: number): void => {
    const isNearEdge = nearest(mesh.pointIn([x, y], [0.5, 0.5]), 1.5 * mesh.unit) !== undefined;
    const { places, weights } = isNearEdge ? fineRule : coarseRule;
    const below = y * mesh.nodes[0] + x;
    const above = below + mesh.nodes[0];
    for (const [i, s] of places.entries()) {
      for (const [j, t] of places.entries()) {
        const shade = isInside(mesh.pointIn([x, y], [s, t])) ? -0.5 : 0.5;
        const value = weights[i] * weights[j] * mesh.jacobianIn([x, y], [s, t]) * shade;
        integrals[below] += value * (1 - s) * (1 - t);
        integrals[below + 1] += value * s * (1 - t);
        integrals[above] += value * (1 - s) * t;
        integrals[above + 1] += value * s * t;
      }
    }
  };
  for (let y = 0; y < mesh.elements[1]; y++) {
    for (let x = 0; x < mesh.elements[0]; x++) addElement(x, y);
  }
  return Float32Array.from(integrals);
}
