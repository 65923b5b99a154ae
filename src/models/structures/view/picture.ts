import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Colour, type Layer, tableOf } from '../../../../gpu/ops/picture/picture.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import { createThreshold } from '../../../../gpu/ops/threshold/search.ts';
import pictureShader from '../../../../shaders/models/structures/view/picture.wgsl';
import warpShader from '../../../../shaders/models/structures/view/warp.wgsl';
import viewShader from '../../../../shaders/ops/picture/view.wgsl';
import { scaled } from '../../../geometry/vectors.ts';
import { type Shape, sizeOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Glyphs, Marks, ShownBody, Style, Viewing } from '../../core/viewing.ts';
import { paintFractions } from '../../shared/paint.ts';
import { PEAKS, type Solution } from '../analysis/solution.ts';
import type { ShownDesign } from '../design/shown-design.ts';
import { asRegion } from '../problem/design-domain.ts';
import { gridLines, type Layout } from '../problem/layout.ts';
import type { BlackAndWhitePart } from './black-and-white.ts';
import { glyphsOf, hasArea } from './glyphs.ts';
import type { Deformation, Raster, RasterSource } from './raster.ts';

/** All that the picture of a structure is made from. */
export interface Subject {
  readonly solution: Solution;
  readonly part: BlackAndWhitePart;
  /** Only an optimiser has a design. */
  readonly design?: ShownDesign;
  /** Only a 2D part has a raster. */
  readonly raster?: Raster;
  readonly deformation: Deformation;
  /** The deformation of a swaying part changes from frame to frame, so its supports and loads are drawn at rest. */
  readonly sways: boolean;
}

interface LayerStyle {
  /** One colour fills the part, and several make a colour map over `range`. */
  readonly fills: readonly Colour[];
  readonly range?: readonly number[];
  readonly line: Colour;
  readonly lineWidth: number;
}

/** The design domain is drawn behind the part, in a grey that shows on any paper. */
const DOMAIN_FILL = [0.54, 0.58, 0.64, 0.13];
const DOMAIN_LINE = [0.54, 0.58, 0.64, 0.55];

export async function pictureOf(context: BuildContext<unknown>, subject: Subject): Promise<Omit<Viewing, 'fields'>> {
  const { raster, solution } = subject;
  const scenery = await sceneryOf(context, subject);
  const glyphs = await deformedGlyphs(subject);
  if (!raster) return { scenery, glyphs, region: bodyOf(subject) };
  const marks = { mesh: async () => meshLinesOf(solution.problem.layout) };
  return { scenery, glyphs, marks, layers: layersOf(context.scope, subject, raster) };
}

/** Paints the passive solid of a 2D design, and the supports that have an area. */
async function sceneryOf(
  { scope, drawn }: BuildContext<unknown>,
  { solution, raster, design }: Subject,
): Promise<Viewing['scenery']> {
  const paint = async (shapes: Shape[]): Promise<Field> => {
    const field = createField(scope, 'scenery', raster?.grid ?? solution.problem.layout.elements);
    await paintFractions(scope.gpu, field, { erased: [], added: await asRegion(drawn, shapes).figure('region') });
    return field;
  };
  const solids = drawn.withRole('solid');
  const supports = [...drawn.withRole('support'), ...drawn.withRole('bolt')].filter(hasArea);
  const scenery: { kept?: Field; support?: Field } = {};
  if (raster && design && solids.length > 0) scenery.kept = await paint(solids);
  if (supports.length > 0) scenery.support = await paint(supports);
  return scenery;
}

async function deformedGlyphs({ solution: { problem }, deformation, sways }: Subject): Promise<Glyphs> {
  const { domain } = problem.layout;
  const { words } = rowsOf(domain.min.length);
  const displacements = await deformation.displacements.readFloats(problem.free.length);
  const peak = PEAKS.unpack(await deformation.peaks.read()).displacement;
  const magnification = ((sways ? 0 : deformation.size) * sizeOf(domain)) / (peak || 1);
  return glyphsOf(problem, (node) =>
    scaled([...displacements.subarray(words * node, words * (node + 1))], magnification),
  );
}

/** A 3D part is rendered as a body, whose surface is warped by the deformation. */
function bodyOf({ solution, part, deformation: { displacements, peaks, size } }: Subject): ShownBody {
  const body = part.smoothedFractions();
  if (size === 0) return body;
  const nodes = solution.problem.layout.nodes.cells;
  const warp = snippetOf(warpShader, { bind: { displacements, peaks, warp: { nodes, size } } });
  return { ...body, appearance: () => ({ warp }) };
}

/** A 2D picture has two layers: the undeformed design domain, and the part over it. */
function layersOf(scope: Scope, subject: Subject, raster: Raster): (style: Style) => Layer[] {
  const { solution, part, design, deformation } = subject;
  const { layout, maxFractions } = solution.problem;
  const domain: RasterSource = {
    indicator: createField(scope, 'design domain', layout.elements, maxFractions),
    threshold: createThreshold(scope, 0.5),
  };
  const colourTables = new Map<string, DeviceBuffer>();
  const layerOf = (source: RasterSource, style: LayerStyle): Extract<Layer, { kind: 'custom' }> => {
    const { fills, line, lineWidth, range = [0, 1] } = style;
    // An array in a buffer is at least four words long.
    const colours = colourTables.get(`${fills}`) ?? tableOf(scope, fills.length > 1 ? fills : Array(4).fill(fills[0]));
    colourTables.set(`${fills}`, colours);
    const look = { line, lineWidth, minValue: range[0], maxValue: range[1], isGrey: source.isGrey ?? false };
    return {
      kind: 'custom',
      grid: raster.grid,
      refresh: raster.rasterise(source),
      snippet: snippetOf(pictureShader, { bind: { rasterCells: raster.cells, colours, look }, deferred: [viewShader] }),
    };
  };
  return ({ line, lineWidth, fills, map }) => {
    const below = layerOf(domain, { fills: [DOMAIN_FILL], line: DOMAIN_LINE, lineWidth: 0.6 * lineWidth });
    const above = layerOf(
      { ...part.rasterSource, threshold: part.threshold, values: map?.field, isGrey: design?.isGrey, deformation },
      { fills: map?.colours ?? [fills[0]], range: map?.range, line, lineWidth: 0.7 * lineWidth },
    );
    return [below, { ...above, refresh: [...part.findThreshold, ...(above.refresh ?? [])] }];
  };
}

function meshLinesOf({ nodes, pointOf }: Layout): Marks {
  return { lines: gridLines(nodes).map((line) => line.map(pointOf)) };
}
