import { type Grid, inSpace } from '../../gpu/core/grid.ts';
import type { Snippet } from '../../gpu/core/pass.ts';
import placeShader from '../../shaders/lib/place.wgsl';
import uniformShader from '../../shaders/lib/uniform-coefficient.wgsl';
import { shaderOf } from './compile.ts';
import { type Expression, parseFormula } from './parse.ts';

/** A parameter that may vary: a number, or a formula in x, y, z and t. */
export type Varying = number | string;

/** Defines `fn name(point: vec3f, t: f32) -> f32`. A number goes in a uniform, so that a slider compiles nothing. */
export function coefficient(name: string, value: Varying): Snippet {
  const expression = parseFormula(value);
  if (typeof expression !== 'number') return { shaders: [shaderOf(name, expression)], bind: {} };
  const shader = { ...uniformShader, name: `uniform ${name}`, code: uniformShader.code.replaceAll('NAME', name) };
  return { shaders: [shader], bind: { [`${name}Number`]: { value: expression } } };
}

export function isZero(value: Varying): boolean {
  return parseFormula(value) === 0;
}

/** Defines `fn pointOf(cell: vec3i) -> vec3f`, in the domain's units. */
export function placesOn({ min, spacing }: Grid): Snippet {
  const first = min.map((low, axis) => low + spacing[axis] / 2);
  return { shaders: [placeShader], bind: { places: { first: inSpace(first, 0), spacing: inSpace(spacing, 0) } } };
}

export function dependsOnTime(value: Varying): boolean {
  const hasTime = (part: Expression): boolean =>
    typeof part === 'object' ? part.operands.some(hasTime) : part === 't';
  return hasTime(parseFormula(value));
}
