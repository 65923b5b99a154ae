import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import heavisideShader from '../../../../shaders/models/structures/density-topopt/heaviside.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { number, storedAs } from '../../core/state/stored.ts';
import { structBuffer } from '../../core/state/variables.ts';
import type { DensityFilter } from '../design/filter.ts';
import type { DensityParams } from './params.ts';

/** The continuation doubles β from 1 to this. */
const MAX_BETA = 16;
/** An edit lowers β to this, so that the design is free to move again. */
const MAX_BETA_AFTER_EDIT = 4;
const BETA_RANGE = { atLeast: 1, atMost: MAX_BETA };

/** A kernel that uses this snippet evaluates the projection as it goes, so the projected densities are never stored. */
export type ProjectedDensity = SnippetOf<typeof heavisideShader>;

/** The smoothed Heaviside projection about the density 1/2. */
export interface Heaviside {
  /** This holds the `Continuation` of shaders/models/structures/density-topopt/continuation.wgsl. */
  readonly continuation: DeviceBuffer;
  /** The run may converge once β has reached this. */
  readonly finalBeta: number;
  /** Projects H x. The last solved design must be projected with the β that it was solved with, which may have risen since. */
  project(filtered: DeviceBuffer, options: { beta: 'current' | 'solved' }): ProjectedDensity;
}

export function heavisideOf({ state, params }: BuildContext<DensityParams>, filter: DensityFilter): Heaviside {
  const inherited = state.inherit(
    { beta: storedAs('solvedSharpness', number(BETA_RANGE)) },
    { restoreIf: params.projection },
  );
  const beta = {
    ...BETA_RANGE,
    initial: Math.min(MAX_BETA_AFTER_EDIT, inherited?.beta ?? 1),
    lasts: 'untilEdited',
  } as const;
  const { continuation } = state.declare({
    continuation: structBuffer(structOf(heavisideShader, 'Continuation'), {
      beta: { ...beta, storedAs: 'sharpness' },
      solvedBeta: { ...beta, storedAs: 'solvedSharpness' },
      stepsAtBeta: { initial: 0, lasts: 'untilEdited', storedAs: 'stepsAtSharpness' },
    }),
  });
  return {
    continuation,
    finalBeta: params.projection ? MAX_BETA : 1,
    project: (filtered, options) =>
      snippetOf(heavisideShader, {
        constants: { PROJECTS: params.projection, USES_SOLVED_BETA: options.beta === 'solved' },
        bind: { elements: filter.elements, filtered, continuation },
      }),
  };
}
