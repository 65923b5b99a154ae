import stageShader from '../../../shaders/ops/space/stage.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Bounds } from '../../core/grid.ts';
import { COLOUR_FORMAT, type Draw, type Drawable, Raster } from '../../core/raster.ts';
import type { Program } from '../../core/scheduler.ts';
import type { Scope } from '../../core/scope.ts';
import { Struct } from '../../core/struct.ts';
import { between, minus, scaled } from '../../core/vectors.ts';
import {
  type Colour,
  type ColourMap,
  type Lines,
  pitchOf,
  readPixels,
  roundInterval,
  segmentEnds,
} from '../picture/picture.ts';
import { type Body, sheetOf, skinOf } from './body.ts';
import type { Lens } from './orbit.ts';

/** What a 3D picture is made of. */
export interface Space {
  readonly box: Bounds;
  readonly colours: Readonly<Record<'surround' | 'floor' | 'rule' | 'shadow' | 'accent', Colour>>;
  /** In pixels. */
  readonly lineWidth: number;
  /** Where their sections overlap, the later shows. */
  readonly bodies: readonly Body[];
  readonly lines: readonly Lines[];
  /** A field that covers the slice while that cuts. */
  readonly sheet?: ColourMap;
}

/** A plane across one axis. One that `cuts` takes away what is between it and the eye, and shows the sections. */
export interface Slice {
  readonly axis: number;
  readonly at: number;
  readonly cuts: boolean;
}

const VIEW = new Struct([stageShader], 'View');
/** Beyond this many pixels, four samples each would take more memory than they are worth. */
const MOST_SAMPLED = 9e6;
/** COPY_SRC, TEXTURE_BINDING and RENDER_ATTACHMENT. */
const TEXTURE_USAGE = 0x15;

/**
 * A 3D picture on the GPU. Surfaces are found by marching cubes and drawn indirectly, so nothing is read back. The
 * app's canvas and exported files are both made by it.
 */
export class SpacePicture {
  private constructor(
    private readonly scope: Scope,
    private readonly space: Space,
    readonly texture: GPUTexture,
    private readonly raster: Raster,
    private readonly view: DeviceBuffer,
    private readonly skinning: Program,
    private readonly drawsFor: (slice?: Slice) => Draw[],
  ) {}

  private readonly drawables = new Map<Draw, Promise<Drawable>>();

  static async create(scope: Scope, width: number, height: number, space: Space): Promise<SpacePicture> {
    const view = scope.buffer('camera', 96);
    const skins = space.bodies.map((body) => ({ ...body, ...skinOf(scope, space, view, body) }));
    const sheet = space.sheet && sheetOf(scope, space, view, space.sheet);
    const passesOf = (once: boolean) =>
      skins.flatMap(({ still, fractions, passes }) => ((still && !fractions.refresh) === once ? passes : []));
    await scope.run(passesOf(true));
    const skinning = await scope.compile([...passesOf(false), ...(sheet?.passes ?? [])]);

    const { floor, edges, frame, pane } = stageOf(space, view);
    const lines = space.lines.map((each) => linesOf(scope, space.box, view, each));
    const surfaces = (opaque: boolean): Draw[] =>
      skins.flatMap(({ opacity, surface }) => ((opacity === 1) === opaque ? surface : []));
    const drawsFor = (slice?: Slice): Draw[] => [
      floor,
      ...skins.flatMap(({ shadow }) => shadow),
      edges,
      ...lines,
      ...(slice ? [frame] : []),
      ...surfaces(true),
      ...(slice?.cuts ? [...(sheet ? [sheet.draw] : []), ...skins.flatMap(({ section }) => section)] : []),
      ...surfaces(false),
      ...(slice && !slice.cuts ? [pane] : []),
    ];
    const texture = scope.texture({ size: [width, height], format: COLOUR_FORMAT, usage: TEXTURE_USAGE });
    const raster = new Raster(scope, [width, height], width * height > MOST_SAMPLED ? 1 : 4);
    return new SpacePicture(scope, space, texture, raster, view, skinning, drawsFor);
  }

