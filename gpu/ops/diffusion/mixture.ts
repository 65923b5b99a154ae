import blurShader from '../../../shaders/ops/diffusion/blur-mixture.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, onGrid, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { gaussianWeights } from './blur.ts';

/** Any number of phases on a grid, as the four heaviest in each cell. See shaders/lib/mixture.wgsl. */
export interface Mixtures {
  readonly grid: Grid;
  readonly buffer: DeviceBuffer;
}

export const SLOTS = 4;
/** The stored share of a phase that fills its cell. */
export const WHOLE = 0xffff;
/** The label of an empty slot. Every phase has a lower one. */
export const NO_LABEL = 0xffff;

/** Standard deviations of the kernel to each side. What lies beyond is about one unit of a stored share. */
const REACH = 4.2;

export const slotOf = (label: number, share: number): number => label * 0x10000 + Math.round(share * WHOLE);
export const labelOf = (slot: number): number => slot >>> 16;
export const fractionOf = (slot: number): number => (slot & WHOLE) / WHOLE;

export function createMixtures(scope: Scope, label: string, grid: Grid, slots?: Uint32Array): Mixtures {
  return { grid, buffer: scope.buffer(label, slots ?? 4 * SLOTS * product(grid.cells)) };
}

export function readMixtures({ grid, buffer }: Mixtures): Promise<Uint32Array> {
  return buffer.readIntegers(SLOTS * product(grid.cells));
}

/** The label with the largest share in each cell. */
export function ownersOf(slots: Uint32Array): Uint16Array {
  return Uint16Array.from({ length: slots.length / SLOTS }, (_, cell) => {
    let heaviest = slots[SLOTS * cell];
    for (let at = SLOTS * cell + 1; at < SLOTS * (cell + 1); at++) {
      if (fractionOf(slots[at]) > fractionOf(heaviest)) heaviest = slots[at];
    }
    return labelOf(heaviest);
  });
}

/** Diffuses every phase for a time, at a cost that is set by the grid and the kernel's width. */
export function diffuseMixtures(scope: Scope, from: Mixtures, to: Mixtures, time: number): Pass[] {
  const { grid } = from;
  const stages = grid.spacing.map((spacing, axis): Stage => {
    const variance = (2 * time) / spacing ** 2;
    const radius = Math.ceil(REACH * Math.sqrt(variance));
    const weights = scope.buffer('blur weights', Float32Array.from(gaussianWeights(variance)));
    const own = { shaders: [blurShader], bind: { taps: { radius }, weights }, constants: { AXIS: axis } };
    const over = product(grid.cells);
    return { ...combine(onGrid(grid), own), label: 'blur', kernel: 'blurCell', over, bytes: from.buffer.bytes };
  });
  return chain(scope, from.buffer, stages, to.buffer);
}
