import gmresShader from '../../../shaders/ops/solve/gmres.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { capacityOf, type List, loopWhile, type Pass } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import { passesOf, reached } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import type { Solver, StopRule } from './krylov.ts';

/** Any square matrix, on vectors with a vec4f in each row. */
export interface GeneralOperator {
  readonly size: number | List;
  apply(vector: DeviceBuffer, result: DeviceBuffer): Pass[];
}

/** The basis restarts when it has this many vectors, or this many bytes. */
const DEEPEST = 500;
const LARGEST = 120 * 2 ** 20;
/** Threads that share a dot product. */
const RUNS = 16;

/**
 * The GMRES of Saad and Schultz (1986), from a zero guess to a residual that is a share of the right side. Each vector is
 * orthogonalised twice, all at once, which in f32 is as good as one by one and takes a few passes.
 */
export function gmres(
  scope: Scope,
  { size, apply }: GeneralOperator,
  { tolerance, limit, progress }: Omit<StopRule, 'on'>,
  rightSide: DeviceBuffer,
  solution: DeviceBuffer,
): Solver {
  const label = 'GMRES';
  const capacity = capacityOf(size);
  const depth = Math.max(1, Math.min(limit, DEEPEST, Math.floor(LARGEST / (16 * capacity))));
  const current = scope.buffer('direction', 16 * capacity);
  const work = scope.buffer('product', 16 * capacity);
  const cycles = scope.buffer('restarts', 16);
  const state = scope.buffer('solver state', 16);
  const norms = scope.buffer('norms', 16);
  const own = {
    current,
    work,
    rightSide,
    solution,
    norms,
    progress,
    cycles,
    cycle: state,
    reading: state,
    rule: { tolerance, limit, depth, capacity },
    rows: scope.headerOf(size),
    krylov: scope.buffer('Krylov basis', 16 * capacity * depth),
    partialDots: scope.buffer('partial dot products', 4 * RUNS * depth),
    dots: scope.buffer('dot products', 4 * depth),
    triangle: scope.buffer('Hessenberg matrix', 4 * depth * (depth + 1)),
    rotations: scope.buffer('rotations', 16 * (depth + 1)),
  };
  const snippet = (RESTARTS: boolean) => ({
    shaders: [gmresShader],
    constants: { ...OPERATOR_FAULTS, RUNS, RESTARTS },
    bind: own,
  });
  const pass = passesOf(snippet(false), label);
  const summing = (restarts: boolean): Pass[] =>
    reduce(scope, { label, terms: reached(snippet(restarts), 'term'), over: size, result: norms });
  const projecting = [pass('dotRun', RUNS * depth, true), pass('sumDot', depth, true)];
  const iteration = [
    pass('keepDirection', size),
    ...apply(current, work),
    ...projecting,
    pass('subtractRow', size),
    ...projecting,
    ...summing(false),
    pass('rotate', 1),
  ];
  const cycle = [
    ...apply(solution, work),
    ...summing(true),
    pass('beginCycle', 1),
    loopWhile(state, iteration),
    pass('solveTriangle', 1),
    pass('addDirections', size),
    pass('endCycle', 1),
  ];
  return {
    tasks: [pass('clearRow', size), pass('begin', 1), loopWhile(cycles, cycle)],
    iterations: async () => (await cycles.readIntegers(3))[2],
    recall: (iterations) => cycles.write(Uint32Array.of(0, 0, iterations)),
  };
}
