import type { Field } from '../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../gpu/core/scope.ts';
import { type Camera, type Layer, Picture } from '../../gpu/ops/picture/picture.ts';
import { Lens, type Orbit } from '../../gpu/ops/space/orbit.ts';
import { type Slice, SpacePicture } from '../../gpu/ops/space/space-picture.ts';
import type { Marks } from '../models/core/viewing.ts';
import type { Domain } from '../scene/scene.ts';
import {
  colourOf,
  colourOfPen,
  glyphLines,
  type Look,
  mapOf,
  PALETTES,
  PENS,
  PHASE_COLOURS,
  viewOf,
} from '../view/look.ts';
import { middleSlice, needsSlice, spaceOf } from '../view/space.ts';
import type { Simulation } from './simulation.ts';

/** How a picture in 3D is taken. Without an orbit it frames the box. */
export interface Shot {
  readonly orbit?: Orbit;
  readonly slice?: Slice;
}

/** The share of a 3D picture that the box fills. */
const FILL = 0.94;
const CLEAR = '#00000000';

/** What a picture of a 2D simulation is made of, from the bottom up. */
export function layersOf({ model, current: { run }, document: { domain } }: Simulation, look: Look): Layer[] {
  const { palette, lineWidth, field: name = '' } = look;
  const region = (field: Field, fill: string, line: string, more = {}): Layer => ({
    kind: 'region',
    field,
    fill: colourOf(fill),
    line: colourOf(line),
    lineWidth,
    ...more,
  });
  const layers: Layer[] = [
    { kind: 'paper', box: domain, inside: colourOf(palette.paper), outside: colourOf(palette.surround) },
  ];
  const onBody = model.fields[name]?.onSurface && run.viewing.layers ? mapOf(run.viewing, name) : undefined;
  const mapped = onBody ? undefined : mapOf(run.viewing, name);
  const within = mapped && (model.fields[name].onSurface ? 'inside' : model.fields[name].within);
  if (mapped) layers.push(run.viewing.fields[name].layer?.(mapped) ?? { kind: 'map', box: domain, ...mapped });
  const line = mapped && !within ? '#ffffff' : palette.line;
  if (run.viewing.region) {
    if (within)
      layers.push(region(run.viewing.region, palette.paper, CLEAR, { inverted: within === 'inside', replaces: true }));
    // The mask has just refreshed the region.
    const shares = within ? { ...run.viewing.region, refresh: [] } : run.viewing.region;
    layers.push(region(shares, mapped && within !== 'outside' ? CLEAR : palette.fill, line));
  }
  const fills = [palette.body, ...PHASE_COLOURS.map((colour) => (mapped ? CLEAR : `${colour}a0`))].map(colourOf);
  layers.push(
    ...(run.viewing.layers?.({
      line: colourOf(mapped ? line : palette.wall),
      lineWidth,
      fills,
      map: onBody,
      colourOf: colourOfPen,
    }) ?? []),
  );
  for (const [pen, field] of Object.entries(run.viewing.scenery ?? {}) as [keyof typeof PENS, Field][]) {
    layers.push(
      region(field, PENS[pen].fill, PENS[pen].line, {
        lineWidth: 0.75 * lineWidth,
        hatch: PENS[pen].hatched ? 5 * lineWidth : 0,
      }),
    );
  }
  return [
    ...layers,
    ...[...glyphLines(run.viewing, 0.9 * lineWidth), ...(look.lines ?? [])].map(
      (lines): Layer => ({ kind: 'lines', box: domain, ...lines }),
    ),
  ];
}

/** Those of the named marks that a run has. */
export function marksOf(simulation: Simulation, names: readonly string[]): Promise<Marks[]> {
  return simulation.observe(({ run }) => Promise.all(names.flatMap((name) => run.viewing.marks?.[name]?.() ?? [])));
}

/** The size of a picture of the domain with `longest` pixels on its longer side, and the 2D camera that fills it. */
export function framing({ min, max }: Domain, longest: number): { width: number; height: number; camera: Camera } {
  const sides = min.length === 3 ? [4, 3] : [max[0] - min[0], max[1] - min[1]];
  const pixelSize = Math.max(...sides) / longest;
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side / pixelSize)));
  return { width, height, camera: { center: [min[0] + sides[0] / 2, min[1] + sides[1] / 2], pixelSize } };
}

export function lensOf(domain: Domain, width: number, height: number, orbit?: Orbit): Lens {
  return orbit ? new Lens(orbit, width, height) : Lens.fitted(domain, width, height, FILL);
}

/** A picture of the whole domain, as RGBA bytes. */
export function render(
  simulation: Simulation,
  longest: number,
  look: Look = { palette: PALETTES.light, lineWidth: Math.max(1.5, longest / 450), field: simulation.model.shows },
  shot: Shot = needsSlice(simulation.model, look.field) ? { slice: middleSlice(simulation.document.domain) } : {},
): Promise<{ width: number; height: number; data: Uint8Array }> {
  const domain = viewOf(simulation.model, simulation.document.domain);
  const { width, height, camera } = framing(domain, longest);
  const flat = async (scope: Scope): Promise<Uint8Array> => {
    const picture = new Picture(scope, width, height, layersOf(simulation, look));
    picture.aim(camera);
    await scope.run(picture.passes);
    return picture.read();
  };
  const inSpace = async (scope: Scope): Promise<Uint8Array> => {
    const picture = await SpacePicture.create(scope, width, height, spaceOf(simulation, look));
    picture.update();
    await picture.draw(lensOf(domain, width, height, shot.orbit), shot.slice);
    return picture.read();
  };
  return simulation.observe(async () => ({
    width,
    height,
    data: await withScope(simulation.gpu, domain.min.length === 3 ? inSpace : flat),
  }));
}
