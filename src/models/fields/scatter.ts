import { AXES, type Column, type Shape } from '../../scene/scene.ts';
import type { Drawing } from '../../scene/shapes/drawing.ts';
import { columnsOf } from '../../scene/shapes/scattered.ts';
import type { Warning } from '../core/measuring.ts';

/** Samples: their coordinates one after another, and a list for each other column. */
export type Scatter<Name extends Column> = { readonly points: Float64Array } & Readonly<Record<Name, Float64Array>>;

/** The samples of a table, or the one of a point. A column that a shape lacks has its attribute, or else the usual number. */
export function scatterOf<Name extends Exclude<Column, 'x' | 'y' | 'z'>>(
  shape: Shape,
  dimensions: number,
  usual: Record<Name, number>,
  places?: readonly number[][],
): Scatter<Name> {
  const columns = shape.type === 'samples' ? columnsOf(shape) : {};
  const own = places ?? (shape.type === 'point' ? [shape.at] : []);
  const count = columns.x?.length ?? own.length;
  const points = new Float64Array(count * dimensions);
  for (let axis = 0; axis < dimensions; axis++) {
    const column = columns[AXES[axis]];
    const offset = (shape.type === 'samples' && shape.offset?.[axis]) || 0;
    for (let row = 0; row < count; row++)
      points[row * dimensions + axis] = (column ? column[row] : own[row][axis]) + offset;
  }
  const others = (Object.keys(usual) as Name[]).map((name) => [
    name,
    columns[name] ?? new Float64Array(count).fill(shape[name] ?? usual[name]),
  ]);
  return { points, ...Object.fromEntries(others) };
}

export function joined<Name extends Column>(parts: readonly Scatter<Name>[], names: readonly Name[]): Scatter<Name> {
  if (parts.length === 1) return parts[0];
  const lists = ['points' as const, ...names].map((name) => {
    const all = new Float64Array(parts.reduce((length, part) => length + part[name].length, 0));
    parts.reduce((start, part) => {
      all.set(part[name], start);
      return start + part[name].length;
    }, 0);
    return [name, all];
  });
  return Object.fromEntries(lists);
}

/** Counts the rows that were left out of tables, and the shapes that are of none of the `types`. */
export function warningsOf(drawn: Drawing, types: readonly Shape['type'][], remedy: string): Warning[] {
  const shapes = drawn.withRole('region');
  const skipped = shapes.reduce((sum, shape) => sum + (shape.type === 'samples' ? (shape.skipped ?? 0) : 0), 0);
  const idle = shapes.filter(({ type, op }) => !types.includes(type) || op === 'subtract').length;
  return [
    ...(skipped > 0
      ? [
          {
            message: `${skipped} ${skipped === 1 ? 'row of the table lacks a value, and is' : 'rows of the table lack a value, and are'} left out.`,
          },
        ]
      : []),
    ...(idle > 0
      ? [{ message: `${idle} of the shapes ${idle === 1 ? 'means' : 'mean'} nothing to this model. ${remedy}` }]
      : []),
  ];
}

/** At most so many of the points, evenly through the list, for a picture. */
export function dotsOf(points: Float64Array, dimensions: number, most = 20_000): number[][] {
  const count = points.length / dimensions;
  const stride = Math.ceil(count / most) || 1;
  return Array.from({ length: Math.floor(count / stride) }, (_, index) => [
    ...points.subarray(index * stride * dimensions, (index * stride + 1) * dimensions),
  ]);
}
