import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Problem } from './problem.ts';

/** Lays out an array of WGSL structs of f32, from an array for each member. The members must be in the struct's order. */
export function arrayOfStructs(members: Readonly<Record<string, ArrayLike<number>>>): Float32Array {
  const columns = Object.values(members);
  const packed = new Float32Array(columns.length * columns[0].length);
  for (const [member, column] of columns.entries()) {
    for (let index = 0; index < column.length; index++) packed[columns.length * index + member] = column[index];
  }
  return packed;
}

/** Makes the `ElementBounds` of shaders/models/structures/problem/element-bounds.wgsl for each element. */
export function elementBoundsOf(scope: Scope, { layout, minFractions, maxFractions }: Problem): DeviceBuffer {
  const bounds = arrayOfStructs({ minFraction: minFractions, maxFraction: maxFractions, volume: layout.volumes });
  return scope.buffer('bounds of the elements', bounds);
}
