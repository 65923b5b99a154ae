import { interpolateViridis } from 'd3-scale-chromatic';
import type { Field } from '../../gpu/core/grid.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { type Camera, type Colour, type Layer, Picture } from '../../gpu/ops/picture.ts';
import type { Pen } from '../models/model.ts';
import type { Domain } from '../scene/scene.ts';
import type { Simulation } from './simulation.ts';

/** The colours of a picture, each as `#rrggbb` or `#rrggbbaa`. */
export interface Palette {
  readonly surround: string;
  readonly paper: string;
  readonly fill: string;
  readonly line: string;
  /** The line between two phases. */
  readonly wall: string;
}

export interface Look {
  readonly palette: Palette;
  /** In pixels. */
  readonly lineWidth: number;
  /** The name of a field to show in colour. */
  readonly field?: string;
}

export const PALETTES = {
  light: { surround: '#f1f3f6', paper: '#ffffff', fill: '#2b6fe038', line: '#1f5fce', wall: '#2a3342' },
  dark: { surround: '#0e1116', paper: '#171b22', fill: '#5c9bff45', line: '#7db0ff', wall: '#dfe5ee' },
} as const satisfies Record<string, Palette>;

/** Viridis, which is perceptually uniform. */
export const COLOUR_MAP: readonly string[] = Array.from({ length: 256 }, (_, index) => interpolateViridis(index / 255));

/** The colours of the roles that do not move. They show on either paper and on the colour map. */
export const PENS: Readonly<Record<Exclude<Pen, 'region'>, { fill: string; line: string; hatched?: boolean }>> = {
  source: { fill: '#f28e2b', line: '#9c4f06' },
  sink: { fill: '#8a94a336', line: '#7b8696' },
  solid: { fill: '#b9c0ca', line: '#5d6775', hatched: true },
  wetter: { fill: '#009e7350', line: '#00000000' },
  drier: { fill: '#e69f0060', line: '#00000000' },
  medium: { fill: '#9a8f8030', line: '#a08566', hatched: true },
};

/** For phases 1, 2, and so on: the colour-blind-safe set of Okabe and Ito, with two more of Paul Tol's. */
export const PHASE_COLOURS = [
  '#56b4e9',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#f0e442',
  '#0072b2',
  '#d55e00',
  '#999999',
  '#882255',
];

const CLEAR = '#00000000';

/** What a picture of a simulation is made of, from the bottom up. */
export function layersOf({ model, current: { run }, document: { domain } }: Simulation, look: Look): Layer[] {
  const { palette, lineWidth, field: name = '' } = look;
  const region = (field: Field, fill: string, line: string, more = {}): Layer => ({
    ...{ kind: 'region', field, fill: colourOf(fill), line: colourOf(line), lineWidth },
    ...more,
  });
  const layers: Layer[] = [
    { kind: 'paper', box: domain, inside: colourOf(palette.paper), outside: colourOf(palette.surround) },
  ];
  const mapped = Object.hasOwn(run.fields, name) ? run.fields[name] : undefined;
  const within = mapped && model.fields[name].within;
  if (mapped) {
    layers.push({
      kind: 'map',
      box: domain,
      field: mapped,
      range: mapped.range ?? [0, 1],
      colours: COLOUR_MAP.map(colourOf),
    });
  }
  const line = mapped && !within ? '#ffffff' : palette.line;
  if (run.region) {
    if (within)
      layers.push(region(run.region, palette.paper, CLEAR, { inverted: within === 'inside', replaces: true }));
    // The mask has just refreshed the region.
    const shares = within ? { ...run.region, refresh: [] } : run.region;
    layers.push(region(shares, mapped && within !== 'outside' ? CLEAR : palette.fill, line));
  }
  const fills = [CLEAR, ...PHASE_COLOURS.map((colour) => (mapped ? CLEAR : `${colour}a0`))].map(colourOf);
  layers.push(...(run.layers?.({ line: colourOf(mapped ? line : palette.wall), lineWidth, fills }) ?? []));
  for (const [pen, field] of Object.entries(run.scenery ?? {}) as [keyof typeof PENS, Field][]) {
    layers.push(
      region(field, PENS[pen].fill, PENS[pen].line, {
        lineWidth: 0.75 * lineWidth,
        hatch: PENS[pen].hatched ? 5 * lineWidth : 0,
      }),
    );
  }
  return layers;
}

/** The size of a picture of the domain with `longest` pixels on its longer side, and the camera that fills it. */
export function framing({ min, max }: Domain, longest: number): { width: number; height: number; camera: Camera } {
  const sides = [max[0] - min[0], max[1] - min[1]];
  const pixelSize = Math.max(...sides) / longest;
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side / pixelSize)));
  return { width, height, camera: { center: [min[0] + sides[0] / 2, min[1] + sides[1] / 2], pixelSize } };
}

/** A picture of the whole domain, as RGBA bytes. */
export function render(
  simulation: Simulation,
  longest: number,
  look: Look = { palette: PALETTES.light, lineWidth: Math.max(1.5, longest / 450), field: simulation.model.shows },
): Promise<{ width: number; height: number; data: Uint8Array }> {
  const { width, height, camera } = framing(simulation.document.domain, longest);
  return simulation.observe(() =>
    withScope(simulation.gpu, async (scope) => {
      const picture = new Picture(scope, width, height, layersOf(simulation, look));
      picture.aim(camera);
      await scope.run(picture.passes);
      return { width, height, data: await picture.read() };
    }),
  );
}

function colourOf(hex: string): Colour {
  const channel = (index: number): number => Number.parseInt(hex.slice(1 + 2 * index, 3 + 2 * index) || 'ff', 16) / 255;
  return [channel(0), channel(1), channel(2), channel(3)];
}
