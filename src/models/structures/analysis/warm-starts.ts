import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Persistence, Variable } from '../../core/state/state.ts';
import { floats, optional, type StoredType } from '../../core/state/stored.ts';
import { register } from '../../core/state/variables.ts';
import type { LoadCase } from '../problem/problem.ts';

/** Vectors that an iterative solver starts from, and leaves its result in. */
export interface WarmStart {
  readonly buffer: DeviceBuffer;
  /** The buffer is all zeros unless this is true. */
  readonly isRestored: boolean;
}

/** Buffers are padded to whole vec4f, and some arrays of the state are stored with that padding. */
export function paddedLength(length: number): number {
  return 4 * Math.ceil(length / 4);
}

/**
 * Declares so many vectors with the layout of the Dirichlet mask `free`. An edit may have fixed more nodes, so they are
 * masked when they are restored. If they are missing or have another size they start from zero, which costs only time.
 */
export function warmStart(free: Float32Array, vectorCount = 1, persistence: Persistence = {}): Variable<WarmStart> {
  const length = paddedLength(vectorCount * free.length);
  const ifSameSize: StoredType<Float32Array> = {
    ...floats(length),
    isIn: (saved, name) => saved.arrays[name]?.length === length,
  };
  return (state, name) => {
    const read = (): Promise<Float32Array> => buffer.readFloats(length);
    const restored = register(state, name, optional(ifSameSize), { ...persistence, read });
    const masked = restored?.map((component, dof) => (free[dof % free.length] ? component : 0));
    const buffer = state.scope.buffer('solution vectors', masked ?? 4 * length);
    return { buffer, isRestored: restored !== undefined };
  };
}

/** Declares one such vector for each load case. It is stored with the case's number after its name. */
export function warmStartPerCase(cases: readonly LoadCase[], free: Float32Array): Variable<DeviceBuffer[]> {
  return (state, name) => cases.map(({ number }) => warmStart(free)(state, `${name}${number}`).buffer);
}
