import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Grid, inSpace, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { interpolantOf } from '../../../geometry/samples.ts';
import { between, cross, distance, dot, minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, evaluatorOf } from '../../../scene/coefficient.ts';
import { gridOf, type Shape } from '../../../scene/scene.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import { Saved } from '../../../scene/state.ts';
import type { BuildContext } from '../../core/run.ts';
import { cover } from '../../shared/paint.ts';
import { type Carrier, cellAt } from './carrier.ts';

export type MatrixParams = {
  dt: number;
  size: number;
  angle: Coefficient;
  outerAngle: Coefficient;
  tilt: Coefficient;
  noise: number;
  seed: number;
  preserveVolume: boolean;
  threshold: 'subcell' | 'binary';
};

/** By cell: the matrices, one entry after another, and the share of the rotation in each. */
export type Frames = { entries: Float32Array; fractions: Float32Array };

/** The field as it was saved or as the parameters lay it, with the new shapes painted and combed over it. */
export async function startOf(context: BuildContext<MatrixParams>, carrier: Carrier): Promise<Frames> {
  const { scope, domain, params, saved, drawing } = context;
  const { size } = params;
  const count = product(carrier.grid.cells);
  const { entries, fractions } = saved
    ? restored(saved, carrier, params)
    : { entries: undefined, fractions: new Float32Array(count) };
  const matrices = entries ?? new Float32Array(size * size * count);
  if (entries && drawing.shapes.length === 0) return { entries, fractions };

  const coverOf = async (figure: Figure): Promise<(node: number) => number> =>
    figure.length > 0 ? coverOnNodes(scope.gpu, gridOf(domain), carrier, figure) : () => 0;
  const ink = await drawing.ink('region');
  const erased = await coverOf(ink.erased);
  const added = await coverOf(ink.added);
  const combs: { shape: Shape; covers: (node: number) => number }[] = [];
  for (const shape of drawing.withRole('comb'))
    combs.push({ shape, covers: await coverOf(await drawing.only([shape]).figure('comb')) });
  const laid = layerOf(params);
  const columnAt = (cell: number, column: number): number[] =>
    [0, 1, 2].map((row) => (row < size && column < size ? matrices[(size * column + row) * count + cell] : 0));

  for (const [node, cell] of carrier.cells.entries()) {
    const painted = Math.max(added(node), Math.min(fractions[cell], 1 - erased(node)));
    const share = params.threshold === 'binary' ? Math.round(painted) : Math.fround(painted);
    const combing = combs.filter(({ covers }) => covers(node) > 0.5).at(-1);
    if (entries && share === fractions[cell] && !combing) continue;
    const point = carrier.pointOf(node);
    const [first, second] = entries ? [columnAt(cell, 0), columnAt(cell, 1)] : laid(point, share >= 0.5);
    fractions[cell] = share;
    for (const [column, values] of frameOf(combing ? headingOf(combing.shape, point) : first, second, size).entries()) {
      const sign = column === size - 1 ? 2 * share - 1 : 1;
      for (let row = 0; row < size; row++) matrices[(size * column + row) * count + cell] = sign * values[row];
    }
  }
  return { entries: matrices, fractions };
}

/** The columns of a rotation, from the first and a hint of the second. */
function frameOf(first: Vector, second: Vector, size: number): Vector[] {
  const unit = (vector: Vector): number[] | undefined =>
    Math.hypot(...vector) > 1e-6 ? scaled(vector, 1 / Math.hypot(...vector)) : undefined;
  if (size === 1) return [[1]];
  const heading = unit(first.slice(0, size)) ?? [1, 0, 0];
  if (size === 2) return [heading, [-heading[1], heading[0]]];
  const normal = unit(cross(heading, second)) ?? unit(cross(heading, [0, 1, 0])) ?? [0, 0, 1];
  return [heading, cross(normal, heading), normal];
}

