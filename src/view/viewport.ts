import type { Camera as PlaneCamera } from '../../gpu/ops/picture/picture.ts';
import { Lens, type Orbit, turned } from '../../gpu/ops/space/orbit.ts';
import type { Point } from '../geometry/types.ts';
import { minus, plus, scaled, type Vector } from '../geometry/vectors.ts';
import type { Plane } from './slice.ts';

/** A camera says where a picture is taken from, whatever its size. Callers keep it, and need not look inside. */
export type Camera = PlaneCamera | Orbit;

/** The size of a picture is given in pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A move zooms by `zoom`, and brings what was at the pixel `from` to the pixel `to`. */
export interface Move {
  readonly from: Point;
  readonly to: Point;
  readonly zoom: number;
}

/** A viewport is a camera with the size of its picture. It maps the domain to pixels, which count from the top left. */
export type Viewport = PlaneViewport | SpaceViewport;

/** Zooming in 2D keeps the domain's longest side between these numbers of pixels. */
export const MIN_DOMAIN_PIXELS = 60;
const MAX_DOMAIN_PIXELS = 200_000;
/** Zooming in 3D keeps the eye's distance between these multiples of the domain's longest side. */
const MIN_DISTANCE = 0.1;
const MAX_DISTANCE = 30;
/** A plane counts as seen edge on within 12 degrees, and this is the sine of that angle. */
const GRAZING_SINE = 0.21;

export class PlaneViewport implements Size {
  readonly dimensions = 2;

  constructor(
    readonly camera: PlaneCamera,
    readonly width: number,
    readonly height: number,
  ) {}

  /** Returns the length that one pixel covers, which in 2D is the same everywhere. */
  pixelSizeAt(): number {
    return this.camera.pixelSize;
  }

  project([x, y]: Vector): Point {
    const { center, pixelSize } = this.camera;
    return [this.width / 2 + (x - center[0]) / pixelSize, this.height / 2 - (y - center[1]) / pixelSize];
  }

  /** Returns the point of the domain under a pixel. */
  pointAt([x, y]: Vector): Point {
    const { center, pixelSize } = this.camera;
    return [center[0] + (x - this.width / 2) * pixelSize, center[1] - (y - this.height / 2) * pixelSize];
  }

  /** Returns the camera after a move. The length of the domain's longest side limits the zoom. */
  moved({ from, to, zoom }: Move, domainSize: number): Camera {
    const { camera, width, height } = this;
    const pixelSize = clamp(camera.pixelSize / zoom, domainSize / MAX_DOMAIN_PIXELS, domainSize / MIN_DOMAIN_PIXELS);
    const landed = new PlaneViewport({ ...camera, pixelSize }, width, height).pointAt(to);
    return { center: plus(camera.center, minus(this.pointAt(from), landed)), pixelSize };
  }

  /** Returns the same view with `ratio` pixels for each of these, along each side. */
  atResolution(ratio: number): PlaneViewport {
    const { width, height } = scaledSize(this, ratio);
    return new PlaneViewport({ ...this.camera, pixelSize: this.camera.pixelSize / ratio }, width, height);
  }
}

export class SpaceViewport implements Size {
  readonly dimensions = 3;
  /** Only the renderer needs the lens itself. */
  readonly lens: Lens;

  constructor(
    readonly camera: Orbit,
    readonly width: number,
    readonly height: number,
  ) {
    this.lens = new Lens(camera, width, height);
  }

  /** This unit vector points along the line of sight. */
  get forward(): Vector {
    return this.lens.forward;
  }

  /** This unit vector points to the top of the picture. */
  get up(): Vector {
    return this.lens.up;
  }

  /** Returns the length that one pixel covers at a point. It is negative behind the eye. */
  pixelSizeAt(point: Vector): number {
    return this.lens.pixelSizeAt(point);
  }

  project(point: Vector): Point {
    return this.lens.project(point);
  }

  /** Returns the point where the ray through a pixel meets a plane, unless that is behind the eye or far away. */
  pointAt(pixel: Vector, { axis, at }: Plane = { axis: 0, at: 0 }): number[] | undefined {
    const normal = [0, 0, 0].with(axis, 1);
    return this.lens.meet(pixel, scaled(normal, at), normal);
  }

  /** Tells whether a plane across this axis is seen so nearly edge on that a pointer cannot be placed on it. */
  isEdgeOn(axis: number): boolean {
    return Math.abs(this.forward[axis]) < GRAZING_SINE;
  }

  /** Returns the camera after a move. The length of the domain's longest side limits the zoom. */
  moved({ from, to, zoom }: Move, domainSize: number): Camera {
    const { camera, lens } = this;
    const [across, down] = scaled(minus(to, from), this.pixelSizeAt(camera.target));
    return {
      ...camera,
      distance: clamp(camera.distance / zoom, MIN_DISTANCE * domainSize, MAX_DISTANCE * domainSize),
      target: plus(plus(camera.target, lens.right, -across), lens.up, down),
    };
  }

  /** Returns the camera after it has orbited by a drag of so many pixels. */
  turned(across: number, down: number): Camera {
    return turned(this.camera, across, down);
  }

  /** Returns the same view with `ratio` pixels for each of these, along each side. */
  atResolution(ratio: number): SpaceViewport {
    const { width, height } = scaledSize(this, ratio);
    return new SpaceViewport(this.camera, width, height);
  }
}

/** Returns the view through a camera, unless there is no camera or it is for another number of dimensions. */
export function viewportThrough(
  camera: Camera | undefined,
  dimensions: number,
  { width, height }: Size,
): Viewport | undefined {
  if (!camera) return undefined;
  if ('center' in camera) return dimensions === 2 ? new PlaneViewport(camera, width, height) : undefined;
  return dimensions === 3 ? new SpaceViewport(camera, width, height) : undefined;
}

function scaledSize({ width, height }: Size, ratio: number): Size {
  return { width: Math.max(1, Math.round(width * ratio)), height: Math.max(1, Math.round(height * ratio)) };
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
