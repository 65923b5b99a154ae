/**
 * Solves the Navier-Lamé equations C Δu + grad div u = f, by central differences on a 2D grid of unit cells, in a box
 * whose sides slide freely. Each component of u is a sine series along its own axis and a cosine series across it, so
 * after fast transforms each mode is a 2 x 2 system.
 */
import boxShader from '../../../shaders/ops/elastic/box.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { fourier } from '../fft/fft.ts';

/** `ratio` is C. The arrays of forces and of displacements have a vec2f for each cell. */
export function boxSolver(
  scope: Scope,
  cells: readonly number[],
  ratio: number,
): (forces: DeviceBuffer, displacements: DeviceBuffer) => Pass[] {
  const cellCount = product(cells);
  const modeCount = product(cells.map((length) => length + 1));
  const bytes = 8 * cellCount;
  const kernels = kernelsOf(boxShader, {
    label: 'box solver',
    bind: { box: { cells, ratio }, symbols: scope.buffer('symbols', Float32Array.from(cells.flatMap(symbolsAlong))) },
    deferred: ['source', 'destination'],
  });
  const stages: Stage[] = [
    { ...kernels.splitComponents(cellCount), bytes },
    ...fourier(scope, cells, { kind: 'cosine', batch: 2 }),
    { ...kernels.solveMode(modeCount), bytes },
    ...fourier(scope, cells, { kind: 'cosine', batch: 2, inverse: true }),
    { ...kernels.joinComponents(cellCount), bytes },
  ];
  return (forces, displacements) => chain(scope, forces, stages, displacements);
}

/** Lists the shader's `Symbols` for the modes 0 to `length` of one axis. */
function symbolsAlong(length: number): number[] {
  const symbols: number[] = [];
  for (let mode = 0; mode <= length; mode++) {
    const secondDifference = -4 * Math.sin((Math.PI * mode) / (2 * length)) ** 2;
    const firstDifference = mode === length ? 0 : Math.sin((Math.PI * mode) / length);
    symbols.push(secondDifference, firstDifference);
  }
  return symbols;
}
