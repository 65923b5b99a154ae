import countShader from '../../shaders/core/count-step.wgsl';
import { kernelsOf } from './bind.ts';
import type { DeviceBuffer } from './buffer.ts';
import type { Pass } from './pass.ts';
import type { Scope } from './scope.ts';
import { structOf } from './struct.ts';

/** What the steps of a run have noted on the GPU, through shaders/lib/progress.wgsl. */
export interface Progress {
  readonly steps: number;
  /** This is the first step after which nothing was present or the run had converged, or 0. */
  readonly endedAt: number;
  readonly hasConverged: number;
  /** This is the code of the fault that was raised, or 0. */
  readonly fault: number;
  /** This many steps came before the one that raised the fault. */
  readonly goodSteps: number;
}

/** The codes of the faults that operators raise. A model's own are below 100. The first fault raised is kept. */
export const OPERATOR_FAULTS = { NOT_CONVERGED: 100, TOO_MANY_SUBSTEPS: 101, NOT_FINITE: 102 };

export function createProgress(scope: Scope): DeviceBuffer {
  return scope.buffer('progress', 32);
}

/** Makes the last pass of every step. With it a run learns the exact step of its end, however many are in one submit. */
export function countStep(progress: DeviceBuffer): Pass {
  return kernelsOf(countShader, { label: 'count', bind: { progress } }).countStep(1);
}

export async function readProgress(progress: DeviceBuffer): Promise<Progress> {
  const { steps, endedAt, hasConverged, fault, goodSteps } = structOf(countShader, 'Progress').unpack(
    await progress.read(),
  );
  return { steps, endedAt, hasConverged, fault, goodSteps };
}

/** Says whether the solvers that report to this buffer have all converged, and readies it for the next. */
export async function hasSolved(progress: DeviceBuffer): Promise<boolean> {
  const { fault } = await readProgress(progress);
  if (fault) progress.write(new Uint32Array(progress.bytes / 4));
  return !fault;
}
