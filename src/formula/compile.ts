import { type GeneratedShader, generatedShader } from '../../gpu/core/shader.ts';
import formulaShader from '../../shaders/lib/formula.wgsl';
import { OPERATORS } from './functions.ts';
import type { Expression } from './parse.ts';

/** A place holds the values of x, y, z and t. */
export type Place = readonly number[];

/** Whole powers up to this are multiplied out, which is exact and quick. */
const SMALL_POWER = 16;

export function closureOf(expression: Expression): (place: Place) => number {
  if (typeof expression === 'number') return () => expression;
  if (typeof expression === 'string') {
    const index = 'xyzt'.indexOf(expression);
    return (place) => place[index] ?? 0;
  }
  const { evaluate } = expression.operation;
  const operands = expression.operands.map(closureOf);
  return (place) => evaluate(...operands.map((operand) => operand(place)));
}

/** Generates `fn name(point: vec3f, t: f32) -> f32`. Nothing that the user typed reaches the code as text. */
export function shaderOf(name: string, expression: Expression): GeneratedShader {
  const lines: string[] = [];
  // Each value gets a `let`, so that no depth of formula passes the limits of a WGSL compiler.
  const define = (code: string): string => {
    const variable = `v${lines.length}`;
    lines.push(`let ${variable} = ${code};`);
    return variable;
  };
  const multiplyOut = (base: string, exponent: number): string => {
    if (exponent === 1) return base;
    const half = multiplyOut(base, exponent >> 1);
    return define(`${half} * ${half}${exponent % 2 ? ` * ${base}` : ''}`);
  };
  const emit = (part: Expression): string => {
    if (typeof part === 'number') return define(`f32(${part.toExponential()})`);
    if (typeof part === 'string') return part === 't' ? 't' : `point.${part}`;
    const [base, exponent] = part.operands;
    const isSmallPower =
      part.operation === OPERATORS['^'] &&
      Number.isInteger(exponent) &&
      Number(exponent) > 0 &&
      Number(exponent) <= SMALL_POWER;
    return isSmallPower
      ? multiplyOut(emit(base), Number(exponent))
      : define(part.operation.wgsl(...part.operands.map(emit)));
  };
  const result = emit(expression);
  const code = `fn ${name}(point: vec3f, t: f32) -> f32 {\n${lines.join('\n')}\nreturn ${result};\n}`;
  return generatedShader({ name, code, references: [], includes: [formulaShader] });
}
