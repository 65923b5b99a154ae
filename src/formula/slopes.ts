import { FUNCTIONS, NEGATE, OPERATORS, type Operation } from './functions.ts';
import type { Expression } from './parse.ts';

type Partials = (value: number, ...operands: number[]) => number[];

const ofPower: Partials = (value, base, exponent) => [
  exponent * base ** (exponent - 1),
  value && value * Math.log(base),
];

const ofClamp: Partials = (value, operand, low) => {
  if (value === operand) return [1, 0, 0];
  return value === low ? [0, 1, 0] : [0, 0, 1];
};

/**
 * These give the partial derivatives of each operation, from its value and its operands. An operation that is missing
 * is piecewise constant.
 */
const PARTIALS = new Map<Operation, Partials>([
  [OPERATORS['+'], () => [1, 1]],
  [OPERATORS['-'], () => [1, -1]],
  [OPERATORS['*'], (_, a, b) => [b, a]],
  [OPERATORS['/'], (value, _, b) => [1 / b, -value / b]],
  [OPERATORS['^'], ofPower],
  [NEGATE, () => [-1]],
  [FUNCTIONS.sin, (_, a) => [Math.cos(a)]],
  [FUNCTIONS.cos, (_, a) => [-Math.sin(a)]],
  [FUNCTIONS.tan, (value) => [1 + value ** 2]],
  [FUNCTIONS.asin, (_, a) => [1 / Math.sqrt(1 - a * a)]],
  [FUNCTIONS.acos, (_, a) => [-1 / Math.sqrt(1 - a * a)]],
  [FUNCTIONS.atan, (_, a) => [1 / (1 + a * a)]],
  [FUNCTIONS.atan2, (_, y, x) => [x / (x * x + y * y), -y / (x * x + y * y)]],
  [FUNCTIONS.sinh, (_, a) => [Math.cosh(a)]],
  [FUNCTIONS.cosh, (_, a) => [Math.sinh(a)]],
  [FUNCTIONS.tanh, (value) => [1 - value ** 2]],
  [FUNCTIONS.exp, (value) => [value]],
  [FUNCTIONS.log, (_, a) => [1 / a]],
  [FUNCTIONS.sqrt, (value) => [0.5 / value]],
  [FUNCTIONS.abs, (_, a) => [Math.sign(a)]],
  [FUNCTIONS.mod, (_, a, b) => [1, -Math.floor(a / b)]],
  [FUNCTIONS.min, (value, a) => (value === a ? [1, 0] : [0, 1])],
  [FUNCTIONS.max, (value, a) => (value === a ? [1, 0] : [0, 1])],
  [FUNCTIONS.hypot, (value, a, b) => [a / value, b / value]],
  [FUNCTIONS.clamp, ofClamp],
  [FUNCTIONS.if, (_, condition) => (condition === 0 ? [0, 0, 1] : [0, 1, 0])],
]);

/**
 * Compiles a formula with forward-mode automatic differentiation. The function gives the value, and then the derivative
 * by each variable that is `wanted`.
 */
export function withSlopes(
  expression: Expression,
  wanted: readonly string[],
): (variables: Readonly<Record<string, number>>) => number[] {
  if (typeof expression === 'number') return () => [expression, ...wanted.map(() => 0)];
  if (typeof expression === 'string') {
    const derivatives = wanted.map((name) => Number(name === expression));
    return (variables) => [variables[expression], ...derivatives];
  }
  const { evaluate } = expression.operation;
  const partialsOf = PARTIALS.get(expression.operation);
  const operands = expression.operands.map((each) => withSlopes(each, wanted));
  return (variables) => {
    const duals = operands.map((operand) => operand(variables));
    const values = duals.map((dual) => dual[0]);
    const result = [evaluate(...values)];
    const partials = wanted.length > 0 ? (partialsOf?.(result[0], ...values) ?? []) : [];
    // A partial may be infinite where nothing depends on it.
    for (let index = 1; index <= wanted.length; index++)
      result.push(partials.reduce((sum, partial, k) => sum + (duals[k][index] && partial * duals[k][index]), 0));
    return result;
  };
}

export function variablesIn(expression: Expression): string[] {
  if (typeof expression === 'object') return [...new Set(expression.operands.flatMap(variablesIn))];
  return typeof expression === 'string' ? [expression] : [];
}
