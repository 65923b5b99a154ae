import type { ColourMap, Layer } from '../../gpu/ops/picture/picture.ts';
import type { FieldDescription } from '../models/core/model.ts';
import type { ShownBody, Style, Viewing } from '../models/core/viewing.ts';
import { colourOf, colourOfPen, type Look, PENS, PHASE_COLOURS } from './look.ts';
import { colourMapOf, glyphLines, type Subject, sceneryOf } from './subject.ts';

const TRANSPARENT = '#00000000';
/** An outline that has the colour map on both sides is white, which shows on all of its colours. */
const OVER_COLOUR_MAP = '#ffffff';
/** These two hexadecimal digits are the opacity of a phase's fill. */
const PHASE_OPACITY = 'a0';
/** The outline of scenery and the spacing of its hatching are these multiples of the region's line width. */
const SCENERY_LINE_WIDTH = 0.75;
const HATCH_SPACING = 5;

/** A colouring says where the chosen field appears in the picture. */
interface Colouring {
  /** This map lies behind all bodies. */
  readonly behind?: ColourMap;
  /** The map behind shows only on this side of the interface. */
  readonly within?: FieldDescription['within'];
  /** The model's own layers paint this map on its body. */
  readonly onBody?: ColourMap;
}

/** Lists the layers of a 2D picture, from the bottom up. */
export function layersOf(subject: Subject, look: Look): Layer[] {
  const { domain, viewing } = subject;
  const { palette, field = '' } = look;
  const colouring = colouringOf(subject, field);
  const { behind } = colouring;
  const layers: Layer[] = [
    { kind: 'paper', box: domain, inside: colourOf(palette.paper), outside: colourOf(palette.surround) },
  ];
  if (behind) layers.push(viewing.fields[field].layer?.(behind) ?? { kind: 'map', box: domain, ...behind });
  if (viewing.region) layers.push(...regionLayers(viewing.region, look, colouring));
  if (viewing.layers) layers.push(...viewing.layers(styleOf(look, colouring)));
  layers.push(...sceneryLayers(viewing, look));
  for (const lines of [...glyphLines(viewing, look), ...(look.lines ?? [])]) {
    layers.push({ kind: 'lines', box: domain, ...lines });
  }
  return layers;
}

function colouringOf({ model, viewing }: Subject, field: string): Colouring {
  const map = colourMapOf(viewing, field);
  if (!map) return {};
  const { onSurface, within } = model.fields[field];
  if (!onSurface) return { behind: map, within };
  return viewing.layers ? { onBody: map } : { behind: map, within: 'inside' };
}

function outlineColour({ palette }: Look, { behind, within }: Colouring): string {
  return behind && !within ? OVER_COLOUR_MAP : palette.line;
}

function regionLayers(region: ShownBody, look: Look, colouring: Colouring): Layer[] {
  const { palette, lineWidth } = look;
  const { behind, within } = colouring;
  const fill = colourOf(behind && within !== 'outside' ? TRANSPARENT : palette.fill);
  const line = colourOf(outlineColour(look, colouring));
  if (!within) return [{ kind: 'region', field: region, fill, line, lineWidth }];
  const mask: Layer = {
    kind: 'region',
    field: region,
    fill: colourOf(palette.paper),
    line: colourOf(TRANSPARENT),
    lineWidth,
    inverted: within === 'inside',
    replaces: true,
  };
  // The mask has just refreshed the region's field, so the second layer need not.
  return [mask, { kind: 'region', field: { ...region, refresh: [] }, fill, line, lineWidth }];
}

function styleOf(look: Look, colouring: Colouring): Style {
  const { palette, lineWidth } = look;
  const { behind, onBody } = colouring;
  const phaseFills = PHASE_COLOURS.map((colour) => (behind ? TRANSPARENT : colour + PHASE_OPACITY));
  return {
    line: colourOf(behind ? outlineColour(look, colouring) : palette.wall),
    lineWidth,
    fills: [palette.body, ...phaseFills].map(colourOf),
    map: onBody,
    colourOf: colourOfPen,
  };
}

function sceneryLayers(viewing: Viewing, { lineWidth }: Look): Layer[] {
  return sceneryOf(viewing).map(([pen, field]) => ({
    kind: 'region',
    field,
    fill: colourOf(PENS[pen].fill),
    line: colourOf(PENS[pen].line),
    lineWidth: SCENERY_LINE_WIDTH * lineWidth,
    hatch: PENS[pen].hatched ? HATCH_SPACING * lineWidth : 0,
  }));
}
