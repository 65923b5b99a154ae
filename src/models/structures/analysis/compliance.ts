import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import dotShader from '../../../../shaders/ops/solve/dot.wgsl';

/** The vectors f and u of each load case. */
interface LoadedNodes {
  readonly dimensions: number;
  readonly nodeCount: number;
  readonly forces: readonly DeviceBuffer[];
  readonly displacements: readonly DeviceBuffer[];
}

/** The compliance c = f·u, summed over the load cases. */
export class Compliance {
  /** These passes must run before `read`. */
  readonly compute: Pass[];
  private readonly byCase: DeviceBuffer[];

  constructor(scope: Scope, { dimensions, nodeCount, forces, displacements }: LoadedNodes) {
    this.byCase = forces.map(() => scope.buffer('compliance', 16));
    this.compute = this.byCase.flatMap((result, loadCase) => {
      const terms = snippetOf(dotShader, {
        uses: [rowsOf(dimensions)],
        bind: { left: forces[loadCase], right: displacements[loadCase] },
      });
      return reduce(scope, { label: 'compliance', terms, over: nodeCount, result });
    });
  }

  async read(): Promise<number> {
    const byCase = await Promise.all(this.byCase.map((result) => result.readFloats(1)));
    return byCase.reduce((total, [compliance]) => total + compliance, 0);
  }
}
