import customShader from '../../../shaders/ops/picture/custom.wgsl';
import linesShader from '../../../shaders/ops/picture/lines.wgsl';
import mapShader from '../../../shaders/ops/picture/map.wgsl';
import paperShader from '../../../shaders/ops/picture/paper.wgsl';
import regionShader from '../../../shaders/ops/picture/region.wgsl';
import viewShader from '../../../shaders/ops/picture/view.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Bounds, type Field, type Grid, onGrid } from '../../core/grid.ts';
import type { Pass, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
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
  /** A model's own layer. Its snippet includes shaders/ops/picture/view.wgsl and defines `fn paintTile(tile: u32)`. */
  | { kind: 'custom'; grid: Grid; snippet: Snippet; refresh?: readonly Pass[] }
  /** A box of one colour on a surround of another. */
  | { kind: 'paper'; box: Bounds; inside: Colour; outside: Colour }
  | ({ kind: 'map'; box: Bounds } & ColourMap)
  /**
   * The part of a field of fractions that is above 1/2, or below it if `inverted`, with a smooth outline `lineWidth`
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

type LayerOf<Kind extends Layer['kind']> = Extract<Layer, { kind: Kind }>;

const VIEW = structOf(viewShader, 'View');
/** A tile is a thread's worth of work. */
const ON_TILES = { label: 'picture', heavy: true } as const;
/** A tile is this many pixels on a side. */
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

  private get tileCount(): number {
    return (this.pitch / TILE) * Math.ceil(this.height / TILE);
  }

  /** Makes a view of its own for a layer that works in the cells of a grid. */
  private viewOn(grid: Grid): SnippetOf<typeof viewShader, 'values'> {
    const view = this.scope.buffer('camera', VIEW.bytes);
    this.views.push({ view, min: grid.min, unit: grid.spacing });
    return snippetOf(viewShader, {
      uses: [onGrid(grid)],
      constants: { TILE },
      bind: { view, pixels: this.pixels },
      functions: ['slotOf'],
    });
  }

  private paint(layer: Layer): Pass[] {
    switch (layer.kind) {
      case 'paper':
        return this.paintPaper(layer);
      case 'lines':
        return this.paintLines(layer);
      case 'map':
        return this.paintMap(layer);
      case 'region':
        return this.paintRegion(layer);
      case 'custom': {
        const kernels = kernelsOf(customShader, { ...ON_TILES, uses: [layer.snippet, this.viewOn(layer.grid)] });
        return [...(layer.refresh ?? []), kernels.paintCustomTile(this.tileCount)];
      }
    }
  }

  private paintPaper({ box: { min, max }, inside, outside }: LayerOf<'paper'>): Pass[] {
    const view = this.viewOn({ cells: [1, 1], min, spacing: minus(max, min), periodic: false });
    const kernels = kernelsOf(paperShader, { ...ON_TILES, uses: [view], bind: { paper: { inside, outside } } });
    return [kernels.paintTile(this.tileCount)];
  }

  private paintLines(layer: LayerOf<'lines'>): Pass[] {
    const { min, max } = layer.box;
    const size = Math.max(...minus(max, min));
    const ends = segmentEnds(layer).flatMap((point) => scaled(minus(point, min), 1 / size));
    if (ends.length === 0) return [];
    const kernels = kernelsOf(linesShader, {
      ...ON_TILES,
      uses: [this.viewOn({ cells: [1, 1], min, spacing: [size, size], periodic: false })],
      bind: {
        segments: this.scope.buffer('lines', Float32Array.from(ends)),
        pen: { colour: layer.colour, width: layer.width },
      },
    });
    return [kernels.paintTile(this.tileCount)];
  }

  private paintMap({ field, range, colours, box }: LayerOf<'map'>): Pass[] {
    const { grid, buffer: values, refresh = [] } = field;
    const inCells = (corner: Vector): number[] => corner.map((at, axis) => (at - grid.min[axis]) / grid.spacing[axis]);
    const scale = { low: range[0], high: range[1], min: inCells(box.min), max: inCells(box.max) };
    const kernels = kernelsOf(mapShader, {
      ...ON_TILES,
      uses: [this.viewOn(grid)],
      bind: { values, scale, colours: tableOf(this.scope, colours) },
    });
    return [...refresh, kernels.paintTile(this.tileCount)];
  }

  private paintRegion(layer: LayerOf<'region'>): Pass[] {
    const { scope, tileCount } = this;
    const { field, fill, line, lineWidth, inverted = false, hatch = 0, replaces = false } = layer;
    const frontPixels = scope.list('front pixels', TILE * TILE * tileCount);
    const kernels = kernelsOf(regionShader, {
      ...ON_TILES,
      uses: [this.viewOn(field.grid)],
      bind: {
        values: field.buffer,
        ink: { fill, line, lineWidth, side: inverted ? -1 : 1, hatch, replaces },
        frontTiles: scope.buffer('front tiles', 4 * tileCount),
        frontTileCount: scope.buffer('front tile count', 4),
        frontPixels: frontPixels.header,
      },
    });
    return [
      ...(field.refresh ?? []),
      kernels.paintTile(tileCount),
      kernels.listFrontPixels(1),
      kernels.paintFrontPixel(frontPixels),
    ];
  }
}

/** Gives the two ends of each straight piece. */
export function segmentEnds({ lines }: Lines): Vector[] {
  return lines.flatMap((points) => points.slice(1).flatMap((end, index) => [points[index], end]));
}

/** Gives the pixels from one row to the next. A copy to or from a texture needs a multiple of 256 bytes. */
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

/** Puts colours in a buffer, as a word each. */
export function tableOf(scope: Scope, colours: readonly Colour[]): DeviceBuffer {
  const bytes = Uint8Array.from(colours.flat(), (channel) => Math.round(255 * channel));
  return scope.buffer('colour map', new Uint32Array(bytes.buffer));
}

/** Gives the smallest of 1, 2 or 5 times a power of ten that is at least `length`. */
export function roundInterval(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([1, 2, 5].find((factor) => factor * power >= length) ?? 10);
}
