import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Grid } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { AnalysisGrid } from './analysis-grid.ts';
import type { BinnedSamples } from './samples.ts';

/** What the sums P = Σ c_k r_k w_k and Q = Σ c_k w_k are taken from, and where they go. */
export interface Summation {
  /** The grid of the result. */
  readonly grid: Grid;
  readonly analysisGrid: AnalysisGrid;
  readonly binned: BinnedSamples;
  /** This receives (P, Q) at each node of the analysis grid. */
  readonly sums: DeviceBuffer;
}

/** A way to compute the sums, for a Gaussian of any width σ. */
export interface Summer {
  sum(sigma: number): Task[];
  /** Gives the factor by which the computed P and Q fall short of the true sums. It cancels in their quotient. */
  massOf(sigma: number): number;
}
