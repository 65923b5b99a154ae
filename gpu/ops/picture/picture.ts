import linesShader from '../../../shaders/ops/picture/lines.wgsl';
import mapShader from '../../../shaders/ops/picture/map.wgsl';
import paperShader from '../../../shaders/ops/picture/paper.wgsl';
import regionShader from '../../../shaders/ops/picture/region.wgsl';
import viewShader from '../../../shaders/ops/picture/view.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Bounds, type Field, onGrid } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Shader } from '../../core/shader.ts';
import { Struct } from '../../core/struct.ts';
import { minus, scaled, type Vector } from '../../core/vectors.ts';

/** Red, green, blue and opacity, from 0 to 1, in sRGB. */
export type Colour = readonly number[];

/** What a picture shows: the point at its centre, and the size of a pixel. */
export interface Camera {
  readonly center: readonly number[];
  readonly pixelSize: number;
}

/** A field through a table of colours. */
export interface ColourMap {
  readonly field: Field;
  readonly range: readonly [number, number];
  readonly colours: readonly Colour[];
}

/** Polylines of one colour, `width` pixels wide. */
export interface Lines {
  readonly lines: readonly (readonly Vector[])[];
  readonly colour: Colour;
  readonly width: number;
}

export type Layer =
  | ({ kind: 'lines'; box: Bounds } & Lines)
  /** A model's own: a snippet that includes shaders/ops/picture/view.wgsl and defines `fn paintTile(tile: u32)`. */
  | { kind: 'custom'; grid: Field['grid']; snippet: Snippet; refresh?: readonly Pass[] }
  /** A box of one colour on a surround of another. */
  | { kind: 'paper'; box: Bounds; inside: Colour; outside: Colour }
  | ({ kind: 'map'; box: Bounds } & ColourMap)
  /**
   * The part of a field of shares that is above 1/2, or below it if `inverted`, with a smooth outline `lineWidth`
   * pixels wide. With `hatch`, it is ruled at that many pixels. If it `replaces`, even a clear fill hides what is under
   * it.
   */
  | {
      kind: 'region';
      field: Field;
      fill: Colour;
      line: Colour;
      lineWidth: number;
      inverted?: boolean;
      hatch?: number;
      replaces?: boolean;
    };

const VIEW = new Struct([viewShader], 'View');
/** Pixels on the side of a tile. */
const TILE = 8;

/** A 2D picture on the GPU, in RGBA bytes, top row first. The app's canvas and exported files are both made by it. */
export class Picture {
  readonly pixels: DeviceBuffer;
  readonly pitch: number;
  readonly passes: Pass[];
  private readonly views: { view: DeviceBuffer; min: readonly number[]; unit: readonly number[] }[] = [];

  constructor(
    private readonly scope: Scope,
    readonly width: number,
    readonly height: number,
    layers: readonly Layer[],
  ) {
    this.pitch = pitchOf(width);
    this.pixels = scope.buffer('picture', 4 * this.pitch * TILE * Math.ceil(height / TILE));
    this.passes = layers.flatMap((layer) => this.paint(layer));
  }

  /** Each layer gets the camera in its own units, from f64, so a domain of any size or place is as sharp. */
  aim({ center, pixelSize }: Camera): void {
    const topLeft = [center[0] - (pixelSize * (this.width - 1)) / 2, center[1] + (pixelSize * (this.height - 1)) / 2];
    for (const { view, min, unit } of this.views) {
      const corner = topLeft.map((coordinate, axis) => (coordinate - min[axis]) / unit[axis]);
      view.write(VIEW.pack({ corner, pixel: unit.map((size) => pixelSize / size), pitch: this.pitch }));
    }
  }

  read(): Promise<Uint8Array> {
    return readPixels(this.pixels, this.width, this.height);
  }

