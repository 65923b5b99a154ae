import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { between } from '../../../geometry/vectors.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import { valuesOfShape } from '../../../scene/shapes/values.ts';
import type { BuildContext } from '../../core/run.ts';
import type { State } from '../../core/state/state.ts';
import { floats, number } from '../../core/state/stored.ts';
import { register } from '../../core/state/variables.ts';
import { QuadMesh } from './mesh.ts';
import type { PumParams } from './params.ts';
import { FAR } from './project.ts';
import { transfer } from './sampling.ts';
import { startFromPicture } from './start-picture.ts';

/** The level set at the nodes, with the history of its redistancing if it has had one. */
type Start = { levelSet: Float32Array; history?: Uint32Array };

const STORED_MESH = {
  degree: number({ atLeast: 1, atMost: 2, whole: true }),
  distortion: number({ atLeast: 0, below: 0.5 }),
  seed: number(),
};

/** Declares the level set as state, together with its mesh. If the mesh has changed, it is moved on to the new one. */
export async function carryLevelSet(
  state: State,
  mesh: QuadMesh,
  levelSet: DeviceBuffer,
): Promise<Float32Array | undefined> {
  const present = mesh.params;
  const stored = state.carry(STORED_MESH, { read: () => present }) ?? present;
  const isSameMesh =
    stored.degree === present.degree && stored.distortion === present.distortion && stored.seed === present.seed;
  const storedMesh = isSameMesh ? mesh : new QuadMesh(mesh.domain, stored);
  const read = (): Promise<Float32Array> => levelSet.readFloats(mesh.nodeCount);
  const values = register(state, 'levels', floats(storedMesh.nodeCount), { read });
  return values && !isSameMesh ? transfer(state.scope.gpu, storedMesh, values, mesh) : values;
}

/** Paints the new shapes over the restored level set. A fresh run may start from a picture or a formula instead. */
export async function paintLevelSet(
  context: BuildContext<PumParams>,
  mesh: QuadMesh,
  restored: Float32Array | undefined,
): Promise<Start> {
  const { params, drawing } = context;
  const { erased, added } = (await drawing.ink('region')) as Record<keyof Ink, Polygons>;
  if (!restored) {
    const hasImage = drawing.withRole('region').some(({ type }) => type === 'image');
    if (params.start === 'picture' || (params.start === 'auto' && hasImage))
      return startFromPicture(context, mesh, added);
    const formula = params.start === 'formula' ? await valuesOfLoneFormula(context, mesh) : undefined;
    if (formula) return { levelSet: formula };
  }
  let levelSet = restored ?? new Float32Array(mesh.nodeCount).fill(FAR);
  if (erased.length > 0) levelSet = distanceTo(mesh, erased).map((value, node) => Math.max(levelSet[node], -value));
  if (added.length > 0) levelSet = distanceTo(mesh, added).map((value, node) => Math.min(levelSet[node], value));
  return { levelSet };
}

async function valuesOfLoneFormula(
  { drawing }: BuildContext<PumParams>,
  mesh: QuadMesh,
): Promise<Float32Array | undefined> {
  const [shape, ...others] = drawing.withRole('region');
  if (shape?.type !== 'formula' || others.length > 0) return undefined;
  const valueAt = await valuesOfShape(shape);
  const sign = shape.op === 'subtract' ? -1 : 1;
  return valueAt && onNodes(mesh, (point) => (sign * Number(valueAt(point))) / mesh.unit);
}

/** Gives the signed distance in elements, cut off at `FAR`. */
function distanceTo(mesh: QuadMesh, polygons: Polygons): Float32Array {
  const { domain, unit } = mesh;
  const nearest = nearestOnOutline(polygons, domain);
  const isInside = insideOf(polygons);
  return onNodes(mesh, (point) => {
    // A node on a side of the box is tested from just within the box.
    const sign = isInside(between(point, between(domain.min, domain.max), 1e-6)) ? -1 : 1;
    return (sign * (nearest(point, FAR * unit)?.distance ?? FAR * unit)) / unit;
  });
}

function onNodes(mesh: QuadMesh, valueAt: (point: number[]) => number): Float32Array {
  return Float32Array.from({ length: mesh.nodeCount }, (_, node) => valueAt(mesh.pointOfNode(node)));
}
