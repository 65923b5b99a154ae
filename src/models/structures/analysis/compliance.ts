import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import dotShader from '../../../../shaders/ops/solve/dot.wgsl';

/** The forces times the displacements, over all load cases. */
export class Work {
  readonly find: Pass[];
  private readonly sums: DeviceBuffer[];

  constructor(
    scope: Scope,
    dimensions: number,
    over: number,
    forces: readonly DeviceBuffer[],
    displacements: readonly DeviceBuffer[],
  ) {
    this.sums = forces.map(() => scope.buffer('compliance', 16));
    this.find = this.sums.flatMap((result, index) => {
      const terms = combine(rowsOf(dimensions), {
        shaders: [dotShader],
        bind: { left: forces[index], right: displacements[index] },
      });
      return reduce(scope, { label: 'stress', terms, over, result });
    });
  }

  async read(): Promise<number> {
    return (await Promise.all(this.sums.map((sum) => sum.readFloats(1)))).reduce((total, [work]) => total + work, 0);
  }
}
