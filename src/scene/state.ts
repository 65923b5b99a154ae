import { deflateSync } from 'fflate';
import { fromBase64, toBase64 } from '../io/bytes/base64.ts';
import { expand } from '../io/bytes/expand.ts';
import { InputError } from '../messages/errors.ts';
import { MAX_STATE_BYTES } from './limits.ts';
import type { PackedArray, State } from './scene.ts';

export type StateArray = Float32Array | Uint32Array;

/** The most that deflate can expand. A longer declared length is false, and is refused before it takes memory. */
const DEFLATE_RATIO = 1032;

/** The values that a run needs to go on exactly from where it was. src/models/core/state/stored.ts validates them. */
export class Saved {
  constructor(
    readonly values: Readonly<Record<string, number>>,
    readonly arrays: Readonly<Record<string, StateArray>>,
  ) {}

  static unpack({ values, arrays }: State): Saved {
    if (Object.values(arrays).reduce((bytes, { length }) => bytes + 4 * length, 0) > MAX_STATE_BYTES)
      throw damagedState('arrays', `would expand to more than ${MAX_STATE_BYTES / 2 ** 20} MiB`);
    return new Saved(
      values,
      Object.fromEntries(Object.entries(arrays).map(([name, each]) => [name, unpack(name, each)])),
    );
  }

  pack(step: number, time: number): State {
    const arrays = Object.entries(this.arrays).map(([name, array]): [string, PackedArray] => {
      const data = toBase64(deflateSync(new Uint8Array(array.buffer, array.byteOffset, array.byteLength)));
      return [name, { type: array instanceof Float32Array ? 'f32' : 'u32', length: array.length, data }];
    });
    return { step, time, values: { ...this.values }, arrays: Object.fromEntries(arrays) };
  }
}

function unpack(name: string, { type, length, data }: PackedArray): StateArray {
  const bytes = new Uint8Array(4 * length <= DEFLATE_RATIO * data.length ? 4 * length : 0);
  let filled = 0;
  const take = (piece: Uint8Array, at: number): void => {
    bytes.set(piece, at);
    filled += piece.length;
  };
  try {
    if (expand(fromBase64(data), 'raw', bytes.length, take) && filled === 4 * length)
      return new (type === 'f32' ? Float32Array : Uint32Array)(bytes.buffer);
  } catch {
    // Reported below.
  }
  throw damagedState(`arrays.${name}`, 'is damaged or cut short');
}

/** The error for a snapshot whose state cannot be used. */
export function damagedState(path: string, fault: string): InputError {
  return new InputError(`state.${path}: ${fault}. Remove "state" to run the scene from its start.`);
}
