import {
  area,
  difference,
  EndType,
  FillRule,
  inflatePaths,
  intersect,
  JoinType,
  type Paths64,
  simplifyPaths,
  union,
} from 'clipper2-ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import type { Grid } from '../../../gpu/core/grid.ts';
import { boundsOf, boxLoop, ellipseLoop, type Polygons } from '../../geometry/polygons.ts';
import type { Bounds } from '../../geometry/types.ts';
import { type Domain, type Shape, sizeOf } from '../scene.ts';
import { type DrawnSolid, solidsOf } from './solids.ts';

/** The longest side of the box has this many lattice steps. One step is a quarter of what f32 can tell. */
const LATTICE = 2 ** 26;
/** This is how far a polygon may stray from the curve it stands for, in lattice steps: 1e-7 of the box. */
const CHORD_TOLERANCE = 6;
/** A shape is wrapped into a periodic box from up to this many periods away. */
const WRAPS = 2;
/** An exported part is simplified to within this fraction of the box's size. */
const EXPORT_TOLERANCE = 1e-5;
const MERGES = {
  add: (base: Paths64, other: Paths64, rule: FillRule) => union(base, other, rule),
  subtract: difference,
  clip: intersect,
};

/** A figure is what shapes leave painted: polygons in the plane, and solids in space. It may be empty. */
export type Figure = Polygons | DrawnSolid[];

export interface Ink {
  readonly erased: Figure;
  readonly added: Figure;
}

export function isSolid(figure: Figure): figure is DrawnSolid[] {
  return figure.length > 0 && !Array.isArray(figure[0]);
}

/** A drawing is a list of shapes to paint in order. In the plane they are resolved into exact polygons. */
export class Drawing {
  private readonly unit: number;

  constructor(
    private readonly gpu: Gpu,
    private readonly domain: Domain,
    readonly shapes: readonly Shape[],
  ) {
    this.unit = sizeOf(domain) / LATTICE;
  }

  /** Returns what the shapes of a role leave, in either number of dimensions. */
  figure(role: string): Promise<Figure> {
    return this.domain.min.length === 3 ? this.solids(role) : this.paint(role);
  }

  /** Returns the shapes of a role in space. */
  solids(role: string): Promise<DrawnSolid[]> {
    return solidsOf(this.domain, this.withRole(role), async (plane, shapes, { mirrored }) => {
      const profile = new Drawing(this.gpu, plane, shapes);
      const polygons = await profile.paint('region');
      if (!mirrored) return polygons;
      return profile.merge(
        polygons,
        'add',
        polygons.map((loop) => loop.toReversed().map(([x, y]) => [-x, y])),
      );
    });
  }

  /**
   * Returns what the shapes of a role leave in the plane, painted over `base`. It is cut to the box, unless that is
   * open.
   */
  async paint(role: string, base: Polygons = []): Promise<Polygons> {
    let region = this.toLattice(base);
    let batch: Paths64 = [];
    const shapes = this.withRole(role);
    for (const [index, shape] of shapes.entries()) {
      batch = batch.concat(await this.resolve(shape));
      const erases = shape.op === 'subtract';
      // Shapes that follow one another with the same effect are applied at once.
      if (index + 1 < shapes.length && (shapes[index + 1].op === 'subtract') === erases) continue;
      region = erases ? difference(region, batch, FillRule.NonZero) : union(region, batch, FillRule.NonZero);
      batch = [];
    }
    return this.fromLattice(region);
  }

  /** Returns all that the shapes of a role erase from whatever is there, and what they then leave painted. */
  async ink(role: string): Promise<Ink> {
    const erasers = this.withRole(role).filter(({ op }) => op === 'subtract');
    return {
      erased: await this.only(erasers.map((shape) => ({ ...shape, op: 'add' }))).figure(role),
      added: await this.figure(role),
    };
  }

  /** Returns what is left to see of each shape of a role, once the later ones are painted or erased over it. */
  async visibleParts(role: string): Promise<{ shape: Shape; polygons: Polygons }[]> {
    const parts: { shape: Shape; polygons: Polygons }[] = [];
    let hidden: Paths64 = [];
    for (const shape of this.withRole(role).toReversed()) {
      const paths = await this.resolve(shape);
      if (shape.op !== 'subtract')
        parts.push({ shape, polygons: this.fromLattice(difference(paths, hidden, FillRule.NonZero)) });
      hidden = union(hidden, paths, FillRule.NonZero);
    }
    return parts;
  }

  /** Returns the union, the difference or the intersection of two sets of polygons. */
  merge(base: Polygons, how: keyof typeof MERGES, other: Polygons): Polygons {
    return this.fromLattice(MERGES[how](this.toLattice(base), this.toLattice(other), FillRule.NonZero));
  }

