import { inSpace } from '../../../../gpu/core/grid.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import { between, cross, distance, dot, minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { sizeOf } from '../../../scene/scene.ts';
import type { Glyphs } from '../../core/viewing.ts';
import type { Load, Support } from '../problem/boundary-conditions.ts';
import { elementsAround } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';

/** In sizes of the box: a support's triangle, the longest arrow, and the room that each takes along an edge. */
const TRIANGLE = 0.022;
const ARROW = 0.085;
const SPACING = 0.045;
const MOST_ALONG = 24;

type Places = (node: number) => Vector;

/**
 * Supports and loads as an engineer sketches them: triangles, on a rail if they can slide, and arrows. They follow the
 * shift by which each node is drawn.
 */
export function glyphsOf(problem: Problem, shiftOf: (node: number) => Vector): Glyphs {
  const drawnAt = (node: number): Vector => plus(problem.layout.pointOf(node), shiftOf(node));
  const strongest = Math.max(...problem.loads.map(({ force }) => Math.hypot(...force)));
  return {
    support: problem.supports.flatMap((support) => (hasArea(support) ? [] : trianglesOf(problem, drawnAt, support))),
    load: problem.loads.flatMap((load) => arrowsOf(problem, drawnAt, load, strongest)),
  };
}

/** Such a support is hatched, and needs no triangles. */
export function hasArea({ shape }: Pick<Support, 'shape'>): boolean {
  return shape.type === 'box' ? shape.min.every((low, axis) => low < shape.max[axis]) : shape.type !== 'point';
}

function trianglesOf(problem: Problem, pointOf: Places, { nodes, axes }: Support): Vector[][] {
  const { domain } = problem.layout;
  const size = (TRIANGLE * sizeOf(domain) * domain.min.length) / 2;
  const chosen = spreadOut(problem, nodes);
  const outward = chosen
    .map((node) => outwardAt(problem, node))
    .reduce(
      (a, b) => plus(a, b),
      domain.min.map(() => 0),
    );
  // Among the axes that it holds, it stands on the one that points out of the part most. Upright wins a tie.
  const axis = axes.reduce(
    (best, each) => (Math.abs(outward[each]) >= 0.99 * Math.abs(outward[best]) ? each : best),
    axes[0],
  );
  const down = domain.min.map((_, each) => (each === axis ? size * (outward[axis] > 0 ? 1 : -1) : 0));
  return chosen.flatMap((node) =>
    acrossOf(down).flatMap((side) => {
      const base = (depth: number, width: number): Vector[] =>
        [-width, width].map((share) => plus(plus(pointOf(node), down, depth), side, share));
      return [
        [pointOf(node), ...base(1, 0.55), pointOf(node)],
        axes.length < domain.min.length ? base(1.35, 0.85) : base(1, 0.85),
      ];
    }),
  );
}

function arrowsOf(problem: Problem, pointOf: Places, { fractions, force }: Load, strongest: number): Vector[][] {
  const { domain } = problem.layout;
  const strength = Math.hypot(...force);
  if (strength === 0) return [];
  const most = [...fractions.values()].reduce((a, b) => Math.max(a, b), 0);
  const chosen = spreadOut(
    problem,
    [...fractions.keys()].filter((node) => Number(fractions.get(node)) > 0.45 * most),
  );
  const shaft = scaled(force, (ARROW * sizeOf(domain) * (0.5 + (0.5 * strength) / strongest)) / strength);
  const pushes =
    chosen.reduce((sum, node) => sum + dot(outwardAt(problem, node), force), 0) < -1e-6 * strength * sizeOf(domain);
  return chosen.flatMap((node) => {
    const tip = plus(pointOf(node), shaft, pushes ? 0 : 1);
    const barbs = acrossOf(shaft).map((side) => [
      plus(plus(tip, shaft, -0.25), side, -0.11),
      tip,
      plus(plus(tip, shaft, -0.25), side, 0.11),
    ]);
    return [[minus(tip, shaft), tip], ...barbs];
  });
}

/** As long as a vector, and at right angles to it and to each other. */
function acrossOf(vector: Vector): number[][] {
  const upright = vector.length === 2 || Math.abs(vector[2]) < 0.9 * Math.hypot(...vector) ? [0, 0, 1] : [0, 1, 0];
  const first = cross(inSpace(vector, 0), upright);
  const sides = vector.length === 2 ? [first.slice(0, 2)] : [first, cross(vector, first)];
  return sides.map((side) => scaled(side, Math.hypot(...vector) / Math.hypot(...side)));
}

/** From the material at a node towards the node. */
function outwardAt({ layout, room }: Problem, node: number): number[] {
  return elementsAround(layout, node).reduce(
    (sum, element) => {
      const corners = cornerNodes(layout.mesh, element).map(layout.pointOf);
      return plus(sum, minus(layout.pointOf(node), between(corners[0], corners[corners.length - 1])), room[element]);
    },
    layout.domain.min.map(() => 0),
  );
}

/** The middle one of some nodes that are close together, and otherwise again and again the farthest from those chosen. */
function spreadOut({ layout: { domain, pointOf } }: Problem, nodes: readonly number[]): number[] {
  const points = nodes.map(pointOf);
  const room = SPACING * sizeOf(domain) * (domain.min.length - 1);
  let gaps = points.map((point) => distance(point, points[0]));
  if (gaps.every((gap) => gap < room)) return nodes.slice(nodes.length >> 1, (nodes.length >> 1) + 1);
  const chosen = [nodes[0]];
  while (chosen.length < MOST_ALONG) {
    const farthest = gaps.reduce((best, gap, index) => (gap > gaps[best] ? index : best), 0);
    if (gaps[farthest] < room) break;
    chosen.push(nodes[farthest]);
    gaps = gaps.map((gap, index) => Math.min(gap, distance(points[index], points[farthest])));
  }
  return chosen;
}
