/** The solvers are written once for scalar and vector unknowns. This file defines the WGSL type `Row` that they use. */
import scalarShader from '../../../shaders/ops/solve/rows-1.wgsl';
import pairShader from '../../../shaders/ops/solve/rows-2.wgsl';
import tripleShader from '../../../shaders/ops/solve/rows-3.wgsl';
import { snippetOf } from '../../core/bind.ts';
import type { Snippet } from '../../core/pass.ts';

/** A row is what a vector holds at one node. The snippet defines the type `Row`, and its inner product `inner`. */
export interface Rows extends Snippet {
  readonly unknowns: number;
  /** A row takes this many 32-bit words in an array, where a triple is padded to four. */
  readonly words: number;
}

/** Gives the rows of a system with one, two or three unknowns at each node. */
export function rowsOf(unknowns: number): Rows {
  if (unknowns === 1) return { ...snippetOf(scalarShader), unknowns, words: 1 };
  if (unknowns === 2) return { ...snippetOf(pairShader), unknowns, words: 2 };
  return { ...snippetOf(tripleShader), unknowns, words: 4 };
}
