import type { Gpu } from '../../gpu/core/device.ts';
import { type Scope, withScope } from '../../gpu/core/scope.ts';
import { Picture } from '../../gpu/ops/picture/picture.ts';
import { SpacePicture } from '../../gpu/ops/space/space-picture.ts';
import type { Look } from './look.ts';
import { layersOf } from './plane.ts';
import type { Slice } from './slice.ts';
import { spaceOf } from './space.ts';
import type { Subject } from './subject.ts';
import type { PlaneViewport, Size, SpaceViewport, Viewport } from './viewport.ts';

/** A frame says how a picture of a subject is taken. */
export interface Frame {
  readonly look: Look;
  readonly viewport: Viewport;
  readonly slice?: Slice;
}

/** The data of a picture is RGBA bytes, with the top row first. */
export interface Pixels extends Size {
  readonly data: Uint8Array;
}

/** A renderer is compiled for one build of a run, one look and one size. The step, camera and slice may change. */
export interface Renderer {
  /** Queues the work that draws a picture. */
  draw(step: number, frame: Frame): Promise<void>;
  copyTo(encoder: GPUCommandEncoder, texture: GPUTexture): void;
  read(): Promise<Uint8Array>;
}

export function createRenderer(scope: Scope, subject: Subject, { look, viewport }: Frame): Promise<Renderer> {
  const create = viewport.dimensions === 3 ? createSpaceRenderer : createPlaneRenderer;
  return create(scope, subject, look, viewport);
}

/** Draws one picture and reads it back. */
export function renderPixels(gpu: Gpu, subject: Subject, frame: Frame): Promise<Pixels> {
  return withScope(gpu, async (scope) => {
    const renderer = await createRenderer(scope, subject, frame);
    await renderer.draw(subject.step, frame);
    return { width: frame.viewport.width, height: frame.viewport.height, data: await renderer.read() };
  });
}

async function createPlaneRenderer(
  scope: Scope,
  subject: Subject,
  look: Look,
  { width, height }: Size,
): Promise<Renderer> {
  const picture = new Picture(scope, width, height, layersOf(subject, look));
  const program = await scope.compile(picture.passes);
  return {
    async draw(_step, { viewport }) {
      picture.aim((viewport as PlaneViewport).camera);
      program.submit();
    },
    copyTo(encoder, texture) {
      const source = { buffer: picture.pixels.handle, bytesPerRow: 4 * picture.pitch };
      encoder.copyBufferToTexture(source, { texture }, [width, height]);
    },
    read: () => picture.read(),
  };
}

async function createSpaceRenderer(
  scope: Scope,
  subject: Subject,
  look: Look,
  { width, height }: Size,
): Promise<Renderer> {
  const picture = await SpacePicture.create(scope, width, height, spaceOf(subject, look));
  let surfacesStep: number | undefined;
  return {
    async draw(step, { viewport, slice }) {
      // Marching cubes runs again only after a step, and not for a move of the camera.
      if (step !== surfacesStep) picture.update();
      surfacesStep = step;
      await picture.draw((viewport as SpaceViewport).lens, slice);
    },
    copyTo(encoder, texture) {
      encoder.copyTextureToTexture({ texture: picture.texture }, { texture }, [width, height]);
    },
    read: () => picture.read(),
  };
}
