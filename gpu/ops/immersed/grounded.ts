import groundedShader from '../../../shaders/ops/immersed/grounded.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, product } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import { passesOf } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { chain } from '../basic/chain.ts';
import { reduce, termsBy } from '../basic/reduce.ts';
import { fourier } from '../fft/fft.ts';
import { gmres } from '../solve/gmres.ts';
import type { Solver, StopRule } from '../solve/krylov.ts';
import type { Crossings } from './crossings.ts';

export interface GroundedRegion {
  /** Binds shaders/ops/immersed/grounded.wgsl. Bind `fitted` to some potentials to ask for their `groundedFit`. */
  readonly snippet: Snippet;
  /** Gives the solver for an f32 of source in each cell. The potential is the first f32 of each cell's vec2f. */
  solverOf(sources: DeviceBuffer, potentials: DeviceBuffer): Solver;
}

/**
 * Solves -Δu = f on a grid of unit cells whose sides let nothing through, with u = 0 on the edge of a region, by the
 * explicit-jump method of Wiegmann and Bube (2000). The jumps at the crossings give u by cosine transforms, and u must
 * give them back.
 */
export function groundedRegion(scope: Scope, { cells }: Grid, crossings: Crossings, rule: StopRule): GroundedRegion {
  const { list } = crossings;
  const count = product(cells);
  const jumps = scope.buffer('jumps', 16 * list.capacity);
  const rightSide = scope.buffer('given jumps', 16 * list.capacity);
  const none = scope.buffer('no jumps', 16 * list.capacity);
  const boxSources = scope.buffer('sources', 4 * count);
  const boxSolution = scope.buffer('solution', 4 * count);
  const trial = scope.buffer('trial potential', 8 * count);
  const sums = scope.buffer('sums', 16);
  const eigenvalues = new Float32Array(2 * Math.max(...cells)).map(
    (_, at) => 4 * Math.sin((Math.PI * (at >> 1)) / (2 * cells[at % 2])) ** 2,
  );
  const snippet = combine(crossings.snippet, {
    shaders: [groundedShader],
    constants: { LOADED: true },
    bind: { boxSources, boxSolution, sums, eigenvalues: scope.buffer('eigenvalues', eigenvalues) },
  });
  const pass = (kernel: string, bind: Pass['bind'] = {}, LOADED = true): Pass =>
    passesOf(combine(snippet, { shaders: [], constants: { LOADED }, bind }), 'jumps')(
      kernel,
      kernel === 'findJumps' ? list : count,
    );
  const stages = [
    ...fourier(scope, cells, { kind: 'cosine' }),
    { ...pass('solveMode'), bytes: 4 * count },
    ...fourier(scope, cells, { kind: 'cosine', inverse: true }),
  ];
  const solveBox = [
    ...chain(scope, boxSources, stages, boxSolution),
    ...reduce(scope, { label: 'jumps', terms: termsBy(snippet, 'boxTerm'), over: count, result: sums }),
  ];
  const respond = (loaded: boolean, given: DeviceBuffer, sources: DeviceBuffer, potentials: DeviceBuffer): Pass[] => [
    pass('findBoxSource', { jumps: given, sources }, loaded),
    ...solveBox,
    pass('groundCell', { potentials }),
  ];
  const apply = (given: DeviceBuffer, foundJumps: DeviceBuffer): Pass[] => [
    ...respond(false, given, trial, trial),
    pass('findJumps', { jumps: given, foundJumps, fitted: trial }, false),
  ];
  const solver = gmres(scope, { size: list, apply }, rule, rightSide, jumps);
  return {
    snippet,
    solverOf: (sources, potentials) => ({
      ...solver,
      tasks: [
        ...respond(true, none, sources, trial),
        pass('findJumps', { jumps: none, foundJumps: rightSide, fitted: trial }),
        ...solver.tasks,
        ...respond(true, jumps, sources, potentials),
      ],
    }),
  };
}
