import boxShader from '../../../shaders/ops/elastic/box.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import { passesOf } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { fourier } from '../fft/fft.ts';

/**
 * Solves C Δu + grad div u = f by central differences on a 2D grid of unit cells, in a box whose sides slide freely.
 * Both arrays have a vec2f for each cell. Each component is a sine along its own axis and a cosine across it.
 */
export function boxSolver(
  scope: Scope,
  cells: readonly number[],
  ratio: number,
): (forces: DeviceBuffer, displacements: DeviceBuffer) => Pass[] {
  const count = product(cells);
  const waves = cells.flatMap((length) =>
    Array.from({ length: length + 1 }, (_, k) => [
      -4 * Math.sin((Math.PI * k) / (2 * length)) ** 2,
      k % length && Math.sin((Math.PI * k) / length),
    ]),
  );
  const bind = { box: { cells, ratio }, waves: scope.buffer('waves', Float32Array.from(waves.flat())) };
  const pass = passesOf({ shaders: [boxShader], bind }, 'box solver');
  const stage = (kernel: string, over = count): Stage => ({ ...pass(kernel, over), bytes: 8 * count });
  const stages = [
    stage('splitCell'),
    ...fourier(scope, cells, { kind: 'cosine', batch: 2 }),
    stage('solveMode', product(cells.map((length) => length + 1))),
    ...fourier(scope, cells, { kind: 'cosine', batch: 2, inverse: true }),
    stage('joinCell'),
  ];
  return (forces, displacements) => chain(scope, forces, stages, displacements);
}
