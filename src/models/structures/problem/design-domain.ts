import type { Gpu } from '../../../../gpu/core/device.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { cellsBetween, type Layout } from './layout.ts';
import { elementFractionsOf } from './sampling.ts';

/** The design domain is where there may be material. Within it, the passive solid is where there must be. */
export interface DesignDomain {
  /** The design domain covers this fraction of each element. */
  readonly maxFractions: Float32Array;
  /** The passive solid covers this fraction of each element. */
  readonly minFractions: Float32Array;
  /** Gives both regions exactly, in 2D. */
  outlines(): Promise<{ designDomain: Polygons; passiveSolid: Polygons }>;
}

/** An optimiser keeps this many elements of material round a bolt hole, or half the hole's radius if that is more. */
const COLLAR_WIDTH = 2;

/** Shapes with one of the `voidRoles` take material away for good, even from the role `solid`. */
export async function designDomainOf(
  gpu: Gpu,
  layout: Layout,
  drawn: Drawing,
  voidRoles: readonly string[],
): Promise<DesignDomain> {
  const regions = drawn.withRole('region');
  const wholeBox: Shape = { type: 'box', min: layout.domain.min, max: layout.domain.max };
  const region = asRegion(drawn, regions.some(({ op }) => op !== 'subtract') ? regions : [wholeBox, ...regions]);
  const grownBolts = drawn
    .withRole('bolt')
    .map((bolt) => (bolt.op === 'subtract' ? bolt : collarOf(bolt, layout.unit)));
  const collars = asRegion(drawn, grownBolts);
  const solid = asRegion(drawn, drawn.withRole('solid'));
  const voids = voidRoles.map((role) => asRegion(drawn, drawn.withRole(role)));

  const fractionsIn = async (drawing: Drawing): Promise<Float32Array> =>
    elementFractionsOf(gpu, layout, await drawing.figure('region'));
  const inRegion = await fractionsIn(region);
  const inSolid = await fractionsIn(solid);
  const inCollar = await fractionsIn(collars);
  let maxFractions = inRegion.map((fraction, element) => Math.min(1, Math.max(fraction, inSolid[element])));
  for (const drawing of voids) {
    const inVoid = await fractionsIn(drawing);
    maxFractions = maxFractions.map((fraction, element) => Math.min(fraction, 1 - inVoid[element]));
  }
  return {
    maxFractions,
    minFractions: maxFractions.map((max, element) => Math.min(max, Math.max(inSolid[element], inCollar[element]))),
    async outlines() {
      const allowed = await solid.paint('region', await region.paint('region'));
      let designDomain = drawn.merge(allowed, 'clip', [meshBoundaryOf(layout)]);
      for (const drawing of voids) designDomain = drawn.merge(designDomain, 'subtract', await drawing.paint('region'));
      const passiveSolid = drawn.merge(await solid.paint('region'), 'add', await collars.paint('region'));
      return { designDomain, passiveSolid };
    },
  };
}

/** Makes a drawing of these shapes alone, in which they all have the role `region`. */
export function asRegion(drawn: Drawing, shapes: readonly Shape[]): Drawing {
  return drawn.only(shapes.map((shape) => ({ ...shape, role: 'region' })));
}

/** Grows a shape all round. A polygon's collar is a stroke along it, and a formula or a picture gets none. */
function collarOf(shape: Shape, unit: number): Shape {
  const widthAt = (radius: number): number => Math.max(COLLAR_WIDTH * unit, radius / 2);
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

/** Gives the boundary of a 2D mesh, as a polygon. */
function meshBoundaryOf({ nodes, pointOf }: Layout): Polygons[number] {
  const right = nodes.cells[0] - 1;
  const top = nodes.cells[1] - 1;
  const side = (low: number[], high: number[]): number[] => cellsBetween(nodes, low, high);
  const loop = [
    side([0, 0], [right, 0]),
    side([right, 0], [right, top]),
    side([0, top], [right, top]).reverse(),
    side([0, 0], [0, top]).reverse(),
  ];
  return loop.flatMap((nodesOfSide) => nodesOfSide.slice(1)).map((node) => [pointOf(node)[0], pointOf(node)[1]]);
}
