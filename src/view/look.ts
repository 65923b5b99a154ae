import { interpolateViridis } from 'd3-scale-chromatic';
import type { Colour, Lines } from '../../gpu/ops/picture/picture.ts';
import type { SceneryPen } from '../models/core/viewing.ts';
import type { Pen } from '../scene/declaration.ts';

/** A palette holds the colours of a picture, each as `#rrggbb` or `#rrggbbaa`. */
export interface Palette {
  readonly surround: string;
  readonly paper: string;
  readonly fill: string;
  readonly line: string;
  /** This is the line between two phases. */
  readonly wall: string;
  /** In 3D, `body` colours the region, `rule` the lines of the box and the floor, and `shadow` the region's shadow. */
  readonly body: string;
  readonly rule: string;
  readonly shadow: string;
}

export interface Look {
  readonly palette: Palette;
  /** The width is in pixels. */
  readonly lineWidth: number;
  /** This is the name of a field to show in colour. */
  readonly field?: string;
  /** This says whether a region in 3D is translucent. */
  readonly seeThrough?: boolean;
  /** These lines are drawn over a 2D picture. */
  readonly lines?: readonly Lines[];
}

export const PALETTES = {
  light: {
    surround: '#f1f3f6',
    paper: '#ffffff',
    fill: '#2b6fe038',
    line: '#1f5fce',
    wall: '#2a3342',
    body: '#5b9bf5',
    rule: '#c5ccd6',
    shadow: '#e3e8f0',
  },
  dark: {
    surround: '#0e1116',
    paper: '#171b22',
    fill: '#5c9bff45',
    line: '#7db0ff',
    wall: '#dfe5ee',
    body: '#5b9bf5',
    rule: '#38414f',
    shadow: '#0f1218',
  },
} as const satisfies Record<string, Palette>;

/** The colour map is viridis, which is perceptually uniform. */
export const COLOUR_MAP: readonly string[] = Array.from({ length: 256 }, (_, index) => interpolateViridis(index / 255));

/**
 * These are the colours of the roles that do not move, with `body` for 3D. They show on either paper and on the colour
 * map.
 */
export const PENS: Readonly<
  Record<Exclude<Pen, 'region'>, { fill: string; line: string; body: string; hatched?: boolean }>
> = {
  source: { fill: '#f28e2b', line: '#9c4f06', body: '#f28e2b' },
  sink: { fill: '#8a94a336', line: '#7b8696', body: '#8a94a3' },
  solid: { fill: '#b9c0ca', line: '#5d6775', body: '#ced3db', hatched: true },
  wetter: { fill: '#009e7350', line: '#00000000', body: '#5cbf9f' },
  drier: { fill: '#e69f0060', line: '#00000000', body: '#ecb95a' },
  kept: { fill: '#00000000', line: '#44546e', body: '#ced3db', hatched: true },
  support: { fill: '#8a94a360', line: '#6b7686', body: '#8a94a3b0', hatched: true },
  load: { fill: '#e8491d40', line: '#e8491d', body: '#e8491d' },
  medium: { fill: '#9a8f8030', line: '#a08566', body: '#c9b59880', hatched: true },
};

/** Phases 1, 2, and so on take the colour-blind-safe set of Okabe and Ito, and then two more of Paul Tol's. */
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

export function colourOf(hex: string): Colour {
  const channel = (index: number): number => Number.parseInt(hex.slice(1 + 2 * index, 3 + 2 * index) || 'ff', 16) / 255;
  return [channel(0), channel(1), channel(2), channel(3)];
}

/** Gives the colour that a pen has in 3D. */
export function colourOfPen(pen: SceneryPen): Colour {
  return colourOf(PENS[pen].body);
}
