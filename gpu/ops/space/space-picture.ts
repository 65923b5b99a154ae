import stageShader from '../../../shaders/ops/space/stage.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { COLOUR_FORMAT, type Draw, type Drawable, Raster } from '../../core/raster.ts';
import type { Program } from '../../core/scheduler.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';
import { between, minus, scaled } from '../../core/vectors.ts';
import { pitchOf, readPixels } from '../picture/picture.ts';
import { sheetOf, skinOf } from './body.ts';
import type { Lens } from './orbit.ts';
import type { Slice, Space } from './space.ts';
import { linesOf, stageOf } from './stage.ts';

const VIEW = structOf(stageShader, 'View');
/** Beyond this many pixels, four samples each would take more memory than they are worth. */
const MAX_MULTISAMPLED_PIXELS = 9e6;
/** These are the flags COPY_SRC, TEXTURE_BINDING and RENDER_ATTACHMENT. */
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
    const view = scope.buffer('camera', VIEW.bytes);
    const skins = space.bodies.map((body) => ({ ...body, ...skinOf(scope, space, view, body) }));
    const sheet = space.sheet && sheetOf(scope, space, view, space.sheet);
    const fixed = skins.filter(({ still, fractions }) => still && !fractions.refresh);
    const changing = skins.filter((skin) => !fixed.includes(skin));
    await scope.run(fixed.flatMap(({ passes }) => passes));
    const skinning = await scope.compile([...changing.flatMap(({ passes }) => passes), ...(sheet?.passes ?? [])]);

    const { floor, edges, frame, pane } = stageOf(space, view);
    const lines = space.lines.map((each) => linesOf(scope, space.box, view, each));
    const drawsFor = (slice?: Slice): Draw[] => {
      const draws = [floor, ...skins.flatMap(({ shadow }) => shadow), edges, ...lines];
      if (slice) draws.push(frame);
      draws.push(...skins.flatMap(({ opacity, surface }) => (opacity === 1 ? surface : [])));
      if (slice?.cuts && sheet) draws.push(sheet.draw);
      if (slice?.cuts) draws.push(...skins.flatMap(({ section }) => section));
      // What is translucent comes last, since it is blended over what lies behind it.
      draws.push(...skins.flatMap(({ opacity, surface }) => (opacity === 1 ? [] : surface)));
      if (slice && !slice.cuts) draws.push(pane);
      return draws;
    };
    const texture = scope.texture({ size: [width, height], format: COLOUR_FORMAT, usage: TEXTURE_USAGE });
    const raster = new Raster(scope, [width, height], width * height > MAX_MULTISAMPLED_PIXELS ? 1 : 4);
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

  /** Reads the picture as RGBA bytes, top row first. */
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
