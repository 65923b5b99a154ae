import { inSpace, product } from '../../../../gpu/core/grid.ts';
import { cross, dot, minus, plus, scaled } from '../../../geometry/vectors.ts';
import { rounded } from '../../../messages/wording.ts';
import { AXES, sizeOf } from '../../../scene/scene.ts';
import type { Fixtures, Load } from './boundary-conditions.ts';
import { elementsAround, type Layout } from './layout.ts';

/** Says why a part cannot bear its loads, if it cannot. */
export function lackOf(layout: Layout, room: Float32Array, { supports, loads }: Fixtures): string | undefined {
  if (!room.some((share) => share > 0)) return 'shapes: there is no material. Draw a part, or erase some void.';
  if (supports.length === 0)
    return 'shapes: there is no support, so nothing holds the part. Draw a shape with the role "support".';
  const pushing = loads.filter(({ force }) => force.some((part) => part !== 0));
  if (pushing.length === 0) return 'shapes: there is no load. Draw a shape with the role "load", and give it a force.';

  const pieces = piecesOf(layout, room);
  const piecesAt = (node: number): number[] =>
    elementsAround(layout, node)
      .map((element) => pieces[element])
      .filter((piece) => piece > 0);
  const checked = new Set<number>();
  for (const load of pushing) {
    if (load.fractions.size === 0) return `shapes: ${nameOf(layout, load)} is not on the part. Move it on to material.`;
    for (const piece of new Set([...load.fractions.keys()].flatMap(piecesAt))) {
      if (checked.has(piece)) continue;
      checked.add(piece);
      const holds = supports.flatMap(({ nodes, axes }) =>
        nodes
          .filter((node) => piecesAt(node).includes(piece))
          .flatMap((node) => axes.map((axis) => ({ point: layout.pointOf(node), axis }))),
      );
      if (holds.length === 0)
        return `shapes: no material joins ${nameOf(layout, load)} to a support. Join them, or put a support on its piece.`;
      const freedom = freedomOf(layout, holds);
      if (freedom) return `shapes: the supports leave the part free to ${freedom}`;
    }
  }
  return undefined;
}

function pointText(point: readonly number[], size: number): string {
  return `(${point.map((at) => (Math.abs(at) < 1e-9 * size ? 0 : rounded(at))).join(', ')})`;
}

function nameOf({ pointOf, domain }: Layout, { fractions, shape }: Load): string {
  const points = [...fractions].map(([node, share]) => scaled(pointOf(node), share));
  const at =
    points.length > 0
      ? points.reduce((a, b) => plus(a, b))
      : 'at' in shape
        ? shape.at
        : 'center' in shape
          ? shape.center
          : undefined;
  return at ? `the load at ${pointText(at, sizeOf(domain))}` : `a load (a ${shape.type})`;
}

/** For each element with material, the number from 1 of its piece. Elements that share only a corner are hinged, not joined. */
function piecesOf({ elements: { cells } }: Layout, room: Float32Array): Uint32Array {
  const pieces = new Uint32Array(room.length);
  const strides = cells.map((_, axis) => product(cells.slice(0, axis)));
  for (let seed = 0, count = 0; seed < room.length; seed++) {
    if (pieces[seed] > 0 || room[seed] === 0) continue;
    pieces[seed] = ++count;
    for (const front = [seed]; front.length > 0; ) {
      const element = front.pop() as number;
      for (const [axis, stride] of strides.entries()) {
        const along = Math.floor(element / stride) % cells[axis];
        for (const next of [
          along > 0 ? element - stride : element,
          along + 1 < cells[axis] ? element + stride : element,
        ]) {
          if (pieces[next] > 0 || room[next] === 0) continue;
          pieces[next] = count;
          front.push(next);
        }
      }
    }
  }
  return pieces;
}

/** A rigid motion that moves no held point along its axis, with the remedy, if there is one. */
function freedomOf({ domain }: Layout, holds: readonly { point: number[]; axis: number }[]): string | undefined {
  const dimensions = domain.min.length;
  const sliding = AXES.slice(0, dimensions).filter((_, axis) => !holds.some((hold) => hold.axis === axis));
  if (sliding.length > 0)
    return `slide along ${sliding.join(' and ')}. Let a support hold ${sliding.map((axis) => `"${axis}"`).join(' and ')}.`;

  // A turn w about the origin, with a shift s, moves a point p along an axis e by s.e + w.(p x e). The shift can cancel
  // that for one point on each axis, so w is free if it is at right angles to how the others' levers differ from that.
  const size = sizeOf(domain);
  const leverOf = ({ point, axis }: (typeof holds)[number]): number[] =>
    cross(scaled(inSpace(point, 0), 1 / size), [0, 0, 0].with(axis, 1));
  const firsts = [0, 1, 2]
    .map((axis) => holds.find((hold) => hold.axis === axis))
    .map((hold) => (hold ? leverOf(hold) : [0, 0, 0]));
  const blocked: number[][] =
    dimensions === 2
      ? [
          [1, 0, 0],
          [0, 1, 0],
        ]
      : [];
  const beyond = (vector: number[]): number[] =>
    blocked.reduce((rest, unit) => plus(rest, unit, -dot(rest, unit)), vector);
  for (const hold of holds) {
    const rest = beyond(minus(leverOf(hold), firsts[hold.axis]));
    if (Math.hypot(...rest) > 1e-7) blocked.push(scaled(rest, 1 / Math.hypot(...rest)));
    if (blocked.length === 3) return undefined;
  }
  const [widest] = [0, 1, 2].map((axis) => beyond([0, 0, 0].with(axis, 1))).sort((a, b) => dot(b, b) - dot(a, a));
  const turn = scaled(widest, 1 / Math.hypot(...widest));
  const centre = pointText(
    cross(
      turn,
      firsts.map((lever) => -size * dot(lever, turn)),
    ).slice(0, dimensions),
    size,
  );
  const along = AXES.find((_, axis) => Math.abs(turn[axis]) > 0.999) ?? pointText(turn, 1);
  return `turn about ${dimensions === 2 ? centre : `the line along ${along} through ${centre}`}. Add a support away from there.`;
}
