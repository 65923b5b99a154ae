import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { type Colour, type Layer, tableOf } from '../../../../gpu/ops/picture/picture.ts';
import { createThreshold } from '../../../../gpu/ops/threshold/search.ts';
import pictureShader from '../../../../shaders/models/structures/view/picture.wgsl';
import warpShader from '../../../../shaders/models/structures/view/warp.wgsl';
import { scaled } from '../../../geometry/vectors.ts';
import { type Shape, sizeOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions } from '../../shared/paint.ts';
import type { Solution } from '../analysis/solution.ts';
import type { StructureParams } from '../declaration/structure.ts';
import { cellsBetween } from '../problem/layout.ts';
import type { BlackAndWhite } from './black-and-white.ts';
import { glyphsOf, hasArea } from './glyphs.ts';
import type { Laying, PartRaster, Pose } from './raster.ts';

export interface Sitter {
  readonly solution: Solution;
  readonly part: BlackAndWhite;
  /** In 2D. */
  readonly raster?: PartRaster;
  readonly pose: Pose;
  /** Whether the pose changes from frame to frame. Supports and loads are then drawn at rest. */
  readonly sways: boolean;
  readonly isGrey: boolean;
  readonly isOptimised: boolean;
}

/** The room that a part has, behind it. It is a grey that shows on any paper. */
const GHOST = { fill: [0.54, 0.58, 0.64, 0.13], line: [0.54, 0.58, 0.64, 0.55] };

export async function pictureOf(context: BuildContext<StructureParams>, sitter: Sitter): Promise<Partial<FlatRun>> {
  const { scope, drawn } = context;
  const { solution, part, raster, pose, sways, isGrey, isOptimised } = sitter;
  const { displacements, peaks, share } = pose;
  const { problem } = solution;
  const { layout } = problem;
  const painted = async (shapes: Shape[]): Promise<Field> => {
    const field = createField(scope, 'scenery', raster?.grid ?? layout.elements);
    await paintFractions(scope.gpu, field, {
      erased: [],
      added: await drawn.only(shapes.map((shape) => ({ ...shape, role: 'region' }))).figure('region'),
    });
    return field;
  };
  const held = [...drawn.withRole('support'), ...drawn.withRole('bolt')].filter((shape) => hasArea({ shape }));
  const solid = drawn.withRole('solid');
  const scenery = {
    ...(raster && isOptimised && solid.length > 0 && { kept: await painted(solid) }),
    ...(held.length > 0 && { support: await painted(held) }),
  };
  const moves = await displacements.readFloats(problem.free.length);
  const [, deflection] = await peaks.readFloats(2);
  const words = moves.length / product(layout.nodes.cells);
  const magnified = ((sways ? 0 : share) * sizeOf(layout.domain)) / (deflection || 1);
  const common = {
    scenery,
    glyphs: glyphsOf(problem, (node) => scaled([...moves.subarray(words * node, words * (node + 1))], magnified)),
  };
  if (!raster) {
    const bind = {
      displacements,
      peaks,
      warp: { nodes: layout.nodes.cells, largest: share },
    };
    return {
      ...common,
      region: part.fractions(),
      warp: share > 0 ? { shaders: [warpShader], bind } : undefined,
    };
  }

  const room = {
    scores: createField(scope, 'room', layout.elements, problem.room),
    level: createThreshold(scope, 0.5),
  };
  const tables = new Map<string, DeviceBuffer>();
  const layer = (
    laying: Laying,
    fills: readonly Colour[],
    line: Colour,
    lineWidth: number,
    range = [0, 1],
  ): Extract<Layer, { kind: 'custom' }> => {
    // An array in a buffer is at least four words long.
    const colours = tables.get(`${fills}`) ?? tableOf(scope, fills.length > 1 ? fills : Array(4).fill(fills[0]));
    tables.set(`${fills}`, colours);
    const look = { line, lineWidth, range, isGrey: laying.isGrey ?? false };
    return {
      kind: 'custom',
      grid: raster.grid,
      refresh: raster.lay(laying),
      snippet: { shaders: [pictureShader], bind: { laid: raster.laid, colours, look } },
    };
  };
  const [across, up] = layout.nodes.cells;
  const lineOf = (low: number[], high: number[]): number[][] =>
    cellsBetween(layout.nodes, low, high).map(layout.pointOf);
  return {
    ...common,
    layers({ line, lineWidth, fills: [body], map }) {
      const laying = {
        ...part.finest,
        level: part.level,
        values: map?.field,
        isGrey,
        deformed: pose,
      };
      const top = layer(laying, map?.colours ?? [body], line, 0.7 * lineWidth, map && [...map.range]);
      return [
        layer(room, [GHOST.fill], GHOST.line, 0.6 * lineWidth),
        { ...top, refresh: [...part.findLevel, ...(top.refresh ?? [])] },
      ];
    },
    marks: {
      mesh: async () => ({
        lines: [
          ...Array.from({ length: across }, (_, x) => lineOf([x, 0], [x, up])),
          ...Array.from({ length: up }, (_, y) => lineOf([0, y], [across, y])),
        ],
      }),
    },
  };
}
