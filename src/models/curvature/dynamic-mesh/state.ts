import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { List } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import stateShader from '../../../../shaders/models/curvature/dynamic-mesh/state.wgsl';
import { loopsOf } from '../../../geometry/loops.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import type { Point } from '../../../geometry/types.ts';
import type { BuildContext } from '../../core/run.ts';
import type { State } from '../../core/state/state.ts';
import { floats, number, words } from '../../core/state/stored.ts';
import { register, scalar, structBuffer } from '../../core/state/variables.ts';
import type { Discretisation } from './discretisation.ts';
import { frontOf, lumpedVolumeOf } from './front.ts';
import type { GradedMesh } from './mesh.ts';
import type { DynamicParams } from './params.ts';
import { paintPhases, profileOf } from './start.ts';

export const BAND = structOf(stateShader, 'Band');
const PHASE = structOf(stateShader, 'Phase');
/** The volume is conserved as a sum of whole numbers, in which the region counts for at most this much. */
const VOLUME_QUANTA = 2 ** 27;

/** The phase field on the GPU, with its active nodes. The buffers are laid out as state.wgsl says. */
export interface PhaseField {
  readonly phases: DeviceBuffer;
  readonly band: DeviceBuffer;
  readonly lists: DeviceBuffer;
  readonly active: List;
  /** The volume that 1 stands for in the conserved sum. */
  readonly massUnit: number;
  readonly isEmpty: boolean;
  /** Reads X at each node. */
  read(): Promise<Float32Array>;
}

/** Restores X or starts it, and paints the new shapes over it. At first every node is active. */
export async function declareState(
  context: BuildContext<DynamicParams>,
  discretisation: Discretisation,
): Promise<PhaseField> {
  const { scope, params, state } = context;
  const { mesh, matrices } = discretisation;
  const count = mesh.points.length;
  const read = async (): Promise<Float32Array> => (await phases.readFloats(2 * count)).filter((_, at) => at % 2 === 0);

  const signature = signatureOf(mesh);
  const isSameMesh = register(state, 'mesh', number(), { read: () => signature }) === signature;
  const restored = register(state, 'phases', floats(count, { bound: 1 }), { read, restoreIf: isSameMesh });
  const front = carryFront(state, discretisation, { read, restoreIf: !isSameMesh });
  const start = await paintPhases(context, discretisation, restored ?? profileOf(discretisation, params.width, front));
  const phases = scope.buffer(
    'X',
    PHASE.packAll(count, (node) => ({ current: start[node], next: start[node] })),
  );

  const massUnit = matrices.mass.reduce((a, b) => Math.max(a, b), lumpedVolumeOf(matrices, start)) / VOLUME_QUANTA;
  const kept = { lasts: 'untilPainted', isOptional: true, restoreIf: isSameMesh } as const;
  const conserved = params.preserveVolume ? { ...kept, initial: 0 } : 0;
  const { band } = state.declare({
    band: structBuffer(BAND, {
      stamp: 0,
      listed: 0,
      rate: 0,
      change: 0,
      response: 0,
      excess: conserved,
      multiplier: conserved,
    }),
  });
  const keptUnit = params.preserveVolume ? state.declare({ unit: scalar(massUnit, { ...kept, above: 0 }) }) : undefined;
  const lists = Uint32Array.from({ length: 3 * count }, (_, at) => (at < count ? at : 0));
  return {
    phases,
    band,
    lists: scope.buffer('active nodes', lists),
    active: scope.list('active count', count, count),
    massUnit: keptUnit?.unit.value ?? massUnit,
    isEmpty: start.every((phase) => phase >= 0),
    read,
  };
}

/** The front is stored beside X, so that a run can go on with another mesh. With nothing to restore, it has no loops. */
function carryFront(
  state: State,
  { mesh, section }: Discretisation,
  { read, restoreIf }: { read(): Promise<Float32Array>; restoreIf: boolean },
): Polygons {
  const { min } = section;
  const lengths = state.inherit({ loops: words() }, { restoreIf })?.loops ?? [];
  const cornerCount = [...lengths].reduce((sum, length) => sum + length, 0);
  const readFront = async (): Promise<{ loops: Uint32Array; corners: Float32Array }> => {
    const loops = loopsOf(frontOf(mesh, await read()), section);
    return {
      loops: Uint32Array.from(loops, ({ length }) => length),
      corners: Float32Array.from(loops.flat(2), (at, index) => at - min[index % 2]),
    };
  };
  const stored = state.carry({ loops: words(), corners: floats(2 * cornerCount) }, { read: readFront, restoreIf });
  if (!stored) return [];
  const points = Array.from(
    { length: cornerCount },
    (_, corner): Point => [min[0] + stored.corners[2 * corner], min[1] + stored.corners[2 * corner + 1]],
  );
  return [...lengths].map((length) => points.splice(0, length));
}

/** This number tells one mesh from another. */
function signatureOf({ points }: GradedMesh): number {
  return points.reduce((sum, [x, y], node) => sum + (x + 2 * y) * (1 + (node % 97)), points.length);
}
