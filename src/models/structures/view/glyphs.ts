import { inSpace } from '../../../../gpu/core/grid.ts';
import { cornerNodes } from '../../../../gpu/ops/elastic/mesh.ts';
import { between, cross, distance, dot, minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { type Shape, sizeOf } from '../../../scene/scene.ts';
import type { Glyphs } from '../../core/viewing.ts';
import type { Load, Support } from '../problem/boundary-conditions.ts';
import { elementsAround } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';

// These lengths are fractions of the size of the box.
const TRIANGLE_SIZE = 0.022;
const MAX_ARROW_LENGTH = 0.085;
const GLYPH_SPACING = 0.045;
/** One support or load is drawn with at most this many glyphs. */
const MAX_GLYPHS = 24;

/** Gives the point at which a node is drawn. */
type Placement = (node: number) => Vector;

/**
 * Draws supports and loads as an engineer sketches them: as triangles, on a rail if they can slide, and as arrows. They
 * follow the shift by which each node is drawn.
 */
export function glyphsOf(problem: Problem, shiftOf: (node: number) => Vector): Glyphs {
  const drawnAt: Placement = (node) => plus(problem.layout.pointOf(node), shiftOf(node));
  const maxForce = Math.max(...problem.loads.map(({ force }) => Math.hypot(...force)));
  const thinSupports = problem.supports.filter(({ shape }) => !hasArea(shape));
  return {
    support: thinSupports.flatMap((support) => trianglesOf(problem, drawnAt, support)),
    load: problem.loads.flatMap((load) => arrowsOf(problem, drawnAt, load, maxForce)),
  };
}

/** A support that has an area is hatched, and needs no triangles. */
export function hasArea(shape: Shape): boolean {
  return shape.type === 'box' ? shape.min.every((low, axis) => low < shape.max[axis]) : shape.type !== 'point';
}

function trianglesOf(problem: Problem, drawnAt: Placement, { nodes, axes }: Support): Vector[][] {
  const { domain } = problem.layout;
  const dimensions = domain.min.length;
  const size = (TRIANGLE_SIZE * sizeOf(domain) * dimensions) / 2;
  const chosen = spreadOut(problem, nodes);
  let outward = domain.min.map(() => 0);
  for (const node of chosen) outward = plus(outward, outwardAt(problem, node));
  // Of the axes that the support fixes, it stands on the one that points out of the part most. Upright wins a tie.
  const axis = axes.reduce(
    (best, each) => (Math.abs(outward[each]) >= 0.99 * Math.abs(outward[best]) ? each : best),
    axes[0],
  );
  const height = outward[axis] > 0 ? size : -size;
  const down = domain.min.map((_, each) => (each === axis ? height : 0));
  const railDepth = axes.length < dimensions ? 1.35 : 1;
  return chosen.flatMap((node) =>
    perpendicularsOf(down).flatMap((side) => {
      const apex = drawnAt(node);
      const lineAt = (depth: number, halfWidth: number): Vector[] => {
        const middle = plus(apex, down, depth);
        return [plus(middle, side, -halfWidth), plus(middle, side, halfWidth)];
      };
      const triangle = [apex, ...lineAt(1, 0.55), apex];
      return [triangle, lineAt(railDepth, 0.85)];
    }),
  );
}

/** An arrow that pushes on the part ends at its node, and one that pulls starts there. */
function arrowsOf(problem: Problem, drawnAt: Placement, { fractions, force }: Load, maxForce: number): Vector[][] {
  const size = sizeOf(problem.layout.domain);
  const magnitude = Math.hypot(...force);
  if (magnitude === 0) return [];
  const maxFraction = [...fractions.values()].reduce((a, b) => Math.max(a, b), 0);
  const mainNodes = [...fractions].filter(([, fraction]) => fraction > 0.45 * maxFraction).map(([node]) => node);
  const chosen = spreadOut(problem, mainNodes);
  const shaft = scaled(force, (MAX_ARROW_LENGTH * size * (0.5 + (0.5 * magnitude) / maxForce)) / magnitude);
  const pushes = chosen.reduce((sum, node) => sum + dot(outwardAt(problem, node), force), 0) < -1e-6 * magnitude * size;
  return chosen.flatMap((node) => {
    const tip = plus(drawnAt(node), shaft, pushes ? 0 : 1);
    const neck = plus(tip, shaft, -0.25);
    const barbs = perpendicularsOf(shaft).map((side) => [plus(neck, side, -0.11), tip, plus(neck, side, 0.11)]);
    return [[minus(tip, shaft), tip], ...barbs];
  });
}

/** Gives vectors that are as long as this one, and at right angles to it and to each other. */
function perpendicularsOf(vector: Vector): number[][] {
  const upright = vector.length === 2 || Math.abs(vector[2]) < 0.9 * Math.hypot(...vector) ? [0, 0, 1] : [0, 1, 0];
  const first = cross(inSpace(vector, 0), upright);
  const sides = vector.length === 2 ? [first.slice(0, 2)] : [first, cross(vector, first)];
  return sides.map((side) => scaled(side, Math.hypot(...vector) / Math.hypot(...side)));
}

/** Gives a vector from the material round a node towards the node. */
function outwardAt({ layout, maxFractions }: Problem, node: number): number[] {
  let outward = layout.domain.min.map(() => 0);
  for (const element of elementsAround(layout, node)) {
    const corners = cornerNodes(layout.mesh, element).map(layout.pointOf);
    const centre = between(corners[0], corners[corners.length - 1]);
    outward = plus(outward, minus(layout.pointOf(node), centre), maxFractions[element]);
  }
  return outward;
}

/** Chooses the nodes that get a glyph, by farthest-point sampling. Nodes that are all close together get one, midway. */
function spreadOut({ layout: { domain, pointOf } }: Problem, nodes: readonly number[]): number[] {
  const points = nodes.map(pointOf);
  const minGap = GLYPH_SPACING * sizeOf(domain) * (domain.min.length - 1);
  const middle = Math.floor(nodes.length / 2);
  let gaps = points.map((point) => distance(point, points[0]));
  if (gaps.every((gap) => gap < minGap)) return nodes.slice(middle, middle + 1);
  const chosen = [nodes[0]];
  while (chosen.length < MAX_GLYPHS) {
    const farthest = gaps.reduce((best, gap, index) => (gap > gaps[best] ? index : best), 0);
    if (gaps[farthest] < minGap) break;
    chosen.push(nodes[farthest]);
    gaps = gaps.map((gap, index) => Math.min(gap, distance(points[index], points[farthest])));
  }
  return chosen;
}
