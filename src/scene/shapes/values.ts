import { closureOf } from '../../formula/compile.ts';
import { parseFormula } from '../../formula/parse.ts';
import { interpolantOf } from '../../geometry/samples.ts';
import { minus, type Vector } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';
import type { Shape } from '../scene.ts';

/**
 * Returns the function that a formula, a picture or an array is cut from, which is negative inside. Beyond its box
 * there is none. Other shapes have no such function.
 */
export async function valuesOfShape(shape: Shape): Promise<((point: Vector) => number | undefined) | undefined> {
  if (shape.type === 'formula') {
    const formula = closureOf(parseFormula(shape.inside));
    return (point) => {
      const value = formula(shape.offset ? minus(point, shape.offset) : point);
      if (Math.abs(value) < 1e15) return value;
      throw new InputError(
        `shapes: the formula has no usable value at (${point.join(', ')}). Mend it there, as with max.`,
      );
    };
  }
  if (shape.type !== 'image' && shape.type !== 'array') return undefined;
  const depthAt = interpolantOf(await (await import('./embedded.ts')).depthsOf(shape), shape);
  return (point) =>
    point.every((at, axis) => at >= shape.min[axis] && at <= shape.max[axis]) ? -depthAt(point) : undefined;
}
