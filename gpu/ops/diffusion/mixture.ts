/**
 * Stores any number of phases on a grid, as the four largest volume fractions in each cell, and diffuses them all at
 * once by a separable Gaussian blur.
 */
import blurShader from '../../../shaders/ops/diffusion/blur-mixture.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, onGrid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { gaussianWeights } from './blur.ts';

/** The buffer has `SLOTS` words for each cell, as shaders/lib/mixture.wgsl reads them. */
export interface Mixtures {
  readonly grid: Grid;
  readonly buffer: DeviceBuffer;
}

export const SLOTS = 4;
/** A phase that fills its cell has this stored fraction. */
export const WHOLE = 0xffff;
/** An empty slot has this label. Every phase has a lower one. */
export const NO_LABEL = 0xffff;

/** The kernel is cut off at this many standard deviations. What lies beyond is about one unit of a stored fraction. */
const RADIUS_IN_DEVIATIONS = 4.2;

/** A slot is one word, with the label in its high half and the fraction in its low half. */
export function slotOf(label: number, fraction: number): number {
  return label * 0x10000 + Math.round(fraction * WHOLE);
}

export function labelOf(slot: number): number {
  return slot >>> 16;
}

export function fractionOf(slot: number): number {
  return (slot & WHOLE) / WHOLE;
}

export function createMixtures(scope: Scope, label: string, grid: Grid, slots?: Uint32Array): Mixtures {
  return { grid, buffer: scope.buffer(label, slots ?? 4 * SLOTS * product(grid.cells)) };
}

export function readMixtures({ grid, buffer }: Mixtures): Promise<Uint32Array> {
  return buffer.readIntegers(SLOTS * product(grid.cells));
}

/** Gives the label with the largest fraction in each cell. */
export function ownersOf(slots: Uint32Array): Uint16Array {
  return Uint16Array.from({ length: slots.length / SLOTS }, (_, cell) => {
    let largest = slots[SLOTS * cell];
    for (let at = SLOTS * cell + 1; at < SLOTS * (cell + 1); at++) {
      if (fractionOf(slots[at]) > fractionOf(largest)) largest = slots[at];
    }
    return labelOf(largest);
  });
}

/** Diffuses every phase for a time, at a cost that is set by the grid and the kernel's width. */
export function diffuseMixtures(scope: Scope, from: Mixtures, to: Mixtures, time: number): Pass[] {
  const { grid } = from;
  const stages = grid.spacing.map((spacing, axis): Stage => {
    const variance = (2 * time) / spacing ** 2;
    const radius = Math.ceil(RADIUS_IN_DEVIATIONS * Math.sqrt(variance));
    const weights = scope.buffer('blur weights', Float32Array.from(gaussianWeights(variance)));
    const kernels = kernelsOf(blurShader, {
      label: 'blur',
      uses: [onGrid(grid)],
      constants: { AXIS: axis },
      bind: { taps: { radius }, weights },
      deferred: ['source', 'destination'],
    });
    return { ...kernels.blurCell(product(grid.cells)), bytes: from.buffer.bytes };
  });
  return chain(scope, from.buffer, stages, to.buffer);
}
