/**
 * Solves A x = b, for any square A, by the restarted GMRES of Saad and Schultz (1986). Each new Arnoldi vector is
 * orthogonalised by classical Gram-Schmidt, twice. In f32 that is as good as the modified process, and takes few passes.
 */
import gmresShader from '../../../shaders/ops/solve/gmres.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { capacityOf, type List, loopWhile, type Pass } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import { reduce, termsBy } from '../basic/reduce.ts';
import type { Solver, StopRule } from './krylov.ts';

/** A square matrix that acts on vectors with a vec4f in each row. */
export interface GeneralOperator {
  readonly size: number | List;
  apply(vector: DeviceBuffer, result: DeviceBuffer): Pass[];
}

/** The method restarts when its basis reaches either of these sizes. */
const MAX_BASIS_VECTORS = 500;
const MAX_BASIS_BYTES = 120 * 2 ** 20;
/** This many threads share each dot product. */
const THREADS_PER_DOT = 16;

const RESTARTS = structOf(gmresShader, 'Restarts');

/** Starts from x = 0, and stops when |b - A x| is at most `tolerance` times |b|. */
export function gmres(
  scope: Scope,
  { size, apply }: GeneralOperator,
  { tolerance, limit, progress }: Omit<StopRule, 'on'>,
  rightSide: DeviceBuffer,
  solution: DeviceBuffer,
): Solver {
  const label = 'GMRES';
  const capacity = capacityOf(size);
  const vectorBytes = 16 * capacity;
  const restartLength = Math.max(1, Math.min(limit, MAX_BASIS_VECTORS, Math.floor(MAX_BASIS_BYTES / vectorBytes)));
  const current = scope.buffer('direction', vectorBytes);
  const work = scope.buffer('product', vectorBytes);
  const restarts = scope.buffer('restarts', 16);
  const cycle = scope.buffer('solver state', 16);
  const squaredNorms = scope.buffer('norms', 16);
  const arrays = snippetOf(gmresShader, {
    constants: { ...OPERATOR_FAULTS, THREADS_PER_DOT },
    bind: {
      current,
      work,
      rightSide,
      solution,
      squaredNorms,
      progress,
      restarts,
      cycle,
      cycleSoFar: cycle,
      settings: { tolerance, maxIterations: limit, restartLength, capacity },
      rows: scope.headerOf(size),
      basis: scope.buffer('Krylov basis', vectorBytes * restartLength),
      partialDots: scope.buffer('partial dot products', 4 * THREADS_PER_DOT * restartLength),
      dots: scope.buffer('dot products', 4 * restartLength),
      hessenberg: scope.buffer('Hessenberg matrix', 4 * restartLength * (restartLength + 1)),
      leastSquares: scope.buffer('rotations', 16 * (restartLength + 1)),
    },
  });
  const kernels = kernelsOf(gmresShader, { label, uses: [arrays] });

  const projectOnBasis = [
    kernels.findPartialDot(THREADS_PER_DOT * restartLength, { heavy: true }),
    kernels.sumDot(restartLength, { heavy: true }),
  ];
  const arnoldiStep = [
    kernels.appendToBasis(size),
    ...apply(current, work),
    ...projectOnBasis,
    kernels.subtractProjection(size),
    ...projectOnBasis,
    ...reduce(scope, { label, terms: termsBy(arrays, 'orthogonalisedTerms'), over: size, result: squaredNorms }),
    kernels.applyGivensRotations(1),
  ];
  const restartCycle = [
    ...apply(solution, work),
    ...reduce(scope, { label, terms: termsBy(arrays, 'residualTerms'), over: size, result: squaredNorms }),
    kernels.beginCycle(1),
    loopWhile(cycle, arnoldiStep),
    kernels.backSubstitute(1),
    kernels.updateSolution(size),
    kernels.endCycle(1),
  ];
  return {
    tasks: [kernels.clearSolution(size), kernels.beginSolve(1), loopWhile(restarts, restartCycle)],
    iterations: async () => RESTARTS.unpack(await restarts.read()).iterations,
    recall: (iterations) => restarts.write(RESTARTS.pack({ running: 0, cycles: 0, iterations })),
  };
}
