import scalarShader from '../../../shaders/ops/solve/rows-1.wgsl';
import pairShader from '../../../shaders/ops/solve/rows-2.wgsl';
import tripleShader from '../../../shaders/ops/solve/rows-3.wgsl';
import type { Snippet } from '../../core/pass.ts';

/** What a vector holds at each node. The snippet defines that as the type `Row`. */
export interface Rows extends Snippet {
  readonly unknowns: number;
  /** Of one row in an array. A triple is padded to four. */
  readonly words: number;
}

export function rowsOf(unknowns: number): Rows {
  const shader = [scalarShader, pairShader, tripleShader][unknowns - 1];
  return { shaders: [shader], bind: {}, unknowns, words: unknowns === 3 ? 4 : unknowns };
}
