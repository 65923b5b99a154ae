import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Isosurface } from '../../../../gpu/ops/contour/contour.ts';
import errorsShader from '../../../../shaders/models/fields/jump-problem/errors.wgsl';
import type { Measuring, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { regionMeasurer } from '../../shared/region.ts';
import type { JumpParams } from './params.ts';
import { solveSection } from './section.ts';
import type { JumpSolution } from './solve.ts';

/** The error against the typed solution, and its largest magnitudes at the nodes and on the front. */
export interface Comparison {
  readonly error: Field;
  readonly nodeError: number;
  readonly frontError: number;
}

interface Measured {
  readonly region: Field;
  readonly boundary: Isosurface;
  readonly solved: JumpSolution;
  readonly comparison?: Comparison;
}

export async function measuring(context: BuildContext<JumpParams>, measured: Measured): Promise<Measuring> {
  const { scope, domain, params } = context;
  const { region, boundary, solved, comparison } = measured;
  const section = params.line !== 'none' && domain.min.length === 2 ? await solveSection(context) : undefined;
  const errors: Readings = comparison ? { nodeError: comparison.nodeError, frontError: comparison.frontError } : {};
  const readings = { ...errors, ...section?.measures, solverSteps: solved.solverSteps };
  return {
    measure: regionMeasurer(scope, boundary, { terms: valuesOf(region.buffer) }, () => readings),
    charts: section?.charts,
  };
}

export async function compareWithExact(scope: Scope, solved: JumpSolution): Promise<Comparison> {
  const { solution, inside, outside, lifting } = solved;
  const nodeCount = product(solution.grid.cells);
  const error = createField(scope, 'error', solution.grid);
  const maxima = scope.buffer('largest errors', 16);
  const bind = { solution: solution.buffer, inside: inside.buffer, outside: outside.buffer, errors: error.buffer };
  const terms = snippetOf(errorsShader, { uses: [lifting], bind });
  await scope.run([
    kernelsOf(errorsShader, { label: 'compare', uses: [terms] }).findError(nodeCount),
    ...reduce(scope, { label: 'compare', terms, over: nodeCount, result: maxima, operation: 'max' }),
  ]);
  const [nodeError, frontError] = await maxima.readFloats(2);
  return { error, nodeError, frontError };
}
