import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import materialShader from '../../../../shaders/models/structures/buckling-topopt/material.wgsl';
import { valueAtStep } from '../../../scene/parameter.ts';
import { type Analysis, VOID } from '../analysis/analysis.ts';
import { coneFilter } from '../design/densities.ts';
import type { Goals } from '../optimisation/formulation.ts';
import { mirror } from '../optimisation/gpu-optimiser.ts';
import type { BucklingTopoptParams } from './model.ts';

/** The map from design variables to material: a filter, a projection and two penalties. */
export interface Material {
  readonly scores: DeviceBuffer;
  /** For each variable, those of the objective and of the limit. */
  readonly slopes: DeviceBuffer;
  /** Fills the analysis's arrays from the design. */
  realise(age: number): Promise<void>;
  findSlopes(): Promise<void>;
}

/** The sharpness and the two penalties of a design of some age. */
export function lawAt({ sharpness, penalty, stressPenalty }: BucklingTopoptParams, age: number): number[] {
  return [sharpness, penalty, stressPenalty].map((schedule) => valueAtStep(schedule, age));
}

export async function materialOf(
  scope: Scope,
  analysis: Analysis,
  goals: Goals,
  design: DeviceBuffer,
  params: BucklingTopoptParams,
): Promise<Material> {
  const { problem, fractions, moduli, relaxations } = analysis;
  const grid = problem.layout.elements;
  const over = product(grid.cells);
  const { filter, limits } = await coneFilter(scope, problem, params.filterRadius, 'mirrored');
  const scores = scope.buffer('scores', 4 * over);
  const sums = scope.buffer('filtered densities', 4 * over);
  const rawSlopes = scope.buffer('slopes', 8 * over);
  const slopes = scope.buffer('filtered slopes', 8 * over);
  const law = scope.buffer('law', 16);
  const volume = scope.buffer('filtered volume', 16);
  const level = createThreshold(scope, 0.5);
  const snippet = (BEFORE = false, more = {}): Snippet =>
    combine(goals.snippet, {
      shaders: [materialShader],
      constants: { VOID, BEFORE, PROJECTS: params.projection !== 'none' },
      bind: { law, level, limits, sums, scores, fractions, moduli, relaxations, rawSlopes, ...more },
    });
  const label = 'material';
  const pass = passesOf(snippet(), label);
  const keepingVolume = () => [
    ...reduce(scope, { label, terms: reached(snippet(true), 'term'), over, result: volume }),
    ...searchThreshold(scope, { threshold: level, volume, trial: [], terms: reached(snippet(), 'term'), over }),
  ];
  const [realising, sloping] = await Promise.all([
    scope.compile([
      filter(design, sums),
      ...(params.projection === 'volume' ? keepingVolume() : []),
      pass('realiseCell', over),
    ]),
    scope.compile([
      pass('findSlope', over),
      filter(rawSlopes, slopes, 2),
      ...mirror({ grid, buffer: slopes }, params.symmetry, 2),
      passesOf(snippet(false, { rawSlopes: slopes }), label)('holdCell', over),
    ]),
  ]);
  return {
    scores,
    slopes,
    realise(age) {
      law.write(Float32Array.from(lawAt(params, age)));
      setThreshold(level, 0.5);
      return realising.queue();
    },
    findSlopes: () => sloping.queue(),
  };
}
