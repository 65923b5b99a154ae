import { extentOf } from '../../../geometry/samples.ts';
import { between, distance, minus, type Vector } from '../../../geometry/vectors.ts';
import { cellSize, type Shape, sizeOf } from '../../../scene/scene.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { BuildContext } from '../../core/run.ts';
import { joinScatters, scatterOf } from '../scatter.ts';
import type { Kernel } from './kernels.ts';
import type { ParticleParams } from './params.ts';
import type { Particles } from './spectrum.ts';

/** Particles that move together. Each table is a group, and all the shapes that are drawn make one more. */
export interface Group {
  /** The shapes and the particles are as they would be with no offset. */
  readonly shapes: readonly Shape[];
  readonly particles: Particles;
  readonly offset: Vector;
  /** Whether the cube holds all of the group's particles, so that none has been left out. */
  readonly isWhole: boolean;
}

/** A stroke sprays at most this many particles. */
const MAX_SPRAYED = 5000;

/** Turns the drawing into groups of particles, and chooses the period of the cube about `centre` that holds them. */
export function drawnGroups(
  { domain, params, drawn }: BuildContext<ParticleParams>,
  kernel: Kernel,
  centre: Vector,
): { groups: Group[]; period: number; particleCount: number } {
  const shapes = drawn.withRole('region').filter(({ op }) => op !== 'subtract');
  const noOffset = centre.map(() => 0);
  const wholeGroup = (members: Shape[], offset: Vector): Group => {
    const parts = members.map((shape) => particlesOf(shape, centre.length, params));
    return { shapes: members, particles: joinScatters(parts, ['size', 'weight', 'property']), offset, isWhole: true };
  };
  const tables = shapes.filter((shape) => shape.type === 'samples');
  const drawnShapes = shapes.filter((shape) => shape.type !== 'samples');
  const wholeGroups = [
    ...tables.map((table) => wholeGroup([{ ...table, offset: undefined }], table.offset ?? noOffset)),
    wholeGroup(drawnShapes, noOffset),
  ];

  const maxRadius = Math.max(...wholeGroups.map(({ particles }) => extentOf(particles.size)[1]), cellSize(domain));
  const period = params.period || sizeOf(domain) + 2 * (kernel.support * maxRadius);
  const groups = wholeGroups.map((group) => clipToCube(group, centre, period));
  return { groups, period, particleCount: groups.reduce((sum, { particles }) => sum + particles.size.length, 0) };
}

/** A point or a ball is one particle, a table has one in each row, and a stroke sprays many. */
function particlesOf(shape: Shape, dimensions: number, { size, swelling }: ParticleParams): Particles {
  const radius = shape.type === 'ball' ? shape.radius : (shape.size ?? size);
  let centres: number[][] | undefined;
  if (shape.type === 'ball') centres = [shape.center];
  if (shape.type === 'stroke') centres = spray(shape, radius, dimensions);
  const particles = scatterOf({ ...shape, size: radius }, dimensions, { size, weight: 1, property: 0 }, centres);
  return { ...particles, size: particles.size.map((each) => each * swelling) };
}

/** Scatters about one particle for each square or cube of side `radius` that a stroke covers. The seed is fixed. */
function spray({ points, width }: Extract<Shape, { type: 'stroke' }>, radius: number, dimensions: number): number[][] {
  const random = generator(1);
  const countPerLength = Math.max(1, (width / 2 / radius) ** (dimensions - 1)) / radius;
  const centres: number[][] = [];
  // The fraction of a particle that one segment leaves over is carried to the next.
  let pending = 0.5;
  for (const [index, end] of points.entries()) {
    const start = points[Math.max(0, index - 1)];
    const length = distance(end, start) || width / 2;
    pending += Math.min(MAX_SPRAYED / points.length, countPerLength * length);
    for (; pending >= 1; pending--) {
      centres.push(between(start, end, random()).map((coordinate) => coordinate + width * (random() - 0.5)));
    }
  }
  return centres;
}

/** Leaves out the particles beyond the cube, which would otherwise come back in from its far side. */
function clipToCube(group: Group, cubeCentre: Vector, period: number): Group {
  const { points, size, weight, property } = group.particles;
  const centre = minus(cubeCentre, group.offset);
  const dimensions = centre.length;
  const isInCube = (particle: number): boolean =>
    centre.every((middle, axis) => Math.abs(points[dimensions * particle + axis] - middle) <= period / 2);
  if (size.every((_, particle) => isInCube(particle))) return group;
  const clip = (column: Float64Array): Float64Array => column.filter((_, particle) => isInCube(particle));
  const particles = {
    points: points.filter((_, index) => isInCube(Math.floor(index / dimensions))),
    size: clip(size),
    weight: clip(weight),
    property: clip(property),
  };
  return { ...group, particles, isWhole: false };
}
