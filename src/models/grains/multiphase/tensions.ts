import type { SnippetOf } from '../../../../gpu/core/bind.ts';
import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import tensionsShader from '../../../../shaders/models/grains/multiphase/tensions.wgsl';
import type { Warning } from '../../core/measuring.ts';
import { type Film, filmsOf, type Matrix } from '../../shared/tensions.ts';

/** Defines `tensionOf(i, j)`, which is σ_ij. */
export type Tensions = SnippetOf<typeof tensionsShader>;

export function tensionSnippet(scope: Scope, matrix: Matrix): Tensions {
  // One more number keeps the array from being empty.
  const tensions = scope.buffer('tensions', Float32Array.from([...matrix.flat(), 0]));
  const areEqual = matrix.every((row, i) => row.every((tension, j) => i === j || tension === 1));
  return snippetOf(tensionsShader, {
    bind: { tensions, matrix: { size: matrix.length } },
    constants: { EQUAL_TENSIONS: areEqual },
  });
}

/**
 * Refuses tensions among phases 0 to `count` - 1 for which a film of a third phase would be cheaper than a wall. Warns
 * where the film is so little dearer that the ramp of `steepness` sqrt(pi dt) / h lets it in.
 */
export function checkTensions(matrix: Matrix, count: number, steepness: number): Warning[] {
  const seeps = ({ direct, sides: [a, b] }: Film): boolean => {
    // The middle of the wall is this many cells from going to the third phase.
    const margin = (steepness * (a + b - direct)) / (2 * Math.min(a, b));
    return direct > (a + b) / 2 && margin < 0.8;
  };
  const [i, j, k] = filmsOf(matrix, count).find(seeps)?.phases ?? [];
  if (k === undefined) return [];
  return [
    { message: `Phase ${k} may seep along the wall between phases ${i} and ${j}. Lower their tension, or raise dt.` },
  ];
}
