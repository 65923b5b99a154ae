import { inSpace, product } from '../../../../gpu/core/grid.ts';
import { cross, dot, minus, plus, scaled } from '../../../geometry/vectors.ts';
import { AXES, sizeOf } from '../../../scene/scene.ts';
import type { BoundaryConditions, Load } from './boundary-conditions.ts';
import { elementsAround, type Layout, pointText } from './layout.ts';

/** A degree of freedom that a Dirichlet condition fixes. */
interface FixedDof {
  readonly point: number[];
  readonly axis: number;
}

/** A rigid rotation about the line along a unit vector through a centre. */
interface Rotation {
  readonly direction: number[];
  readonly centre: number[];
}

const UNIT_VECTORS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Says why the elastic problem of a part is ill-posed, with the remedy. It gives nothing for a well-posed one. */
export function whyIllPosed(
  layout: Layout,
  fractions: Float32Array,
  { supports, loads }: BoundaryConditions,
): string | undefined {
  if (!fractions.some((fraction) => fraction > 0)) {
    return 'shapes: there is no material. Draw a part, or erase some void.';
  }
  if (supports.length === 0) {
    return 'shapes: there is no support, so nothing holds the part. Draw a shape with the role "support".';
  }
  const activeLoads = loads.filter(({ force }) => force.some((component) => component !== 0));
  if (activeLoads.length === 0) {
    return 'shapes: there is no load. Draw a shape with the role "load", and give it a force.';
  }

  const pieces = labelPieces(layout, fractions);
  const piecesAt = (node: number): number[] =>
    elementsAround(layout, node)
      .map((element) => pieces[element])
      .filter((piece) => piece > 0);
  const fixedDofsOf = (piece: number): FixedDof[] =>
    supports.flatMap(({ nodes, axes }) =>
      nodes
        .filter((node) => piecesAt(node).includes(piece))
        .flatMap((node) => axes.map((axis) => ({ point: layout.pointOf(node), axis }))),
    );
  const checked = new Set<number>();
  for (const load of activeLoads) {
    if (load.fractions.size === 0) return `shapes: ${nameOf(layout, load)} is not on the part. Move it on to material.`;
    for (const piece of new Set([...load.fractions.keys()].flatMap(piecesAt))) {
      if (checked.has(piece)) continue;
      checked.add(piece);
      const fixed = fixedDofsOf(piece);
      if (fixed.length === 0) {
        return `shapes: no material joins ${nameOf(layout, load)} to a support. Join them, or put a support on its piece.`;
      }
      const motion = describeRigidMotion(layout, fixed);
      if (motion) return `shapes: the supports leave the part free to ${motion}`;
    }
  }
  return undefined;
}

/** Writes a point with its rounding errors, relative to `size`, shown as 0. */
function cleanPointText(point: readonly number[], size: number): string {
  return pointText(point.map((coordinate) => (Math.abs(coordinate) < 1e-9 * size ? 0 : coordinate)));
}

function nameOf(layout: Layout, load: Load): string {
  const centre = centreOfLoad(layout, load);
  return centre ? `the load at ${cleanPointText(centre, sizeOf(layout.domain))}` : `a load (a ${load.shape.type})`;
}

function centreOfLoad({ pointOf }: Layout, { fractions, shape }: Load): readonly number[] | undefined {
  const moments = [...fractions].map(([node, fraction]) => scaled(pointOf(node), fraction));
  if (moments.length > 0) return moments.reduce((a, b) => plus(a, b));
  if ('at' in shape) return shape.at;
  return 'center' in shape ? shape.center : undefined;
}

/**
 * Numbers the connected pieces from 1, by flood fill, and leaves 0 where there is no material. Elements that meet only at
 * a corner are hinged, and so are not connected.
 */
function labelPieces({ elements: { cells } }: Layout, fractions: Float32Array): Uint32Array {
  const labels = new Uint32Array(fractions.length);
  const strides = cells.map((_, axis) => product(cells.slice(0, axis)));
  const pending: number[] = [];
  let pieceCount = 0;
  const isUnlabelled = (element: number): boolean => labels[element] === 0 && fractions[element] !== 0;
  const visit = (element: number): void => {
    if (!isUnlabelled(element)) return;
    labels[element] = pieceCount;
    pending.push(element);
  };
  for (let seed = 0; seed < fractions.length; seed++) {
    if (!isUnlabelled(seed)) continue;
    pieceCount++;
    visit(seed);
    for (let element = pending.pop(); element !== undefined; element = pending.pop()) {
      for (const [axis, stride] of strides.entries()) {
        const along = Math.floor(element / stride) % cells[axis];
        if (along > 0) visit(element - stride);
        if (along + 1 < cells[axis]) visit(element + stride);
      }
    }
  }
  return labels;
}

/** Describes a rigid motion that the fixed degrees of freedom allow, with the remedy, if there is such a motion. */
function describeRigidMotion({ domain }: Layout, fixed: readonly FixedDof[]): string | undefined {
  const dimensions = domain.min.length;
  const sliding = AXES.slice(0, dimensions).filter((_, axis) => !fixed.some((dof) => dof.axis === axis));
  if (sliding.length > 0) {
    const quoted = sliding.map((axis) => `"${axis}"`);
    return `slide along ${sliding.join(' and ')}. Let a support hold ${quoted.join(' and ')}.`;
  }
  const size = sizeOf(domain);
  const rotation = freeRotation(fixed, dimensions, size);
  if (!rotation) return undefined;
  const { direction } = rotation;
  const centre = cleanPointText(rotation.centre.slice(0, dimensions), size);
  const along = AXES.find((_, axis) => Math.abs(direction[axis]) > 0.999) ?? cleanPointText(direction, 1);
  const pivot = dimensions === 2 ? centre : `the line along ${along} through ${centre}`;
  return `turn about ${pivot}. Add a support away from there.`;
}

/**
 * A rotation w about the origin, with a translation s, moves a point p along an axis e by s·e + w·(p × e). The
 * translation can cancel that for one reference point on each axis. So w is free if it is orthogonal to the differences
 * between the levers p × e of the other points and those of the references. Gram-Schmidt finds the span of these.
 */
function freeRotation(fixed: readonly FixedDof[], dimensions: number, size: number): Rotation | undefined {
  const leverOf = ({ point, axis }: FixedDof): number[] =>
    cross(scaled(inSpace(point, 0), 1 / size), UNIT_VECTORS[axis]);
  const referenceLevers = UNIT_VECTORS.map((_, axis) => {
    const reference = fixed.find((dof) => dof.axis === axis);
    return reference ? leverOf(reference) : [0, 0, 0];
  });
  // In 2D nothing can turn about x or y.
  const blocked = dimensions === 2 ? UNIT_VECTORS.slice(0, 2) : [];
  const unblockedPart = (vector: number[]): number[] =>
    blocked.reduce((rest, unit) => plus(rest, unit, -dot(rest, unit)), vector);
  for (const dof of fixed) {
    const rest = unblockedPart(minus(leverOf(dof), referenceLevers[dof.axis]));
    if (Math.hypot(...rest) > 1e-7) blocked.push(scaled(rest, 1 / Math.hypot(...rest)));
    if (blocked.length === 3) return undefined;
  }
  const [longest] = UNIT_VECTORS.map(unblockedPart).sort((a, b) => dot(b, b) - dot(a, a));
  const direction = scaled(longest, 1 / Math.hypot(...longest));
  const translation = referenceLevers.map((lever) => -size * dot(lever, direction));
  return { direction, centre: cross(direction, translation) };
}
