import type { Field } from '../../gpu/core/grid.ts';
import type { Colour, ColourMap } from '../../gpu/ops/picture/picture.ts';
import type { Body } from '../../gpu/ops/space/body.ts';
import type { Slice, Space } from '../../gpu/ops/space/space-picture.ts';
import { between } from '../geometry/vectors.ts';
import type { Model } from '../models/core/model.ts';
import type { Run } from '../models/core/run.ts';
import type { Domain } from '../scene/scene.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { colourOf, glyphLines, type Look, mapOf, PENS, PHASE_COLOURS } from './look.ts';

/** Of a region that is seen through. */
const CLEAR_OPACITY = 0.45;
/** A coat has its full colour when its cosine is this far from the rest. */
const FULL_COAT = 0.4;

/** What a picture of a 3D simulation is made of. */
export function spaceOf({ model, current: { run }, document: { domain } }: Simulation, look: Look): Space {
  const { palette, lineWidth, field = '', seeThrough } = look;
  const map = mapOf(run, field);
  const onBody = map && model.fields[field].onSurface ? map : undefined;
  const within = onBody ? 'inside' : map && model.fields[field].within;
  const sides = run.fields[field]?.sides;
  const inner = map && sides && { ...map, field: sides.inside };
  const bodies: Body[] = [];
  if (run.region) {
    const fills = [palette.body, ...PHASE_COLOURS].map(colourOf);
    bodies.push({
      shares: run.region,
      warp: run.warp,
      isFaceted: run.isFaceted,
      paint: inner ?? onBody ?? run.tint?.({ line: colourOf(palette.wall), lineWidth, fills }) ?? fills[0],
      section: inner ?? (within === 'inside' ? map : map && !within ? 'nothing' : undefined),
      opacity: seeThrough ? CLEAR_OPACITY : 1,
      still: false,
    });
  }
  for (const [pen, shares] of Object.entries(run.scenery ?? {}) as [keyof typeof PENS, Field][]) {
    const colour = colourOf(PENS[pen].body);
    const paint = pen === 'solid' && run.coating ? coatOf(run.coating, colour) : colour;
    const body: Body = {
      shares,
      paint,
      section: map && !within ? 'nothing' : undefined,
      opacity: colour[3],
      still: true,
    };
    // The region passes through what is translucent, so its section goes on top.
    bodies.splice(body.opacity < 1 ? 0 : bodies.length, 0, body);
  }
  const { surround, paper: floor, rule, shadow, line: accent } = palette;
  return {
    box: domain,
    colours: {
      surround: colourOf(surround),
      floor: colourOf(floor),
      rule: colourOf(rule),
      shadow: colourOf(shadow),
      accent: colourOf(accent),
    },
    lineWidth: 0.6 * lineWidth,
    bodies,
    lines: glyphLines(run, 0.9 * lineWidth),
    sheet: within === 'inside' ? undefined : map && { ...map, field: sides?.outside ?? map.field },
  };
}

/** Whether a field shows only where the slice cuts. */
export function needsSlice({ fields }: Model, field?: string): boolean {
  return field !== undefined && !fields[field]?.onSurface;
}

/** The slice that a picture has unless another is chosen: upright, through the middle, facing the usual eye. */
export function middleSlice({ min, max }: Domain): Slice {
  return { axis: 1, at: between(min, max)[1], cuts: true };
}

function coatOf({ cosines, usual }: NonNullable<Run['coating']>, bare: Colour): ColourMap {
  const colours = Array.from({ length: 256 }, (_, index) => {
    const side = index / 127.5 - 1;
    return between(bare, colourOf(PENS[side > 0 ? 'wetter' : 'drier'].body), Math.abs(side));
  });
  return { field: cosines, range: [usual - FULL_COAT, usual + FULL_COAT], colours };
}
