import { kernelsOf } from '../../../../../gpu/core/bind.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import projectShader from '../../../../../shaders/validation/project-matrices.wgsl';
import { cross, plus, scaled } from '../../../../geometry/vectors.ts';
import { generator } from '../../../../scene/shapes/voronoi.ts';
import type { Check } from '../../../support/check.ts';
import { atMost } from '../../../support/reading.ts';
import { indices, largestError } from '../../../support/statistics.ts';

const MATRICES = 20_000;

/** Gives the three columns of a random rotation. */
function randomRotation(random: () => number): number[][] {
  const normalised = (vector: number[]): number[] => scaled(vector, 1 / Math.hypot(...vector));
  const direction = (): number[] => normalised([random() - 0.5, random() - 0.5, random() - 0.5]);
  const first = direction();
  const third = normalised(cross(first, direction()));
  return [first, cross(third, first), third];
}

/** Gives U diag(s) Vᵀ as WGSL stores a mat3x3f: column by column, each padded to four floats. */
function composed(u: number[][], singularValues: number[], v: number[][]): number[] {
  return indices(3).flatMap((column) => {
    let entries = [0, 0, 0];
    for (const [k, value] of singularValues.entries()) entries = plus(entries, u[k], value * v[k][column]);
    return [...entries, 0];
  });
}

export const projectionCheck: Check = {
  name: 'the nearest rotation and reflection',
  source: 'Closed form: for U diag(s) Vᵀ with rotations U and V, they are U Vᵀ and U diag(1, 1, -1) Vᵀ.',
  run(gpu) {
    const random = generator(1);
    const matrices: number[] = [];
    const exact: number[] = [];
    for (let index = 0; index < MATRICES; index++) {
      const u = randomRotation(random);
      const v = randomRotation(random);
      // The hard cases are a nearly singular matrix of either orientation, and a repeated singular value.
      const smallest = (index % 2 === 1 ? 1 : -1) * 10 ** (-1 - 5 * random());
      const middle = index % 5 === 0 ? 1 : 0.1 + 0.9 * random();
      matrices.push(...composed(u, [1, middle, smallest], v));
      exact.push(...composed(u, [1, 1, 1], v), ...composed(u, [1, 1, -1], v));
    }
    return withScope(gpu, async (scope) => {
      const given = scope.buffer('matrices', Float32Array.from(matrices));
      const projected = scope.buffer('projections', 2 * given.bytes);
      const kernels = kernelsOf(projectShader, {
        label: 'project',
        constants: { SIZE: 3 },
        bind: { given, projected },
      });
      await scope.run([kernels.projectGiven(MATRICES)]);
      const entries = await projected.readFloats(exact.length);
      return [
        atMost(
          'largest error of an entry',
          largestError(entries, (index) => exact[index]),
          1e-5,
        ),
      ];
    });
  },
};
