import groundedShader from '../../../shaders/ops/immersed/grounded.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain } from '../basic/chain.ts';
import { reduce } from '../basic/reduce.ts';
import { fourier } from '../fft/fft.ts';
import { gmres } from '../solve/gmres.ts';
import type { Solver, StopRule } from '../solve/krylov.ts';
import type { Crossings } from './crossings.ts';

export interface GroundedRegion {
  /**
   * Gives the solver for a source of one f32 in each cell. The potential is the first lane of each cell's vec2f, and
   * `groundedFitAt` of shaders/ops/immersed/grounded-fit.wgsl gives its derivatives on the boundary.
   */
  solverOf(sources: DeviceBuffer, potentials: DeviceBuffer): Solver;
}

/**
 * Solves -Δu = f on a grid of unit cells, with Neumann sides and with u = 0 on the boundary of a region, by the
 * explicit-jump immersed interface method (Wiegmann and Bube, 2000). Beyond the region u is taken as 0, and its jumps J
 * at the crossings are the unknowns. With L the five-point stencil of the whole box,
 *
 *     u = L⁻¹ (f + Ψ J)    Ψ corrects the stencils that cross the boundary, and cosine transforms invert L
 *     J = D u              D extrapolates the fits of u across the boundary
 *
 * GMRES solves (I - D L⁻¹ Ψ) J = D L⁻¹ f, and one more solve in the box then gives u.
 */
export function groundedRegion(scope: Scope, { cells }: Grid, crossings: Crossings, rule: StopRule): GroundedRegion {
  const { list } = crossings;
  const cellCount = product(cells);
  const jumps = scope.buffer('jumps', 16 * list.capacity);
  const rightSide = scope.buffer('given jumps', 16 * list.capacity);
  const zeroJumps = scope.buffer('no jumps', 16 * list.capacity);
  const boxSources = scope.buffer('sources', 4 * cellCount);
  const boxSolution = scope.buffer('solution', 4 * cellCount);
  const trial = scope.buffer('trial potential', 8 * cellCount);
  const boxSums = scope.buffer('sums', 16);
  const eigenvalues = scope.buffer('eigenvalues', secondDifferenceEigenvalues(cells));
  const uses = [crossings.snippet] as const;
  const kernels = kernelsOf(groundedShader, {
    label: 'jumps',
    uses,
    deferred: ['source', 'destination'],
    bind: { boxSources, boxSolution, boxSums, eigenvalues, fitted: trial },
  });

  const stages = [
    ...fourier(scope, cells, { kind: 'cosine' }),
    { ...kernels.divideByEigenvalue(cellCount), bytes: 4 * cellCount },
    ...fourier(scope, cells, { kind: 'cosine', inverse: true }),
  ];
  const terms = snippetOf(groundedShader, { functions: ['term'], uses, bind: { boxSources, boxSolution } });
  const solveUpToConstant = [
    ...chain(scope, boxSources, stages, boxSolution),
    ...reduce(scope, { label: 'jumps', terms, over: cellCount, result: boxSums }),
  ];
  const solveBox = (potentials: DeviceBuffer): Pass[] => [
    ...solveUpToConstant,
    kernels.addConstant(cellCount, { bind: { potentials } }),
  ];
  const apply = (given: DeviceBuffer, foundJumps: DeviceBuffer): Pass[] => [
    kernels.findCorrection(cellCount, { bind: { jumps: given } }),
    ...solveBox(trial),
    kernels.findJumpResidual(list, { bind: { jumps: given, foundJumps } }),
  ];
  const solver = gmres(scope, { size: list, apply }, rule, rightSide, jumps);
  return {
    solverOf: (sources, potentials) => ({
      ...solver,
      tasks: [
        kernels.findCorrectedSource(cellCount, { bind: { jumps: zeroJumps, sources } }),
        ...solveBox(trial),
        kernels.findJump(list, { bind: { foundJumps: rightSide } }),
        ...solver.tasks,
        kernels.findCorrectedSource(cellCount, { bind: { jumps, sources } }),
        ...solveBox(potentials),
      ],
    }),
  };
}

/** Gives 4 sin²(π k / 2n) for each cosine mode k, along x and y in turn. Unlike 2 - 2 cos, this form keeps its digits. */
function secondDifferenceEigenvalues(cells: readonly number[]): Float32Array {
  return new Float32Array(2 * Math.max(...cells)).map((_, index) => {
    const mode = Math.floor(index / 2);
    return 4 * Math.sin((Math.PI * mode) / (2 * cells[index % 2])) ** 2;
  });
}
