import { snippetOf } from '../../../gpu/core/bind.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { type Field, product } from '../../../gpu/core/grid.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { type Layer, roundInterval } from '../../../gpu/ops/picture/picture.ts';
import isolinesShader from '../../../shaders/models/fields/isolines.wgsl';
import viewShader from '../../../shaders/ops/picture/view.wgsl';
import { rounded } from '../../messages/wording.ts';
import type { Style } from '../core/viewing.ts';

/** The smallest and the largest of some values. */
export type Range = [low: number, high: number];

const ISOLINE_OPACITY = 0.55;
/** An isoline is this many times as wide as an outline. */
const ISOLINE_WIDTH = 0.55;

export function extremesOf(gpu: Gpu, { grid, buffer, refresh = [] }: Field): Promise<Range> {
  return withScope(gpu, async (scope) => {
    const result = scope.buffer('extremes', 16);
    const terms = valuesOf(buffer);
    const findMaxima = reduce(scope, { label: 'range', terms, over: product(grid.cells), result, operation: 'max' });
    await scope.run([...refresh, ...findMaxima]);
    const [maxValue, , , maxNegated] = await result.readFloats(4);
    return [-maxNegated, maxValue];
  });
}

/** Widens a range to round numbers, for the ends of a colour map. */
export function roundRange([low, high]: readonly number[]): Range {
  const step = roundInterval((high - low || Math.abs(high) || 1) / 20);
  // The slack keeps an end that is round but for its last bits from going out by a whole step.
  const slack = 1e-4;
  const firstStep = Math.floor(low / step + slack);
  const lastStep = Math.max(Math.ceil(high / step - slack), firstStep + 1);
  return [rounded(step * firstStep, 12), rounded(step * lastStep, 12)];
}

/** Gives a round interval that puts about a dozen isolines in a range. */
export function isolineIntervalFor([low, high]: Range): number {
  return roundInterval((high - low || 1) / 16);
}

export interface Isolines {
  readonly field: Field;
  readonly interval: number;
  /** Where this is below 1 the field has no value, and the picture is hatched. */
  readonly coverage?: Field;
}

/** Draws lines at the multiples of an interval, over a 2D picture. */
export function isolinesOf({ field, interval, coverage }: Isolines, { line, lineWidth }: Style): Layer {
  const snippet = snippetOf(isolinesShader, {
    deferred: [viewShader],
    bind: {
      values: field.buffer,
      coverage: (coverage ?? field).buffer,
      isolines: {
        colour: [...line.slice(0, 3), ISOLINE_OPACITY],
        interval,
        lineWidth: ISOLINE_WIDTH * lineWidth,
        isMasked: coverage !== undefined,
      },
    },
  });
  return { kind: 'custom', grid: field.grid, snippet };
}