  /** Drops the corners that are not needed to stay within `EXPORT_TOLERANCE`, so that a part can be manufactured. */
  simplified(polygons: Polygons): Polygons {
    const fewer = simplifyPaths(this.toLattice(polygons), EXPORT_TOLERANCE * LATTICE, true);
    return this.fromLattice(
      union(fewer, FillRule.NonZero).filter((loop) => Math.abs(area(loop)) > (100 * EXPORT_TOLERANCE * LATTICE) ** 2),
    );
  }

  only(shapes: readonly Shape[]): Drawing {
    return new Drawing(this.gpu, this.domain, shapes);
  }

  /** Returns the same shapes in another domain. */
  in(domain: Domain): Drawing {
    return new Drawing(this.gpu, domain, this.shapes);
  }

  /** Returns the same shapes, cut to the box of a grid. */
  on({ min, cells, spacing, periodic }: Grid): Drawing {
    const max = min.map((low, axis) => low + cells[axis] * spacing[axis]);
    const box: Domain = { min: [...min], max, cells: [...cells], boundary: periodic ? 'periodic' : 'wall' };
    return this.in(box);
  }

  withRole(role: string): Shape[] {
    return this.shapes.filter((shape) => (shape.role ?? 'region') === role);
  }

  private async resolve(shape: Shape): Promise<Paths64> {
    const isEvenOdd = shape.type === 'outline' && shape.rule === 'evenodd';
    const paths =
      shape.type === 'stroke'
        ? this.thicken(shape.points, shape.width)
        : union(this.toLattice(await this.outlineOf(shape)), isEvenOdd ? FillRule.EvenOdd : FillRule.NonZero);
    if (this.domain.boundary === 'open') return paths;
    const box = this.toLattice([boxLoop(this.domain)]);
    const copies = this.domain.boundary === 'periodic' ? wrapped(paths, box[0][2]) : paths;
    return intersect(copies, box, FillRule.NonZero);
  }

  private async outlineOf(shape: Exclude<Shape, { type: 'stroke' }>): Promise<Polygons> {
    switch (shape.type) {
      case 'ball':
        return [ellipseLoop(shape.center, [shape.radius, shape.radius], 0, this.cornersFor(shape.radius))];
      case 'ellipse':
        return [
          ellipseLoop(
            shape.center,
            shape.radii,
            Number(shape.rotation ?? 0),
            this.cornersFor(Math.max(...shape.radii)),
          ),
        ];
      case 'box':
        return [boxLoop(shape)];
      case 'polygon':
        return [shape.points.map(([x, y]) => [x, y])];
      case 'outline':
        return shape.loops as Polygons;
      case 'image':
      case 'array':
        return (await import('./embedded.ts')).outlineOfSamples(shape);
      case 'svg':
        return this.only(await (await import('./embedded.ts')).partsOfSvg(shape)).paint('region');
      case 'formula':
        return (await import('./formula-shape.ts')).outlineOfFormula(
          this.gpu,
          shape,
          this.domain,
          CHORD_TOLERANCE * this.unit,
        );
      case 'voronoi':
      case 'grains':
        return [boxLoop(this.domain)];
      default:
        return [];
    }
  }

  private thicken(points: number[][], width: number): Paths64 {
    const radius = width / 2 / this.unit;
    const line = this.toLattice([points.map(([x, y]) => [x, y])]);
    return inflatePaths(
      line,
      radius,
      JoinType.Round,
      EndType.Round,
      2,
      CHORD_TOLERANCE * Math.max(1, radius / LATTICE),
    );
  }

  /**
   * Returns the number of corners for an ellipse. It is a multiple of four, so that the polygon has the same
   * symmetries.
   */
  private cornersFor(radius: number): number {
    const corners = Math.PI * Math.sqrt(radius / this.unit / (3 * CHORD_TOLERANCE));
    return 4 * Math.ceil(Math.min(Math.max(corners, 16), 2 ** 15) / 4);
  }

  private toLattice(polygons: Polygons): Paths64 {
    const [left, bottom] = this.domain.min;
    const snap = (length: number): number => Math.round(length / this.unit);
    return polygons.map((loop) => loop.map(([x, y]) => ({ x: snap(x - left), y: snap(y - bottom) })));
  }

  private fromLattice(paths: Paths64): Polygons {
    const [left, bottom] = this.domain.min;
    return paths.map((path) => path.map(({ x, y }) => [left + x * this.unit, bottom + y * this.unit]));
  }
}

/** Returns the paths, with each of their shifts by whole periods that reaches the box. */
function wrapped(paths: Paths64, period: { x: number; y: number }): Paths64 {
  const bounds: Bounds = boundsOf(paths.flat().map(({ x, y }) => [x, y]));
  const shifts = (axis: number, size: number): number[] =>
    Array.from({ length: 2 * WRAPS + 1 }, (_, index) => (index - WRAPS) * size).filter(
      (shift) => bounds.min[axis] + shift < size && bounds.max[axis] + shift > 0,
    );
  return shifts(0, period.x).flatMap((right) =>
    shifts(1, period.y).flatMap((up) => paths.map((path) => path.map(({ x, y }) => ({ x: x + right, y: y + up })))),
  );
}
