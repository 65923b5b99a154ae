import type { SnippetOf } from '../../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import type { List, Pass } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../../gpu/ops/basic/reduce.ts';
import { fourier } from '../../../../../gpu/ops/fft/fft.ts';
import { createFineGrid, type FineGrid, spread } from '../../../../../gpu/ops/nufft/nufft.ts';
import { windowOn } from '../../../../../gpu/ops/nufft/window.ts';
import heatShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/heat.wgsl';
import multiplierShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/multiplier.wgsl';
import sourcesShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/sources.wgsl';
import { heatFactors } from '../common/spectrum.ts';
import { SPACING } from './box.ts';

/** With 7 cells the window's error is that of f32. */
const WINDOW_WIDTH = 7;
/** Sets the scale of the fixed-point sums. A source is about a node spacing long, and may be 30 times this. */
const LONGEST_SOURCE = 2;

/** The heat u = G * 1_D in free space, from a quadrature rule on the boundary of D. Lengths are in node spacings. */
export interface FreeSpaceHeat {
  /** The caller sets the number of points of the rule here, and the points through `setSource` of `sources`. */
  readonly count: List;
  readonly sources: SnippetOf<typeof sourcesShader>;
  readonly solve: Pass[];
  /** After `solve`, the real part is u on the nodes, and the imaginary part is what a window gathers u from. */
  readonly fine: FineGrid;
  /** Defines `heatAt(point)`, anywhere, and `heatOnNode(index)`. */
  readonly snippet: SnippetOf<typeof heatShader>;
}

export function freeSpaceHeat(scope: Scope, nodes: number, capacity: number): FreeSpaceHeat {
  const cells = [nodes, nodes];
  const fine = createFineGrid(scope, cells, WINDOW_WIDTH);
  const count = scope.list('source count', capacity);
  const positions = scope.buffer('sources', 16 * capacity);
  const strengths = scope.buffer('source weights', 8 * capacity);
  const sources = snippetOf(sourcesShader, { bind: { positions, strengths, box: { middle: nodes / 2 } } });
  const area = scope.buffer('area', 16);
  const extremes = scope.buffer('longest source', Float32Array.of(0, LONGEST_SOURCE));
  const stages = [
    ...fourier(scope, cells),
    multiplier(scope, nodes, area),
    ...fourier(scope, cells, { inverse: true }),
  ];
  return {
    count,
    sources,
    fine,
    snippet: snippetOf(heatShader, { uses: [windowOn(cells, WINDOW_WIDTH)], bind: { nodes: fine.nodes } }),
    solve: [
      ...reduce(scope, { label: 'area', terms: sources, over: count, result: area }),
      ...spread(scope, fine, { positions, count }, strengths, extremes),
      ...chain(scope, fine.nodes, stages, fine.nodes),
    ],
  };
}

function multiplier(scope: Scope, nodes: number, area: DeviceBuffer): Stage {
  // Only the lower half of the modes is kept, since at this spacing the heat kernel has damped the rest.
  const factors = heatFactors(nodes, SPACING, 0.5, WINDOW_WIDTH);
  const kernels = kernelsOf(multiplierShader, {
    label: 'multiply',
    bind: { factors: scope.buffer('heat multiplier', factors), area },
    deferred: ['source', 'destination'],
  });
  return { ...kernels.heatMode(nodes ** 2), bytes: 8 * nodes ** 2 };
}
