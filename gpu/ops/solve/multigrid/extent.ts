/** Finds the bounding box of an operator's unknowns on the GPU, so that multigrid's passes can leave out the rest. */
import extentShader from '../../../../shaders/ops/solve/multigrid/extent.wgsl';
import fitShader from '../../../../shaders/ops/solve/multigrid/fit-window.wgsl';
import { kernelsOf, snippetOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { type GridSnippet, product } from '../../../core/grid.ts';
import type { List, Pass } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { structOf } from '../../../core/struct.ts';
import { reduce } from '../../basic/reduce.ts';

/** A grid with fewer nodes is not worth the pass that fits its window. */
const MIN_NODES = 2000;

const WINDOW = structOf(fitShader, 'Window');
const LIST = structOf(fitShader, 'List');

/** The place of a grid in the multigrid hierarchy. */
interface MultigridLevel {
  /** The finest grid has the depth 0. */
  readonly depth: number;
  /** A grid that is halfway to its depth has yet to be coarsened along its last axis. */
  readonly isHalfway?: boolean;
}

/**
 * The bounding box, as a window on each grid. Windows only ever grow. What is outside them has therefore always been
 * zero, and no result depends on them.
 */
export class Extent {
  /** Run these passes whenever the operator has changed. They are complete once all the windows have been asked for. */
  readonly update: Pass[];
  private readonly bounds: DeviceBuffer;

  /** `operator` is the snippet of a `GridOperator`, which has the `finestNodes`. */
  constructor(
    private readonly scope: Scope,
    private readonly finestNodes: readonly number[],
    operator: GridSnippet,
  ) {
    this.bounds = scope.buffer('extent', 16);
    this.update = reduce(scope, {
      label: 'extent',
      terms: snippetOf(extentShader, { uses: [operator] }),
      over: product(finestNodes),
      operation: 'max',
      result: this.bounds,
    });
  }

  /** Gives the nodes that a pass has to visit on one of the grids. */
  windowOn(nodes: readonly number[], { depth, isHalfway = false }: MultigridLevel): number | List {
    const { scope, bounds } = this;
    const count = product(nodes);
    // A grid that is computed whole reads the whole of those halfway to it, so they must be decided alike.
    if (product(this.finestNodes) / 2 ** (depth * nodes.length) < MIN_NODES) return count;

    const width = nodes[0];
    const length = nodes[nodes.length - 1];
    const lineCount = count / width;
    const perThread = scope.gpu.software ? 16 : 4;
    // The window starts empty, with its first corner beyond its end.
    const window = scope.buffer('window', WINDOW.pack({ first: [width, lineCount], end: [0, 0], stride: width }));
    const header = scope.buffer('window header', LIST.pack({ groups: [0, 1, 1], count }));
    const fit = { nodes: [width, lineCount / length, length], coarsening: 2 ** depth, stretch: [1, isHalfway ? 2 : 1] };
    const kernels = kernelsOf(fitShader, {
      label: 'extent',
      constants: { LINES_PER_THREAD: perThread },
      bind: { extent: bounds, fit, window, header },
    });
    this.update.push(kernels.fitWindow(1));
    return { header, capacity: count, perThread, window };
  }
}
