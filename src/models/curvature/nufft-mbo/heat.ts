import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine, type List, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { fourier } from '../../../../gpu/ops/fft/fft.ts';
import { createFineGrid, type FineGrid, spread } from '../../../../gpu/ops/nufft/nufft.ts';
import { windowOn, windowTransform } from '../../../../gpu/ops/nufft/window.ts';
import heatShader from '../../../../shaders/models/curvature/nufft-mbo/heat.wgsl';
import multiplierShader from '../../../../shaders/models/curvature/nufft-mbo/multiplier.wgsl';
import sourcesShader from '../../../../shaders/models/curvature/nufft-mbo/sources.wgsl';
import { SPACING } from './box.ts';

/** With 7 cells the window's error is that of f32. */
const WINDOW_WIDTH = 7;
/** Sets the scale of the fixed-point sums. A source is about a node spacing long, and may be 30 times this. */
const LONGEST_SOURCE = 2;

/** The heat u = G * 1_D in free space, from a quadrature rule on the boundary of D. Lengths are in node spacings. */
export interface FreeSpaceHeat {
  /** The rule: `count.header` and `sources` are for the caller to fill, through shaders/.../sources.wgsl. */
  readonly count: List;
  readonly sources: Snippet;
  readonly solve: Pass[];
  /** After `solve`, the real part is u on the nodes, and the imaginary part is what a window gathers u from. */
  readonly fine: FineGrid;
  /** Defines `heatAt(point)`, anywhere, and `heatOnNode(index)`. */
  readonly snippet: Snippet;
}

export function freeSpaceHeat(scope: Scope, nodes: number, capacity: number): FreeSpaceHeat {
  const cells = [nodes, nodes];
  const fine = createFineGrid(scope, cells, WINDOW_WIDTH);
  const count = scope.list('source count', capacity);
  const positions = scope.buffer('sources', 16 * capacity);
  const strengths = scope.buffer('source weights', 8 * capacity);
  const sources = { shaders: [sourcesShader], bind: { positions, strengths, box: { middle: nodes / 2 } } };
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
    snippet: combine(windowOn(cells, WINDOW_WIDTH), { shaders: [heatShader], bind: { nodes: fine.nodes } }),
    solve: [
      ...reduce(scope, { label: 'area', terms: sources, over: count, result: area }),
      ...spread(scope, fine, { positions, count }, strengths, extremes),
      ...chain(scope, fine.nodes, stages, fine.nodes),
    ],
  };
}

/** The `Factor` of each mode along an axis. `spacing` is in units of sqrt(dt), and `band` is the share that is kept. */
export function heatFactors(nodes: number, spacing: number, band: number, width: number): Float32Array {
  const factors = new Float32Array(4 * nodes);
  for (let index = 0; index < nodes; index++) {
    const mode = 2 * index < nodes ? index : index - nodes;
    const wavenumber = (2 * Math.PI * mode) / nodes;
    if (2 * Math.abs(mode) >= band * nodes) continue;
    const window = windowTransform(width, wavenumber);
    factors.set([wavenumber, Math.exp(-((wavenumber / spacing) ** 2)) / nodes, 1 / window], 4 * index);
  }
  return factors;
}

function multiplier(scope: Scope, nodes: number, area: DeviceBuffer): Stage {
  const factors = heatFactors(nodes, SPACING, 0.5, WINDOW_WIDTH);
  return {
    label: 'multiply',
    kernel: 'heatMode',
    shaders: [multiplierShader],
    bind: { factors: scope.buffer('heat multiplier', factors), area },
    over: nodes ** 2,
    bytes: 8 * nodes ** 2,
  };
}
