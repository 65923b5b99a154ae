import { named, type SnippetOf, snippetOf } from '../../gpu/core/bind.ts';
import { type Grid, inSpace } from '../../gpu/core/grid.ts';
import type { Snippet } from '../../gpu/core/pass.ts';
import type { Scope } from '../../gpu/core/scope.ts';
import { sampled } from '../../gpu/ops/basic/sampled.ts';
import placeShader from '../../shaders/lib/place.wgsl';
import uniformShader from '../../shaders/lib/uniform-coefficient.wgsl';
import { closureOf, shaderOf } from '../formula/compile.ts';
import { type Expression, parseFormula } from '../formula/parse.ts';
import { extentOf, interpolantOf, type Samples, withAxes } from '../geometry/samples.ts';
import { readNpy } from '../io/array/npy.ts';
import { fromDataUrl } from '../io/bytes/base64.ts';
import type { SampledField } from './scene.ts';

/** A parameter that may vary is a number, or a formula in x, y, z and t. */
export type Varying = number | string;

/** A coefficient is a number, a formula, or an array of samples. */
export type Coefficient = Varying | SampledField;

export function isSampled(value: unknown): value is SampledField {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function samplesOf({ data, min, range }: SampledField): Samples {
  const { cells, values } = withAxes(min.length, readNpy(fromDataUrl(data)));
  if (!range) return { cells, values };
  const [low, high] = extentOf(values);
  return {
    cells,
    values: values.map((value) => range[0] + ((value - low) / (high - low || 1)) * (range[1] - range[0])),
  };
}

/** Returns the value of a coefficient that is the same everywhere and always. */
export function constantOf(value: Coefficient): number | undefined {
  const expression = isSampled(value) ? undefined : parseFormula(value);
  return typeof expression === 'number' ? expression : undefined;
}

/** Defines `fn name(point: vec3f, t: f32) -> f32`. A number goes in a uniform, so that a slider compiles nothing. */
export function coefficient(scope: Scope, name: string, value: Coefficient): Snippet {
  if (isSampled(value)) return sampled(scope, name, samplesOf(value), value);
  const expression = parseFormula(value);
  if (typeof expression !== 'number') return snippetOf(shaderOf(name, expression));
  return named(name, snippetOf(uniformShader, { bind: { NAMENumber: { value: expression } } }));
}

export function isZero(value: Coefficient): boolean {
  return constantOf(value) === 0;
}

/** Defines `fn pointOf(cell: vec3i) -> vec3f`, in the domain's units. */
export function placesOn({ min, spacing }: Grid): SnippetOf<typeof placeShader> {
  const first = min.map((low, axis) => low + spacing[axis] / 2);
  return snippetOf(placeShader, { bind: { places: { first: inSpace(first, 0), spacing: inSpace(spacing, 0) } } });
}

export function dependsOnTime(value: Coefficient): boolean {
  const hasTime = (part: Expression): boolean =>
    typeof part === 'object' ? part.operands.some(hasTime) : part === 't';
  return !isSampled(value) && hasTime(parseFormula(value));
}

/** Returns a function that evaluates a coefficient on the CPU, at time 0. */
export function evaluatorOf(value: Coefficient): (point: readonly number[]) => number {
  return isSampled(value) ? interpolantOf(samplesOf(value), value) : closureOf(parseFormula(value));
}
