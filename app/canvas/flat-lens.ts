import type { Camera } from '../../gpu/ops/picture/picture.ts';
import type { Lens } from '../../gpu/ops/space/orbit.ts';
import type { Point } from '../../src/geometry/types.ts';
import type { Vector } from '../../src/geometry/vectors.ts';

/** A 2D camera and the size of its canvas. */
export class FlatLens {
  constructor(
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {}

  pixelSizeAt(): number {
    return this.camera.pixelSize;
  }

  project([x, y]: Vector): Point {
    const { center, pixelSize } = this.camera;
    return [this.width / 2 + (x - center[0]) / pixelSize, this.height / 2 - (y - center[1]) / pixelSize];
  }

  /** The point under a pixel. */
  meet([x, y]: Vector): Point {
    const { center, pixelSize } = this.camera;
    return [center[0] + (x - this.width / 2) * pixelSize, center[1] - (y - this.height / 2) * pixelSize];
  }
}

/** How the domain lies on a canvas. */
export type Viewport = FlatLens | Lens;
