import potentialShader from '../../../shaders/ops/free-space/potential.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inSpace, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import { passesOf } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { nextSmooth } from '../fft/factors.ts';
import { fourier, spectrumShape } from '../fft/fft.ts';
import { multiplierOf, type NearZone } from './kernel.ts';

/** Passes that find the potential of a density, or its derivative along an axis. */
export type PotentialSolver = (density: DeviceBuffer, result: DeviceBuffer, axis?: number) => Pass[];

/** The latest multiplier. It depends only on the grid, and a model is built again whenever a shape is moved. */
let latest: { key: string; multiplier: ReturnType<typeof multiplierOf> } | undefined;

/** Solves -Δu = ρ in all of space or of the plane, for a density that vanishes at the sides of a grid. */
export function potentialSolver(scope: Scope, { cells, spacing }: Grid, nearZone?: NearZone): PotentialSolver {
  const halves = cells.map(nextSmooth);
  const padded = halves.map((count) => 2 * count);
  const modes = product(spectrumShape(padded, 'real'));
  // This comes first, so that a grid that is too large is refused before its multiplier is made.
  scope.scratch(0, 8 * modes);
  const key = JSON.stringify([halves, spacing, nearZone]);
  if (latest?.key !== key) latest = { key, multiplier: multiplierOf(halves, spacing, nearZone) };
  const { values, unit } = latest.multiplier;
  const multiplier = scope.buffer('multiplier', values);
  return (density, result, axis) => {
    const waves = inSpace(
      padded.map((count, each) => (each === axis ? (2 * Math.PI) / (count * spacing[each]) : 0)),
      0,
    );
    const space = { cells: inSpace(cells, 1), padded: inSpace(padded, 1), waves, scale: unit ** 2 / product(padded) };
    const pass = passesOf({ shaders: [potentialShader], bind: { space, multiplier } }, 'free space');
    const stage = (kernel: string, over: number, words: number): Stage => ({
      ...pass(kernel, over),
      bytes: 4 * words * over,
    });
    const stages = [
      stage('padNode', product(padded), 1),
      ...fourier(scope, padded, { kind: 'real' }),
      stage('multiplyMode', modes, 2),
      ...fourier(scope, padded, { kind: 'real', inverse: true }),
      stage('cropNode', product(cells), 1),
    ];
    return chain(scope, density, stages, result);
  };
}
