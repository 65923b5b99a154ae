import extentShader from '../../../../shaders/ops/solve/multigrid/extent.wgsl';
import fitShader from '../../../../shaders/ops/solve/multigrid/fit-window.wgsl';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { product } from '../../../core/grid.ts';
import { combine, type List, type Pass, type Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { reduce } from '../../basic/reduce.ts';

/** A smaller grid is not worth the pass that fits its window. */
const FEWEST_NODES = 2000;

/**
 * The box round the unknowns of a grid operator, so that passes can leave out the rest. Its windows only ever grow. What
 * is outside them has therefore always been zero, and no result depends on them.
 */
export class Extent {
  /** Run this whenever the operator has changed. It is complete once all the windows have been asked for. */
  readonly update: Pass[];
  private readonly bounds: DeviceBuffer;

  /** `operator` is the snippet of a `GridOperator`. */
  constructor(
    private readonly scope: Scope,
    private readonly finest: readonly number[],
    operator: Snippet,
  ) {
    this.bounds = scope.buffer('extent', 16);
    const terms = combine(operator, { shaders: [extentShader], bind: {} });
    this.update = reduce(scope, {
      label: 'extent',
      terms,
      over: product(finest),
      operation: 'max',
      result: this.bounds,
    });
  }

  /** The nodes that matter on a grid `depth` levels down. If it is `halfway`, its last axis is still a level higher. */
  windowOn(nodes: readonly number[], depth: number, halfway = false): number | List {
    const { scope, bounds } = this;
    const count = product(nodes);
    // A grid that is made whole reads the whole of those halfway to it, so they must be decided alike.
    if (product(this.finest) / 2 ** (depth * nodes.length) < FEWEST_NODES) return count;
    const width = nodes[0];
    const length = nodes[nodes.length - 1];
    const perThread = scope.gpu.software ? 16 : 4;
    const window = scope.buffer('window', Uint32Array.of(width, count / width, 0, 0, width, 0));
    const header = scope.buffer('window header', Uint32Array.of(0, 1, 1, count));
    const fit = {
      nodes: [width, count / width / length, length],
      coarsening: 2 ** depth,
      stretch: [1, halfway ? 2 : 1],
    };
    this.update.push({
      label: 'extent',
      kernel: 'fitWindow',
      shaders: [fitShader],
      constants: { DOWN_A_COLUMN: perThread },
      bind: { extent: bounds, fit, window, header },
      over: 1,
      heavy: true,
    });
    return { header, capacity: count, perThread, window };
  }
}