  /** Finds the surfaces again, after the fields have changed. */
  update(): void {
    this.skinning.submit();
  }

  /** Queues a picture of the surfaces as last found. */
  async draw(lens: Lens, slice?: Slice): Promise<void> {
    const drawables = await Promise.all(this.drawsFor(slice).map((draw) => this.prepare(draw)));
    const { box, colours, lineWidth } = this.space;
    const centre = between(box.min, box.max);
    const sides = minus(box.max, box.min);
    const size = Math.max(...sides);
    const { axis = 0, at = 0, cuts = false } = slice ?? {};
    const { eye, right, up, forward, focalLength, width, height, orbit } = lens;
    this.view.write(
      VIEW.pack({
        eye: scaled(minus(eye, centre), 1 / size),
        right,
        up,
        forward,
        near: orbit.distance / size / 20,
        zoom: [(2 * focalLength) / width, (2 * focalLength) / height],
        pixels: [width, height],
        lineWidth,
        half: scaled(sides, 0.5 / size),
        sliceAxis: axis,
        sliceAt: (at - centre[axis]) / size,
        cutSide: cuts ? Math.sign(eye[axis] - at) : 0,
      }),
    );
    const [red, green, blue, opacity] = colours.surround;
    this.raster.submit(this.texture, [...scaled([red, green, blue], opacity), opacity], drawables);
  }

  /** RGBA bytes, top row first. */
  async read(): Promise<Uint8Array> {
    const { width, height } = this.texture;
    const { device } = this.scope.gpu;
    const pixels = this.scope.buffer('picture', 4 * pitchOf(width) * height);
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture: this.texture }, { buffer: pixels.handle, bytesPerRow: 4 * pitchOf(width) }, [
      width,
      height,
    ]);
    device.queue.submit([encoder.finish()]);
    const bytes = await readPixels(pixels, width, height);
    // The colours were premultiplied.
    return bytes.map((byte, index) =>
      index % 4 === 3 ? byte : Math.min(255, Math.round((255 * byte) / (bytes[index | 3] || 1))),
    );
  }

  private prepare(draw: Draw): Promise<Drawable> {
    const drawable = this.drawables.get(draw) ?? this.raster.prepare(draw);
    this.drawables.set(draw, drawable);
    return drawable;
  }
}

/** The interval at which the floor is ruled. */
function rulingOf({ min, max }: Bounds): number {
  return roundInterval(Math.max(...minus(max, min)) / 10.5);
}

function stageOf({ box, colours }: Space, view: DeviceBuffer): Record<'floor' | 'edges' | 'frame' | 'pane', Draw> {
  const size = Math.max(...minus(box.max, box.min));
  const interval = rulingOf(box);
  const crossing = between(box.min, box.max).map((middle) => interval * Math.round(middle / interval) - middle);
  const stage = { ...colours, ruling: scaled(crossing.with(2, interval), 1 / size) };
  const draw = (mode: Draw['mode'], vertex: string, fragment: string, squares: number): Draw => ({
    shaders: [stageShader],
    bind: { view, stage },
    mode,
    vertex,
    fragment,
    vertices: 6 * squares,
  });
  return {
    floor: draw('backdrop', 'floorVertex', 'ruledFloor', 1),
    edges: draw('sheet', 'edgeVertex', 'ruleColour', 12),
    frame: draw('sheet', 'frameVertex', 'accentColour', 4),
    pane: draw('translucent', 'paneVertex', 'paneColour', 1),
  };
}

function linesOf(scope: Scope, { min, max }: Bounds, view: DeviceBuffer, lines: Lines): Draw {
  const ends = segmentEnds(lines).map((point) => [
    ...scaled(minus(point, between(min, max)), 1 / Math.max(...minus(max, min))),
    0,
  ]);
  const bind = {
    view,
    pen: { colour: lines.colour, width: lines.width },
    lineEnds: scope.buffer('lines', Float32Array.from(ends.flat())),
  };
  return {
    shaders: [stageShader],
    bind,
    mode: 'sheet',
    vertex: 'penVertex',
    fragment: 'penColour',
    vertices: 3 * ends.length,
  };
}
