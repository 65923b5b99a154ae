import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { AXES } from '../../../scene/scene.ts';
import type { ShownField, Viewing } from '../../core/viewing.ts';
import { extremesOf, isolineIntervalFor, isolinesOf, type Range, roundRange } from '../view.ts';

/** The derivatives of the potential along the axes, and the length of that vector. */
export interface Gradient {
  readonly components: readonly Field[];
  readonly magnitude: Field;
}

interface Shown {
  readonly density: Field;
  readonly potential: Field;
  /** The extremes of the potential. */
  readonly extremes: Range;
  readonly bodies: Field;
  readonly gradient?: Gradient;
}

/** Shows each field over its own range, and in 2D the equipotential lines. */
export async function viewing(scope: Scope, shown: Shown): Promise<Viewing> {
  const { density, potential, extremes, bodies, gradient } = shown;
  const withRange = async (field: Field): Promise<ShownField> => ({
    ...field,
    range: roundRange(await extremesOf(scope.gpu, field)),
  });
  const fields: Record<string, ShownField> = {
    potential: { ...potential, range: roundRange(extremes) },
    density: await withRange(density),
  };
  if (gradient) {
    fields.strength = await withRange(gradient.magnitude);
    for (const [axis, component] of gradient.components.entries()) {
      fields[`slope${AXES[axis].toUpperCase()}`] = await withRange(component);
    }
  }
  if (potential.grid.cells.length === 3) return { region: bodies, fields };
  const equipotentials = { field: potential, interval: isolineIntervalFor(extremes) };
  return { region: bodies, fields, layers: (style) => [isolinesOf(equipotentials, style)] };
}
