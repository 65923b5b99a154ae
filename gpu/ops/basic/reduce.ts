import namedShader from '../../../shaders/ops/basic/named-terms.wgsl';
import reduceShader from '../../../shaders/ops/basic/reduce.wgsl';
import partialsShader from '../../../shaders/ops/basic/reduce-partials.wgsl';
import valuesShader from '../../../shaders/ops/basic/reduce-values.wgsl';
import { kernelsOf, named, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Gpu } from '../../core/device.ts';
import { type Field, product } from '../../core/grid.ts';
import { capacityOf, combine, type List, type Pass, type Snippet } from '../../core/pass.ts';
import { type Scope, withScope } from '../../core/scope.ts';

export interface Reduction {
  readonly label: string;
  /** This defines `fn term(item: u32) -> vec4f`: four quantities are reduced at once. */
  readonly terms: Snippet;
  readonly over: number | List;
  /** This receives one vec4f. */
  readonly result: DeviceBuffer;
  readonly operation?: 'sum' | 'max';
  /** This says whether the last stage uses workgroup memory. By default it does, except on a software adapter. */
  readonly workgroup?: boolean;
}

/** One thread folds this many terms in sequence. Rounding grows with this, and with the logarithm of the count. */
const RUN = 64;
const LAST_STAGE_LANES = 256;

/** Folds terms in a tree of fixed shape, so the result repeats exactly. */
export function reduce(scope: Scope, reduction: Reduction): Pass[] {
  const { label, terms, over, result, operation = 'sum', workgroup = !scope.gpu.software } = reduction;
  const count = capacityOf(over);
  const inOneWorkgroup = workgroup && count > RUN && count <= RUN * LAST_STAGE_LANES;
  const runs = inOneWorkgroup ? 1 : Math.max(1, Math.ceil(count / RUN));
  const folded = runs === 1 ? result : scope.buffer('partial sums', 16 * runs);
  const kernels = kernelsOf(reduceShader, {
    label,
    uses: [terms],
    bind: { folded, termList: scope.headerOf(over) },
    constants: { RUN, MAXIMUM: operation === 'max' },
  });
  if (inOneWorkgroup) return [kernels.foldInWorkgroup(1, { lanes: LAST_STAGE_LANES })];
  const foldRuns = kernels.foldRun(runs, { heavy: true });
  if (runs === 1) return [foldRuns];
  const partials = snippetOf(partialsShader, { bind: { partials: folded } });
  return [foldRuns, ...reduce(scope, { ...reduction, terms: partials, over: runs })];
}

/** Takes the terms from the snippet's function `name`, so that one shader can serve several reductions. */
export function termsBy(snippet: Snippet, name: string): Snippet {
  return combine(snippet, named(name, snippetOf(namedShader)));
}

/** Makes the terms (x, |x|, x^2, -x) for each value x in an array of f32. */
export function valuesOf(values: DeviceBuffer): Snippet {
  return snippetOf(valuesShader, { bind: { values } });
}

/** Sums a field, and reads the sum back. */
export function sumOf(gpu: Gpu, { grid, buffer }: Field): Promise<number> {
  return withScope(gpu, async (scope) => {
    const result = scope.buffer('total', 16);
    await scope.run(reduce(scope, { label: 'sum', terms: valuesOf(buffer), over: product(grid.cells), result }));
    return (await result.readFloats(1))[0];
  });
}
