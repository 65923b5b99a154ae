import type { Body } from '../../gpu/ops/space/body.ts';
import type { Slice, Space } from '../../gpu/ops/space/space-picture.ts';
import { between } from '../geometry/vectors.ts';
import type { Model } from '../models/core/model.ts';
import type { ShownBody } from '../models/core/viewing.ts';
import type { Domain } from '../scene/scene.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { colourOf, colourOfPen, glyphLines, type Look, mapOf, PENS, PHASE_COLOURS } from './look.ts';

/** Of a region that is seen through. */
const CLEAR_OPACITY = 0.45;
/** What a picture of a 3D simulation is made of. */
export function spaceOf({ model, current: { run }, document: { domain } }: Simulation, look: Look): Space {
  const { palette, lineWidth, field = '', seeThrough } = look;
  const map = mapOf(run.viewing, field);
  const onBody = map && model.fields[field].onSurface ? map : undefined;
  const within = onBody ? 'inside' : map && model.fields[field].within;
  const sides = run.viewing.fields[field]?.sides;
  const inner = map && sides && { ...map, field: sides.inside };
  const fills = [palette.body, ...PHASE_COLOURS].map(colourOf);
  const style = { line: colourOf(palette.wall), lineWidth, fills, colourOf: colourOfPen };
  const bodies: Body[] = [];
  if (run.viewing.region) {
    const own = run.viewing.region.appearance?.(style);
    bodies.push({
      fractions: run.viewing.region,
      ...own,
      paint: inner ?? onBody ?? own?.paint ?? fills[0],
      section: inner ?? (within === 'inside' ? map : map && !within ? 'nothing' : undefined),
      opacity: seeThrough ? CLEAR_OPACITY : 1,
      still: false,
    });
  }
  for (const [pen, shares] of Object.entries(run.viewing.scenery ?? {}) as [keyof typeof PENS, ShownBody][]) {
    const colour = colourOf(PENS[pen].body);
    const paint = shares.appearance?.(style).paint ?? colour;
    const body: Body = {
      fractions: shares,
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
    lines: glyphLines(run.viewing, 0.9 * lineWidth),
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
