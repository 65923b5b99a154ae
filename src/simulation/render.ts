import { interpolateViridis } from 'd3-scale-chromatic';
import { withScope } from '../../gpu/core/scope.ts';
import { type Camera, type Colour, type Layer, Picture } from '../../gpu/ops/picture.ts';
import type { Domain } from '../scene/scene.ts';
import type { Simulation } from './simulation.ts';

/** The colours of a picture, each as `#rrggbb` or `#rrggbbaa`. */
export interface Palette {
  readonly surround: string;
  readonly paper: string;
  readonly fill: string;
  readonly line: string;
}

export interface Look {
  readonly palette: Palette;
  /** In pixels. */
  readonly lineWidth: number;
  /** The name of a field to show in colour under the outline. */
  readonly field?: string;
}

export const PALETTES = {
  light: { surround: '#f1f3f6', paper: '#ffffff', fill: '#2b6fe038', line: '#1f5fce' },
  dark: { surround: '#0e1116', paper: '#171b22', fill: '#5c9bff45', line: '#7db0ff' },
} as const satisfies Record<string, Palette>;

/** Viridis, which is perceptually uniform. */
export const COLOUR_MAP: readonly string[] = Array.from({ length: 256 }, (_, index) => interpolateViridis(index / 255));

/** What a picture of a simulation is made of, from the bottom up. */
export function layersOf({ model, current: { run }, document: { domain } }: Simulation, look: Look): Layer[] {
  const { palette, lineWidth, field } = look;
  const paper = { box: domain, inside: colourOf(palette.paper), outside: colourOf(palette.surround) };
  const mapped = field !== undefined && field in run.fields;
  const ink = mapped ? { fill: '#00000000', line: '#ffffff' } : palette;
  const layers: Layer[] = [{ kind: 'paper', ...paper }];
  if (mapped) {
    layers.push({
      kind: 'map',
      box: domain,
      field: run.fields[field],
      range: model.fields[field].range,
      colours: COLOUR_MAP.map(colourOf),
    });
  }
  return [
    ...layers,
    { kind: 'region', field: run.region, fill: colourOf(ink.fill), line: colourOf(ink.line), lineWidth },
  ];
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
  look: Look = { palette: PALETTES.light, lineWidth: Math.max(1.5, longest / 450) },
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
