import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { iterate } from '../../../../gpu/ops/basic/iterate.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import formShader from '../../../../shaders/models/curvature/pum-level-set/form-gauss-newton.wgsl';
import redistanceShader from '../../../../shaders/models/curvature/pum-level-set/redistance.wgsl';
import slopesShader from '../../../../shaders/models/curvature/pum-level-set/slopes.wgsl';
import partialsShader from '../../../../shaders/ops/basic/reduce-partials.wgsl';
import type { Extent } from './band.ts';
import type { BandSystem } from './system.ts';

export const MAX_NEWTON_STEPS = 20;
/** A history is a count, and then the slope's error before the first Gauss-Newton step and after each. Snapshots fix its size. */
export const HISTORY_WORDS = 24;

/** The iteration ends when a step changes the slope by less than this, as a mean over the band. */
const SLOPE_TOLERANCE = 2e-4;
const SOLVE_TOLERANCE = 1e-3;
/** Where no normal from the front arrives, the equation leaves the factor free. This much damping holds it. */
const DAMPING = 1e-5;

export interface Redistancing {
  readonly extent: Extent;
  readonly history: DeviceBuffer;
  readonly maxSteps: number;
}

/** Finds the factors c for which the level set times c has the slope 1, on a band that has been chosen. */
export function redistance(scope: Scope, system: BandSystem, { extent, history, maxSteps }: Redistancing): Task[] {
  const label = 'redistance';
  const { product, elements, nodes, mesh } = system.band;
  const previousFactors = scope.buffer('previous factors', 4 * mesh.nodeCount);
  const slopes = scope.buffer('slopes', 16);
  const kernels = kernelsOf(redistanceShader, {
    label,
    uses: [nodes.snippet],
    constants: { MAX_NEWTON_STEPS },
    bind: {
      factors: system.band.functions.factors,
      previousFactors,
      solution: nodes.vectors.solution,
      slopes,
      history,
    },
  });
  const form = kernelsOf(formShader, {
    label: 'form elements',
    uses: [product],
    bind: { elementSystems: system.elementSystems },
  });
  const terms = snippetOf(slopesShader, { uses: [product], bind: { previousFactors } });
  const measureSlopes = [...reduce(scope, { label, terms, over: elements, result: slopes }), kernels.recordError(1)];

  const gaussNewtonStep = [
    form.formGaussNewton(elements),
    system.assemble(extent, DAMPING),
    kernels.clearGuess(nodes.list),
    ...system.solve(SOLVE_TOLERANCE),
    kernels.updateFactor(nodes.list),
    ...measureSlopes,
  ];
  const change = snippetOf(partialsShader, { bind: { partials: slopes } });
  const stopRule = { label, terms: change, over: 1, tolerance: SLOPE_TOLERANCE, limit: maxSteps };
  return [
    kernels.resetFactor(mesh.nodeCount),
    kernels.clearHistory(1),
    ...measureSlopes,
    ...iterate(scope, gaussNewtonStep, stopRule).tasks,
  ];
}

export function isHistory([count]: Uint32Array): boolean {
  return count <= MAX_NEWTON_STEPS + 1;
}

export async function readSlopeErrors(history: DeviceBuffer): Promise<number[]> {
  const bytes = await history.read();
  const [count] = new Uint32Array(bytes);
  return [...new Float32Array(bytes, 4, count)];
}