/** Gives the first two columns of the frame that the parameters lay at a point. */
function layerOf(params: MatrixParams): (point: Vector, isInside: boolean) => Vector[] {
  const random = generator(params.seed);
  const [inner, outer, tilt] = (['angle', 'outerAngle', 'tilt'] as const).map((name) => {
    const degreesAt = evaluatorOf(params[name]);
    return (point: Vector): number => {
      const degrees = degreesAt(point) + params.noise * (2 * random() - 1);
      if (Number.isFinite(degrees)) return (degrees * Math.PI) / 180;
      throw new InputError(
        `params.${name}: the formula has no value at (${point.join(', ')}). Mend it there, as with max.`,
      );
    };
  });
  return (point, isInside) => {
    const angle = (isInside ? inner : outer)(point);
    const rise = params.size === 3 ? tilt(point) : 0;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    return [
      [cos * Math.cos(rise), sin * Math.cos(rise), Math.sin(rise)],
      [-sin, cos, 0],
    ];
  };
}

/** A stroke combs along itself, and any other shape towards its `angle`. */
function headingOf(shape: Shape, point: Vector): number[] {
  const angle = ((shape.angle ?? 0) * Math.PI) / 180;
  let heading = [Math.cos(angle), Math.sin(angle)];
  let least = Number.POSITIVE_INFINITY;
  const points = shape.type === 'stroke' ? shape.points : [];
  for (const [index, end] of points.slice(1).entries()) {
    const chord = minus(end, points[index]);
    const along = Math.min(1, Math.max(0, dot(minus(point, points[index]), chord) / dot(chord, chord)));
    const away = distance(point, between(points[index], end, along));
    if (away < least) {
      heading = scaled(chord, 1 / Math.hypot(...chord));
      least = away;
    }
  }
  return inSpace(heading, 0);
}

async function coverOnNodes(gpu: Gpu, grid: Grid, carrier: Carrier, figure: Figure): Promise<(node: number) => number> {
  const values = await withScope(gpu, (scope) => {
    const ink = createField(scope, 'ink', grid);
    return readField(scope, { ...ink, refresh: cover(scope, figure, ink) });
  });
  if (!carrier.surface) return (node) => values[node];
  const max = plus(
    grid.min,
    grid.cells.map((count, axis) => count * grid.spacing[axis]),
  );
  const valueAt = interpolantOf({ cells: [...grid.cells], values }, { min: [...grid.min], max });
  return (node) => valueAt(carrier.pointOf(node));
}

function hashOf(numbers: Iterable<number>): number {
  let hash = 0;
  for (const number of numbers) hash = (Math.imul(hash, 31) + number) | 0;
  return hash;
}

/** Tells whether the parameters that lay the field have changed. */
function layingOf({ size, angle, outerAngle, tilt, noise, seed }: MatrixParams): number {
  return hashOf(new TextEncoder().encode(JSON.stringify([size, angle, outerAngle, tilt, noise, seed])));
}

/** The band and its grid are saved too, since both change with the step. */
export function savedOf(
  { grid, cells }: Carrier,
  params: MatrixParams,
  frames: Frames,
  values: Saved['values'],
): Saved {
  const corner = Object.fromEntries(grid.min.map((low, axis) => [`corner${axis}`, low]));
  return new Saved(
    { ...values, ...corner, laying: layingOf(params), band: hashOf(cells) },
    { entries: frames.entries, shares: frames.fractions, cells: Uint32Array.from(grid.cells) },
  );
}

/** Without entries if they are to be laid afresh. */
function restored(saved: Saved, carrier: Carrier, params: MatrixParams): Partial<Frames> & Pick<Frames, 'fractions'> {
  const { grid } = carrier;
  const cells = [...saved.words('cells', ({ length }) => length === grid.cells.length)];
  const old = { ...grid, cells, min: grid.min.map((_, axis) => saved.value(`corner${axis}`)) };
  const isSame = saved.value('band') === hashOf(carrier.cells) && `${[cells, old.min]}` === `${[grid.cells, grid.min]}`;
  const carried = (name: string, fields: number): Float32Array => {
    const values = saved.floats(name, fields * product(cells), 1.001);
    if (isSame) return values.slice();
    const moved = new Float32Array(fields * product(grid.cells));
    for (const [node, cell] of carrier.cells.entries()) {
      const from = cellAt(old, carrier.pointOf(node));
      for (let field = 0; field < fields; field++)
        moved[field * product(grid.cells) + cell] = values[field * product(cells) + from];
    }
    return moved;
  };
  const isLaid = saved.value('laying') === layingOf(params);
  return { fractions: carried('shares', 1), entries: isLaid ? carried('entries', params.size ** 2) : undefined };
}
