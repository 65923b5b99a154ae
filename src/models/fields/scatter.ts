import { AXES, type Column, type Shape } from '../../scene/scene.ts';
import type { Drawing } from '../../scene/shapes/drawing.ts';
import { columnsOf } from '../../scene/shapes/scattered.ts';
import type { Warning } from '../core/measuring.ts';

/** Scattered samples. `points` holds their coordinates as x0, y0, x1, y1, ..., and each other column has its own list. */
export type Scatter<Name extends Column> = { readonly points: Float64Array } & Readonly<Record<Name, Float64Array>>;

/** A picture shows at most this many of the points. */
const MAX_DOTS = 20_000;

/**
 * Gives the samples of a table, or the single sample of a point. Any other shape has a sample at each of `places`. A
 * column that the shape lacks is filled with its attribute of that name, or else from `defaults`.
 */
export function scatterOf<Name extends Exclude<Column, 'x' | 'y' | 'z'>>(
  shape: Shape,
  dimensions: number,
  defaults: Record<Name, number>,
  places?: readonly number[][],
): Scatter<Name> {
  const columns = shape.type === 'samples' ? columnsOf(shape) : {};
  const drawnPoints = places ?? (shape.type === 'point' ? [shape.at] : []);
  const count = columns.x?.length ?? drawnPoints.length;
  const points = new Float64Array(count * dimensions);
  for (let axis = 0; axis < dimensions; axis++) {
    const column = columns[AXES[axis]];
    const offset = (shape.type === 'samples' && shape.offset?.[axis]) || 0;
    for (let row = 0; row < count; row++) {
      points[row * dimensions + axis] = (column ? column[row] : drawnPoints[row][axis]) + offset;
    }
  }
  const otherColumns = (Object.keys(defaults) as Name[]).map((name) => [
    name,
    columns[name] ?? new Float64Array(count).fill(shape[name] ?? defaults[name]),
  ]);
  return { points, ...Object.fromEntries(otherColumns) };
}

/** Joins the points and the named columns of several sets of samples, in order. */
export function joinScatters<Name extends Column>(
  parts: readonly Scatter<Name>[],
  names: readonly Name[],
): Scatter<Name> {
  if (parts.length === 1) return parts[0];
  const columns = names.map((name) => [name, concatenate(parts.map((part) => part[name]))]);
  return { points: concatenate(parts.map((part) => part.points)), ...Object.fromEntries(columns) };
}

function concatenate(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(arrays.reduce((length, array) => length + array.length, 0));
  let start = 0;
  for (const array of arrays) {
    all.set(array, start);
    start += array.length;
  }
  return all;
}

/** Gives the coordinates of one point, without copying them. */
export function pointAt(points: Float64Array, dimensions: number, index: number): Float64Array {
  return points.subarray(index * dimensions, (index + 1) * dimensions);
}

/** Warns of the rows that were left out of tables, and of the shapes that are of none of the `usedTypes`. */
export function ignoredInputWarnings(drawn: Drawing, usedTypes: readonly Shape['type'][], remedy: string): Warning[] {
  const shapes = drawn.withRole('region');
  const skippedRows = shapes.reduce((sum, shape) => sum + (shape.type === 'samples' ? (shape.skipped ?? 0) : 0), 0);
  const ignoredShapes = shapes.filter(({ type, op }) => !usedTypes.includes(type) || op === 'subtract').length;
  const warnings: Warning[] = [];
  if (skippedRows > 0) {
    const lack =
      skippedRows === 1 ? 'row of the table lacks a value, and is' : 'rows of the table lack a value, and are';
    warnings.push({ message: `${skippedRows} ${lack} left out.` });
  }
  if (ignoredShapes > 0) {
    const mean = ignoredShapes === 1 ? 'means' : 'mean';
    warnings.push({ message: `${ignoredShapes} of the shapes ${mean} nothing to this model. ${remedy}` });
  }
  return warnings;
}

/** Picks the points that a picture shows, evenly through the list. */
export function dotsOf(points: Float64Array, dimensions: number): number[][] {
  const count = points.length / dimensions;
  const stride = Math.ceil(count / MAX_DOTS) || 1;
  return Array.from({ length: Math.floor(count / stride) }, (_, dot) => [...pointAt(points, dimensions, dot * stride)]);
}
