import type { Gpu } from '../../../../gpu/core/device.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { cellsBetween, type Layout } from './layout.ts';
import { fractionsOf } from './sampling.ts';

/** Where there may be material, and where there must be, as shares of each element. */
export interface Part {
  readonly room: Float32Array;
  readonly kept: Float32Array;
  /** The same, exactly, in 2D. */
  outlines(): Promise<{ room: Polygons; kept: Polygons }>;
}

/** In elements. An optimiser keeps this much material round a bolt hole, or half the hole's radius if that is more. */
const COLLAR = 2;

/** `voids` are the roles that take material away for good. They win over `solid`. */
export async function partOf(gpu: Gpu, layout: Layout, drawn: Drawing, voids: readonly string[]): Promise<Part> {
  const asRegion = (shapes: readonly Shape[]): Drawing =>
    drawn.only(shapes.map((shape) => ({ ...shape, role: 'region' })));
  const regions = drawn.withRole('region');
  const whole: Shape = { type: 'box', min: layout.domain.min, max: layout.domain.max };
  const region = asRegion(regions.some(({ op }) => op !== 'subtract') ? regions : [whole, ...regions]);
  const collars = asRegion(
    drawn.withRole('bolt').map((bolt) => (bolt.op === 'subtract' ? bolt : collarOf(bolt, layout.unit))),
  );
  const [solid, ...empty] = ['solid', ...voids].map((role) => asRegion(drawn.withRole(role)));

  const sharesIn = async (drawing: Drawing): Promise<Float32Array> =>
    fractionsOf(gpu, layout, await drawing.figure('region'));
  const inRegion = await sharesIn(region);
  const inSolid = await sharesIn(solid);
  const inCollar = await sharesIn(collars);
  let left = inRegion.map(() => 1);
  for (const drawing of empty)
    left = (await sharesIn(drawing)).map((share, element) => Math.min(left[element], 1 - share));
  const room = left.map((most, element) => Math.min(most, Math.max(inRegion[element], inSolid[element])));
  return {
    room,
    kept: room.map((most, element) => Math.min(most, Math.max(inSolid[element], inCollar[element]))),
    async outlines() {
      let allowed = drawn.merge(await solid.paint('region', await region.paint('region')), 'clip', [rimOf(layout)]);
      for (const drawing of empty) allowed = drawn.merge(allowed, 'subtract', await drawing.paint('region'));
      return { room: allowed, kept: drawn.merge(await solid.paint('region'), 'add', await collars.paint('region')) };
    },
  };
}

/** The shape grown all round. That of a polygon is a stroke along it, and a formula or a picture gets none. */
function collarOf(shape: Shape, unit: number): Shape {
  const widthAt = (radius: number): number => Math.max(COLLAR * unit, radius / 2);
  switch (shape.type) {
    case 'ball':
      return { ...shape, radius: shape.radius + widthAt(shape.radius) };
    case 'ellipse':
      return { ...shape, radii: shape.radii.map((radius) => radius + widthAt(Math.min(...shape.radii))) };
    case 'stroke':
      return { ...shape, width: shape.width + 2 * widthAt(shape.width / 2) };
    case 'box':
      return {
        ...shape,
        min: shape.min.map((low) => low - widthAt(0)),
        max: shape.max.map((high) => high + widthAt(0)),
      };
    case 'polygon':
      return { type: 'stroke', points: [...shape.points, shape.points[0]], width: 2 * widthAt(0) };
    case 'extrusion':
    case 'revolution':
      return { ...shape, profile: shape.profile.map((part) => (part.op === 'subtract' ? part : collarOf(part, unit))) };
    default:
      return shape;
  }
}

/** The boundary of a 2D mesh. */
function rimOf({ nodes, pointOf }: Layout): Polygons[number] {
  const [right, top] = nodes.cells.map((count) => count - 1);
  const side = (low: number[], high: number[]): number[] => cellsBetween(nodes, low, high);
  const loop = [
    side([0, 0], [right, 0]),
    side([right, 0], [right, top]),
    side([0, top], [right, top]).reverse(),
    side([0, 0], [0, top]).reverse(),
  ];
  return loop.flatMap((nodesOfSide) => nodesOfSide.slice(1)).map((node) => [pointOf(node)[0], pointOf(node)[1]]);
}
