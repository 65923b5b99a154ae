import type { ColourMap } from '../../gpu/ops/picture/picture.ts';
import type { Body, Space } from '../../gpu/ops/space/space.ts';
import type { SceneryPen, ShownBody, Style } from '../models/core/viewing.ts';
import { colourOf, colourOfPen, type Look, PHASE_COLOURS } from './look.ts';
import { colourMapOf, glyphLines, type Subject, sceneryOf } from './subject.ts';

const SEE_THROUGH_OPACITY = 0.45;
/** The edges of the box and the slice are drawn with this fraction of the look's line width. */
const STAGE_LINE_WIDTH = 0.6;

/** A colouring says where the chosen field appears in the picture. Sections with `nothing` let the sheet show. */
interface Colouring {
  readonly regionSurface?: ColourMap;
  readonly regionSection?: Body['section'];
  readonly scenerySection?: Body['section'];
  /** The sheet covers the whole slice. */
  readonly sheet?: ColourMap;
}

/** Describes a 3D picture: its box, its bodies and its colours. */
export function spaceOf(subject: Subject, look: Look): Space {
  const { domain, viewing } = subject;
  const { palette, lineWidth, field = '' } = look;
  const colouring = colouringOf(subject, field);
  const style: Style = {
    line: colourOf(palette.wall),
    lineWidth,
    fills: [palette.body, ...PHASE_COLOURS].map(colourOf),
    colourOf: colourOfPen,
  };
  const bodies = viewing.region ? [regionBody(viewing.region, look, style, colouring)] : [];
  for (const [pen, fractions] of sceneryOf(viewing)) {
    const body = sceneryBody(fractions, pen, style, colouring);
    // The region passes through translucent scenery, so the region's section must be drawn after that scenery's.
    if (body.opacity < 1) bodies.unshift(body);
    else bodies.push(body);
  }
  return {
    box: domain,
    colours: {
      surround: colourOf(palette.surround),
      floor: colourOf(palette.paper),
      rule: colourOf(palette.rule),
      shadow: colourOf(palette.shadow),
      accent: colourOf(palette.line),
    },
    lineWidth: STAGE_LINE_WIDTH * lineWidth,
    bodies,
    lines: glyphLines(viewing, look),
    sheet: colouring.sheet,
  };
}

function colouringOf({ model, viewing }: Subject, field: string): Colouring {
  const map = colourMapOf(viewing, field);
  if (!map) return {};
  const { onSurface, within } = model.fields[field];
  const { sides } = viewing.fields[field];
  const inner = sides && { ...map, field: sides.inside };
  if (onSurface) return { regionSurface: inner ?? map, regionSection: inner ?? map };
  if (within === 'inside') return { regionSurface: inner, regionSection: inner ?? map };
  const section = within === 'outside' ? undefined : 'nothing';
  return {
    regionSurface: inner,
    regionSection: inner ?? section,
    scenerySection: section,
    sheet: { ...map, field: sides?.outside ?? map.field },
  };
}

function regionBody(fractions: ShownBody, { seeThrough }: Look, style: Style, colouring: Colouring): Body {
  const appearance = fractions.appearance?.(style);
  return {
    fractions,
    ...appearance,
    paint: colouring.regionSurface ?? appearance?.paint ?? style.fills[0],
    section: colouring.regionSection,
    opacity: seeThrough ? SEE_THROUGH_OPACITY : 1,
    still: false,
  };
}

function sceneryBody(fractions: ShownBody, pen: SceneryPen, style: Style, colouring: Colouring): Body {
  const colour = colourOfPen(pen);
  return {
    fractions,
    paint: fractions.appearance?.(style).paint ?? colour,
    section: colouring.scenerySection,
    opacity: colour[3],
    still: true,
  };
}
