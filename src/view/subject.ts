import type { ColourMap, Lines } from '../../gpu/ops/picture/picture.ts';
import type { Model } from '../models/core/model.ts';
import type { SceneryPen, ShownBody, Viewing } from '../models/core/viewing.ts';
import type { Domain } from '../scene/scene.ts';
import { COLOUR_MAP, colourOf, type Look, PENS } from './look.ts';

/** A subject is all that a picture needs to know of a run. */
export interface Subject {
  readonly model: Model;
  readonly domain: Domain;
  /** Each build of a run has its own `viewing`, so a renderer may be kept for as long as this is the same object. */
  readonly viewing: Viewing;
  /** The number of steps taken tells a renderer whether the fields have changed. */
  readonly step: number;
}

/** Glyphs, such as the arrows of loads, are drawn with this fraction of the outline's width. */
const GLYPH_WIDTH = 0.9;

/** Returns the named field with its range and colours, if the run has such a field. */
export function colourMapOf({ fields }: Viewing, name: string): ColourMap | undefined {
  if (!Object.hasOwn(fields, name)) return undefined;
  return { field: fields[name], range: fields[name].range ?? [0, 1], colours: COLOUR_MAP.map(colourOf) };
}

/** Lists the bodies that stand still, from the bottom up, each with its pen. */
export function sceneryOf({ scenery = {} }: Viewing): [SceneryPen, ShownBody][] {
  return Object.entries(scenery) as [SceneryPen, ShownBody][];
}

export function glyphLines({ glyphs = {} }: Viewing, { lineWidth }: Look): Lines[] {
  return Object.entries(glyphs).map(([pen, lines]) => ({
    lines,
    width: GLYPH_WIDTH * lineWidth,
    colour: colourOf(PENS[pen as SceneryPen].line),
  }));
}
