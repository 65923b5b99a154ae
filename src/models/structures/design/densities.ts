import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import filterShader from '../../../../shaders/models/structures/design/filter.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { NumberParameter } from '../../../scene/parameter.ts';
import { cellSize, type Domain } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { adviseStructure, type MeshParams, type StructureParams } from '../declaration/structure.ts';
import { isMapped } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import { fractionsOf } from '../problem/sampling.ts';

/** In elements. The filter's cost grows with its square, or its cube. */
const WIDEST_FILTER = 32;
/** An edit raises every density to this, or what had faded away could not come back where it is now wanted. */
const REVIVED = 0.05;

export const FILTER_RADIUS: NumberParameter = {
  type: 'number',
  label: 'Filter radius',
  unit: 'L',
  above: 0,
  default: { text: '2.4 h', of: (domain) => 2.4 * cellSize(domain) },
  slider: (domain) => [1.2 * cellSize(domain), 8 * cellSize(domain)],
  help: 'Densities are averaged over this distance, so members come out about twice as wide or more.',
};

export function adviseDensities(
  params: StructureParams & MeshParams & { filterRadius: number },
  domain: Domain,
): Warning[] {
  const h = cellSize(domain);
  if (params.filterRadius > WIDEST_FILTER * h) {
    throw new InputError(
      `params.filterRadius: it is more than ${WIDEST_FILTER} elements. Keep it below ${rounded(WIDEST_FILTER * h)}, or use fewer cells.`,
    );
  }
  const warnings = adviseStructure(params, domain);
  if (params.filterRadius > 1.15 * h || isMapped(params.mesh)) return warnings;
  const message =
    'The filter hardly reaches the next element, so the design will break up into a chequerboard that only looks stiff.';
  return [...warnings, { message, fix: { label: 'Use 2.4 elements', params: { filterRadius: 2.4 * h } } }];
}

export interface ConeFilter {
  /** Sums so many numbers an element with the weights H. */
  filter(unfiltered: DeviceBuffer, filtered: DeviceBuffer, numbers?: number): Pass;
  /** For each element: what is kept, the room, the volume, and H 1. */
  readonly limits: DeviceBuffer;
}

export async function coneFilter(
  scope: Scope,
  { layout, kept, room }: Problem,
  filterRadius: number,
  edges: 'cut' | 'mirrored',
): Promise<ConeFilter> {
  const over = product(layout.elements.cells);
  const radius = filterRadius / layout.unit;
  const reach = layout.mesh.sides.map((side) => Math.ceil(radius / side - 1e-6) - 1);
  const filter: ConeFilter['filter'] = (unfiltered, filtered, numbers = 1) => ({
    ...combine(onGrid({ ...layout.elements, spacing: layout.mesh.sides }), rowsOf(numbers), {
      shaders: [filterShader],
      constants: { MIRRORED: edges === 'mirrored' },
      bind: { cone: { radius, reach: inSpace(reach, 0) }, unfiltered, filtered },
    }),
    label: 'filter',
    kernel: 'filterCell',
    over,
    heavy: true,
  });
  const weights = await withScope(scope.gpu, async (own) => {
    const sums = own.buffer('weights', 4 * over);
    await own.run([filter(own.buffer('ones', new Float32Array(over).fill(1)), sums)]);
    return sums.readFloats(over);
  });
  const columns = [kept, room, layout.volumes, weights];
  return {
    filter,
    limits: scope.buffer(
      'limits',
      new Float32Array(4 * over).map((_, at) => columns[at % 4][at >> 2]),
    ),
  };
}

/** Uniform at a volume fraction, or as it was, with the starting design and less the holes that are painted now. */
export async function startingDensities(
  { scope, saved, resumed, drawing, replaces }: BuildContext<unknown>,
  { layout, room, kept, roomVolume, keptVolume }: Problem,
  fraction: number,
): Promise<Float32Array> {
  const before = saved?.floats('design', room.length, 1);
  if (before && resumed) return before;
  const uniform = (fraction * roomVolume - keptVolume) / (roomVolume - keptVolume || 1);
  const least = drawing.shapes.length > 0 || replaces ? REVIVED : 0;
  const holes = await fractionsOf(scope.gpu, layout, await drawing.figure('hole'));
  const painted = await fractionsOf(scope.gpu, layout, await drawing.figure('start'));
  const fresh = painted.some((share) => share > 0) ? REVIVED : Math.min(1, Math.max(1e-3, uniform));
  return room.map((most, element) => {
    if (most <= kept[element]) return Number(most > 0);
    const density = Math.max(painted[element], before ? Math.max(least, before[element]) : fresh);
    return density * Math.max(1e-3, 1 - holes[element]);
  });
}
