import pictureShader from '../../shaders/ops/picture.wgsl';
import type { DeviceBuffer } from '../core/buffer.ts';
import { type Field, onGrid } from '../core/grid.ts';
import { combine, type Pass } from '../core/pass.ts';
import type { Scope } from '../core/scope.ts';
import { Struct } from '../core/struct.ts';

/** Red, green, blue and opacity, from 0 to 1, in sRGB. */
export type Colour = readonly [number, number, number, number];

/** What a picture shows: the point at its centre, and the size of a pixel. */
export interface Camera {
  readonly center: readonly number[];
  readonly pixelSize: number;
}

export type Layer =
  /** A box of one colour on a surround of another. */
  | { kind: 'paper'; min: readonly number[]; max: readonly number[]; inside: Colour; outside: Colour }
  /** A field through a table of colours. */
  | { kind: 'map'; field: Field; range: readonly [number, number]; colours: readonly Colour[] }
  /** The part of a field of shares that is above 1/2, with a smooth outline `lineWidth` pixels wide. */
  | { kind: 'region'; field: Field; fill: Colour; line: Colour; lineWidth: number };

const VIEW = new Struct([pictureShader], 'View');

/** A 2D picture on the GPU, in RGBA bytes, top row first. The app's canvas and exported files are both made by it. */
export class Picture {
  readonly pixels: DeviceBuffer;
  /** Pixels from one row to the next: a multiple of 256 bytes, as a copy to a texture needs. */
  readonly pitch: number;
  readonly passes: Pass[];
  private readonly views: { view: DeviceBuffer; min: readonly number[]; unit: readonly number[] }[] = [];

  constructor(
    private readonly scope: Scope,
    readonly width: number,
    readonly height: number,
    layers: readonly Layer[],
  ) {
    this.pitch = 64 * Math.ceil(width / 64);
    this.pixels = scope.buffer('picture', 4 * this.pitch * height);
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

  async read(): Promise<Uint8Array> {
    const padded = new Uint8Array(await this.pixels.read());
    const bytes = new Uint8Array(4 * this.width * this.height);
    for (let row = 0; row < this.height; row++) {
      bytes.set(padded.subarray(4 * row * this.pitch, 4 * (row * this.pitch + this.width)), 4 * row * this.width);
    }
    return bytes;
  }

  private paint(layer: Layer): Pass[] {
    const view = this.scope.buffer('camera', 32);
    const pass = (kernel: string, grid: Field['grid'], bind: Pass['bind']): Pass => {
      this.views.push({ view, min: grid.min, unit: grid.spacing });
      const own = { shaders: [pictureShader], bind: { ...bind, view, pixels: this.pixels } };
      return { ...combine(onGrid(grid), own), label: 'picture', kernel, over: this.pitch * this.height };
    };
    if (layer.kind === 'paper') {
      const { min, max, inside, outside } = layer;
      const box = { cells: [1, 1], min, spacing: max.map((end, axis) => end - min[axis]), periodic: false };
      return [pass('paintPaper', box, { paper: { inside, outside } })];
    }
    const { grid, buffer: values, refresh = [] } = layer.field;
    if (layer.kind === 'region') {
      const { fill, line, lineWidth } = layer;
      return [...refresh, pass('paintRegion', grid, { values, ink: { fill, line, lineWidth } })];
    }
    const colours = this.scope.buffer('colour map', Float32Array.from(layer.colours.flat()));
    return [...refresh, pass('paintMap', grid, { values, colours, scale: { range: layer.range } })];
  }
}
