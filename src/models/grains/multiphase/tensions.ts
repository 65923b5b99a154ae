import { InputError } from '../../../../gpu/core/errors.ts';
import type { Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import tensionsShader from '../../../../shaders/models/grains/multiphase/tensions.wgsl';
import type { Warning } from '../../model.ts';
import { rounded } from '../../special.ts';

type Matrix = readonly (readonly number[])[];

const [WEAKEST, STRONGEST] = [1e-6, 1e6];

export function bindTensions(scope: Scope, matrix: Matrix): Snippet {
  const tensions = scope.buffer('tensions', Float32Array.from([...matrix.flat(), 0]));
  const equal = matrix.every((row, i) => row.every((tension, j) => i === j || tension === 1));
  return {
    shaders: [tensionsShader],
    bind: { tensions, matrix: { size: matrix.length } },
    constants: { EQUAL_TENSIONS: equal },
  };
}

/**
 * Refuses tensions among phases 0 to `count` - 1 for which a film of a third phase would be cheaper than a wall. Warns
 * where the film is so little dearer that the ramp of `steepness` sqrt(pi dt) / h lets it in.
 */
export function checkTensions(matrix: Matrix, count: number, steepness: number): Warning[] {
  const tension = (i: number, j: number): number => matrix[i]?.[j] ?? 1;
  const phases = [...Array(count).keys()];
  const pairs = phases.flatMap((i) => phases.slice(i + 1).map((j) => [i, j]));
  for (const [i, j] of pairs) {
    if (tension(i, j) >= WEAKEST && tension(i, j) <= STRONGEST) continue;
    throw new InputError(`params.tensions[${i}][${j}]: is ${tension(i, j)}. Give a tension from 1e-6 to 1e6.`);
  }
  const warnings: Warning[] = [];
  for (const [i, j] of pairs) {
    for (const k of phases.filter((phase) => phase !== i && phase !== j)) {
      const [direct, around] = [tension(i, j), tension(i, k) + tension(k, j)];
      if (direct > around * (1 + 1e-9)) {
        throw new InputError(
          `params.tensions[${i}][${j}]: ${direct} breaks the triangle inequality, so a film of phase ${k} would part ` +
            `phases ${i} and ${j}. Lower it to ${rounded(around, 6)} or less, or raise their tensions with phase ${k}.`,
        );
      }
      // How far, in cells, the middle of the wall is from going to phase k.
      const margin = (steepness * (around - direct)) / (2 * Math.min(tension(i, k), tension(k, j)));
      if (warnings.length === 0 && direct > around / 2 && margin < 0.8) {
        warnings.push({
          message: `Phase ${k} may seep along the wall between phases ${i} and ${j}. Lower their tension, or raise dt.`,
        });
      }
    }
  }
  return warnings;
}
