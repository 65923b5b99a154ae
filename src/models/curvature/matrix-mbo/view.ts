import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Layer } from '../../../../gpu/ops/picture/picture.ts';
import fieldsShader from '../../../../shaders/models/curvature/matrix-mbo/fields.wgsl';
import layerShader from '../../../../shaders/models/curvature/matrix-mbo/layer.wgsl';
import tintShader from '../../../../shaders/models/curvature/matrix-mbo/tint.wgsl';
import viewShader from '../../../../shaders/ops/picture/view.wgsl';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Appearance, ShownField, Style, Viewing } from '../../core/viewing.ts';
import { paintFractions } from '../../shared/paint.ts';
import { type AnchorBuffers, anchorBuffersOf } from './anchors.ts';
import type { MatrixField } from './field.ts';
import type { MatrixParams } from './params.ts';
import { placeIn } from './support.ts';

const WHITE = [1, 1, 1, 1];
const CLEAR = [0, 0, 0, 0];
/** The colour of a surface where it holds reflections. */
const REFLECTION_COLOUR = [0.95, 0.89, 0.76];
/** The colours of a glyph's three columns. */
const NEEDLES = { first: [0.13, 0.16, 0.22, 1], second: [0.84, 0.37, 0, 1], third: [0, 0.55, 0.4, 1] };

/** Gives the fields that can be shown. The passes `score` fill the field's scores. */
export function fieldsOf(scope: Scope, field: MatrixField, size: number, score: readonly Pass[]): Viewing['fields'] {
  const { grid } = field.support;
  const cellCount = product(grid.cells);
  const kernels = kernelsOf(fieldsShader, {
    label: 'picture',
    uses: [field.nodes],
    bind: { entries: field.entries.buffer, scores: field.scores.buffer },
  });
  const angle = createField(scope, 'angle', grid);
  const gain = createField(scope, 'gain', grid);
  const fields: Record<string, ShownField> = {
    phase: field.fractions,
    angle: { ...angle, range: [-180, 180], refresh: [kernels.showAngle(cellCount, { bind: { shown: angle.buffer } })] },
    gain: {
      ...gain,
      range: [-2, 2],
      refresh: [...score, kernels.showGain(cellCount, { bind: { shown: gain.buffer } })],
    },
  };
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const entry = createField(scope, 'entry', grid);
      const show = kernels.showEntry(cellCount, { bind: { chosen: { row, column }, shown: entry.buffer } });
      fields[`a${row + 1}${column + 1}`] = { ...entry, range: [-1, 1], refresh: [show] };
    }
  }
  return fields;
}

/** Shows rotations and reflections in two colours. In the plane and on a surface, the frames are drawn as glyphs. */
export async function pictureOf(
  context: BuildContext<MatrixParams>,
  field: MatrixField,
  region: Field,
): Promise<Pick<Viewing, 'region' | 'layers'>> {
  const { scope, domain, drawn } = context;
  const { support } = field;
  // Anchors take a while to scatter, so they are made only when a picture is first asked for.
  let anchors: AnchorBuffers | undefined;
  const anchorsOf = (): AnchorBuffers => {
    anchors ??= anchorBuffersOf(scope, support);
    return anchors;
  };
  if (support.grid.cells.length === 2) {
    return { region, layers: (style) => layersOf(context, field, region, { style, anchorsOf }) };
  }
  if (!support.surface) return { region };

  const body = createField(scope, 'surface', gridOf(domain));
  await paintFractions(scope.gpu, body, await drawn.ink('surface'));
  const appearance = ({ fills }: Style): Appearance => {
    const sides = {
      rotation: fills[0].slice(0, 3),
      reflection: REFLECTION_COLOUR,
      offset: placeIn(support.grid, body.grid.min),
    };
    const tint = snippetOf(tintShader, {
      functions: ['colourAt'],
      uses: [field.nodes],
      bind: { ...anchorsOf(), entries: field.entries.buffer, needles: NEEDLES, values: region.buffer, sides },
    });
    return { paint: { ...tint, refresh: region.refresh } };
  };
  return { region: { ...body, appearance } };
}

function layersOf(
  { domain, params }: BuildContext<MatrixParams>,
  field: MatrixField,
  region: Field,
  { style: { map, line, lineWidth }, anchorsOf }: { style: Style; anchorsOf(): AnchorBuffers },
): Layer[] {
  const layers: Layer[] = [];
  if (map) {
    layers.push({ kind: 'map', box: domain, ...map });
    layers.push({ kind: 'region', field: region, fill: CLEAR, line: WHITE, lineWidth });
  }
  if (params.size > 1) {
    const snippet = snippetOf(layerShader, {
      functions: ['paintTile'],
      uses: [field.nodes],
      bind: { ...anchorsOf(), entries: field.entries.buffer, needles: { ...NEEDLES, first: map ? WHITE : [...line] } },
      deferred: [viewShader],
    });
    layers.push({ kind: 'custom', grid: field.support.grid, snippet });
  }
  return layers;
}
