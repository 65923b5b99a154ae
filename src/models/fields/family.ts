import type { Gpu } from '../../../gpu/core/device.ts';
import { type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { type Colour, type Layer, roundInterval } from '../../../gpu/ops/picture/picture.ts';
import isolinesShader from '../../../shaders/models/fields/isolines.wgsl';
import { InputError } from '../../messages/errors.ts';
import { rounded } from '../../messages/wording.ts';
import { Saved } from '../../scene/state.ts';
import { checkNumbers, checkShape } from '../../transforms/plan.ts';
import type { FlatRun } from '../core/flat-run.ts';
import { hostStep } from '../core/host-step.ts';
import type { BuildContext } from '../core/run.ts';

/** Values at the centres of the cells of a box, with x varying fastest. */
export interface Box {
  min: readonly number[];
  max: readonly number[];
  cells: readonly number[];
}

/** Checks a box that a program has given. */
export function gridOfBox({ min, max, cells }: Box, name = 'box'): Grid {
  checkShape(`${name}.cells`, cells);
  checkNumbers(`${name}.min`, min, cells.length);
  checkNumbers(`${name}.max`, max, cells.length);
  if (!max.every((end, axis) => end > min[axis]))
    throw new InputError(`${name}.max: must be greater than min on every axis.`);
  return { cells, min, spacing: cells.map((count, axis) => (max[axis] - min[axis]) / count), periodic: false };
}

/** What a model has that is solved as it is built, and so has no state. Its one step only ends the run. */
export function solvedAtOnce(context: BuildContext<unknown>): Pick<FlatRun, 'step' | 'empty' | 'save'> {
  return { step: hostStep(context, false, async () => true).step, empty: false, save: async () => new Saved({}, {}) };
}

/** The least and the greatest value of a field. */
export function extremesOf(gpu: Gpu, { grid, buffer, refresh = [] }: Field): Promise<[number, number]> {
  return withScope(gpu, async (scope) => {
    const result = scope.buffer('extremes', 16);
    await scope.run([
      ...refresh,
      ...reduce(scope, {
        label: 'range',
        terms: valuesOf(buffer),
        over: product(grid.cells),
        result,
        operation: 'max',
      }),
    ]);
    const [greatest, , , negated] = await result.readFloats(4);
    return [-negated, greatest];
  });
}

/** A range for the colours, out to round numbers. */
export function roundRange([low, high]: readonly number[]): [number, number] {
  const step = roundInterval((high - low || Math.abs(high) || 1) / 20);
  return [
    rounded(step * Math.floor(low / step + 1e-4), 12),
    rounded(step * Math.max(Math.ceil(high / step - 1e-4), Math.floor(low / step + 1e-4) + 1), 12),
  ];
}

export interface Isolines {
  readonly field: Field;
  readonly interval: number;
  /** Where this is below 1 there is no value, and the picture is veiled. */
  readonly coverage?: Field;
}

/** Lines at the multiples of an interval, over a 2D picture. */
export function isolinesOf({ field, interval, coverage }: Isolines, colour: Colour, lineWidth: number): Layer {
  const bind = {
    values: field.buffer,
    coverage: (coverage ?? field).buffer,
    isolines: {
      colour: [...colour.slice(0, 3), 0.55],
      interval,
      lineWidth: 0.55 * lineWidth,
      isMasked: coverage !== undefined,
    },
  };
  return { kind: 'custom', grid: field.grid, snippet: { shaders: [isolinesShader], bind } };
}
