import type { Bounds } from '../../core/grid.ts';
import { between, cross, dot, minus, plus, type Vector } from '../../core/vectors.ts';

/** A camera that looks at a point, with z up. Angles are in degrees. */
export interface Orbit {
  readonly target: Vector;
  /** The direction of the eye, anticlockwise from the x axis. */
  readonly azimuth: number;
  readonly elevation: number;
  readonly distance: number;
}

/** The distance from the eye to the picture, in its shorter sides. The angle of view is 25 degrees. */
const FOCAL_LENGTH = 2.25;

const DEGREES_PER_PIXEL = 0.4;

/** Gives the orbit after a drag of so many pixels. */
export function turned(orbit: Orbit, across: number, down: number): Orbit {
  const elevation = Math.min(90, Math.max(-90, orbit.elevation + DEGREES_PER_PIXEL * down));
  return { ...orbit, elevation, azimuth: orbit.azimuth - DEGREES_PER_PIXEL * across };
}

/** Gives the corners of a box. Bit k of a corner's number says whether it is high on axis k. */
export function cornersOfBox({ min, max }: Bounds): number[][] {
  return Array.from({ length: 2 ** min.length }, (_, corner) =>
    min.map((low, axis) => (corner & (1 << axis) ? max[axis] : low)),
  );
}

/** An orbit with the size of its picture. Pixels count from the top left. */
export class Lens {
  readonly eye: number[];
  readonly right: number[];
  readonly up: number[];
  readonly forward: number[];
  /** The distance from the eye to the picture, in pixels. */
  readonly focalLength: number;

  constructor(
    readonly orbit: Orbit,
    readonly width: number,
    readonly height: number,
  ) {
    const turn = (orbit.azimuth * Math.PI) / 180;
    const tilt = (orbit.elevation * Math.PI) / 180;
    this.forward = [-Math.cos(turn) * Math.cos(tilt), -Math.sin(turn) * Math.cos(tilt), -Math.sin(tilt)];
    this.right = [-Math.sin(turn), Math.cos(turn), 0];
    this.up = cross(this.right, this.forward);
    this.eye = plus(orbit.target, this.forward, -orbit.distance);
    this.focalLength = FOCAL_LENGTH * Math.min(width, height);
  }

  /** Looks at a box from the given direction, from so near that it spans the fraction `fill` of the picture. */
  static fitted(
    box: Bounds,
    width: number,
    height: number,
    fill: number,
    { azimuth = -58, elevation = 24 } = {},
  ): Lens {
    const orbit = { target: between(box.min, box.max), azimuth, elevation, distance: 0 };
    const { right, up, forward, focalLength } = new Lens(orbit, width, height);
    const distances = cornersOfBox(box).map((corner) => {
      const offset = minus(corner, orbit.target);
      const spread = Math.max(Math.abs(dot(offset, right)) / width, Math.abs(dot(offset, up)) / height);
      return (2 * focalLength * spread) / fill - dot(offset, forward);
    });
    return new Lens({ ...orbit, distance: Math.max(...distances) }, width, height);
  }

  /** Gives the length that a pixel covers at a point. It is negative behind the eye. */
  pixelSizeAt(point: Vector): number {
    return dot(minus(point, this.eye), this.forward) / this.focalLength;
  }

  project(point: Vector): [number, number] {
    const offset = minus(point, this.eye);
    const size = Math.max(this.pixelSizeAt(point), 1e-6 * this.pixelSizeAt(this.orbit.target));
    return [this.width / 2 + dot(offset, this.right) / size, this.height / 2 - dot(offset, this.up) / size];
  }

  /** Gives the point at which the ray through a pixel meets a plane, if it does so ahead. */
  meet([x, y]: Vector, point: Vector, normal: Vector): number[] | undefined {
    const sideways = plus(this.forward, this.right, (x - this.width / 2) / this.focalLength);
    const ray = plus(sideways, this.up, (this.height / 2 - y) / this.focalLength);
    const depth = dot(minus(point, this.eye), normal) / dot(ray, normal);
    return depth > 0 && depth < 100 * this.orbit.distance ? plus(this.eye, ray, depth) : undefined;
  }
}