  private paint(layer: Layer): Pass[] {
    const { scope } = this;
    const tiles = (this.pitch / TILE) * Math.ceil(this.height / TILE);
    const view = scope.buffer('camera', 32);
    const overTiles = (shader: Shader, grid: Field['grid'], bind: Pass['bind']): Pass => {
      this.views.push({ view, min: grid.min, unit: grid.spacing });
      const own = { shaders: [shader], constants: { TILE }, bind: { ...bind, view, pixels: this.pixels } };
      return { ...combine(onGrid(grid), own), label: 'picture', kernel: 'paintTile', over: tiles, heavy: true };
    };
    if (layer.kind === 'paper') {
      const { min, max } = layer.box;
      const { inside, outside } = layer;
      const box = { cells: [1, 1], min, spacing: max.map((end, axis) => end - min[axis]), periodic: false };
      return [overTiles(paperShader, box, { paper: { inside, outside } })];
    }
    if (layer.kind === 'lines') {
      const { min, max } = layer.box;
      const size = Math.max(...minus(max, min));
      const ends = segmentEnds(layer).flatMap((point) => scaled(minus(point, min), 1 / size));
      const bind = {
        segments: scope.buffer('lines', Float32Array.from(ends)),
        pen: { colour: layer.colour, width: layer.width },
      };
      return ends.length > 0
        ? [overTiles(linesShader, { cells: [1, 1], min, spacing: [size, size], periodic: false }, bind)]
        : [];
    }
    if (layer.kind === 'custom') {
      const pass = overTiles(viewShader, layer.grid, {});
      return [...(layer.refresh ?? []), { ...pass, ...combine(layer.snippet, pass) }];
    }
    const { grid, buffer: values, refresh = [] } = layer.field;
    if (layer.kind === 'map') {
      const colours = tableOf(scope, layer.colours);
      const [min, max] = [layer.box.min, layer.box.max].map((corner) =>
        corner.map((at, axis) => (at - grid.min[axis]) / grid.spacing[axis]),
      );
      return [...refresh, overTiles(mapShader, grid, { values, colours, scale: { range: layer.range, min, max } })];
    }
    const { fill, line, lineWidth, inverted = false, hatch = 0, replaces = false } = layer;
    const front = scope.list('front pixels', TILE * TILE * tiles);
    const pass = overTiles(regionShader, grid, {
      values,
      ink: { fill, line, lineWidth, side: inverted ? -1 : 1, hatch, replaces },
      frontTiles: scope.buffer('front tiles', 4 * tiles),
      frontTileCount: scope.buffer('front tile count', 4),
    });
    return [
      ...refresh,
      pass,
      { ...pass, kernel: 'listFrontPixels', bind: { ...pass.bind, frontPixels: front.header }, over: 1 },
      { ...pass, kernel: 'paintFrontPixel', over: front },
    ];
  }
}

/** The two ends of each straight piece. */
export function segmentEnds({ lines }: Lines): Vector[] {
  return lines.flatMap((points) => points.slice(1).flatMap((end, index) => [points[index], end]));
}

/** Pixels from one row to the next: a multiple of 256 bytes, as a copy to or from a texture needs. */
export function pitchOf(width: number): number {
  return 64 * Math.ceil(width / 64);
}

export async function readPixels(pixels: DeviceBuffer, width: number, height: number): Promise<Uint8Array> {
  const padded = new Uint8Array(await pixels.read());
  const bytes = new Uint8Array(4 * width * height);
  for (let row = 0; row < height; row++) {
    bytes.set(padded.subarray(4 * row * pitchOf(width), 4 * (row * pitchOf(width) + width)), 4 * row * width);
  }
  return bytes;
}

/** Colours as a word each. */
export function tableOf(scope: Scope, colours: readonly Colour[]): DeviceBuffer {
  const bytes = Uint8Array.from(colours.flat(), (channel) => Math.round(255 * channel));
  return scope.buffer('colour map', new Uint32Array(bytes.buffer));
}

/** The least of 1, 2 or 5 times a power of ten that is at least `length`. */
export function roundInterval(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([1, 2, 5].find((factor) => factor * power >= length) ?? 10);
}
