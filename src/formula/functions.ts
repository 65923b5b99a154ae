/** An operation is a function or an operator of the formula language, on the CPU and in WGSL. */
export interface Operation {
  /** These are the minimum and maximum numbers of arguments. With no maximum, any number are folded from the left. */
  readonly arity: readonly [number, number?];
  evaluate(...values: number[]): number;
  wgsl(...values: string[]): string;
}

/** `name` is a WGSL built-in, or a function of shaders/lib/formula.wgsl where the built-in is too rough. */
function named(name: string, evaluate: Operation['evaluate'], arity: Operation['arity'] = [1, 1]): Operation {
  return { arity, evaluate, wgsl: (...values) => `${name}(${values.join(', ')})` };
}

function infix(symbol: string, evaluate: (a: number, b: number) => number): Operation {
  return { arity: [2, 2], evaluate, wgsl: (a, b) => `(${a} ${symbol} ${b})` };
}

function comparison(symbol: string, holds: (a: number, b: number) => boolean): Operation {
  return { arity: [2, 2], evaluate: (a, b) => Number(holds(a, b)), wgsl: (a, b) => `f32(${a} ${symbol} ${b})` };
}

const power = named('power', (base, exponent) => base ** exponent, [2, 2]);

export const OPERATORS: Readonly<Record<string, Operation>> = {
  '+': infix('+', (a, b) => a + b),
  '-': infix('-', (a, b) => a - b),
  '*': infix('*', (a, b) => a * b),
  '/': infix('/', (a, b) => a / b),
  '^': power,
  '<': comparison('<', (a, b) => a < b),
  '<=': comparison('<=', (a, b) => a <= b),
  '>': comparison('>', (a, b) => a > b),
  '>=': comparison('>=', (a, b) => a >= b),
};

export const NEGATE: Operation = { arity: [1, 1], evaluate: (a) => -a, wgsl: (a) => `(-${a})` };

export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  sin: named('sine', Math.sin),
  cos: named('cosine', Math.cos),
  tan: named('tangent', Math.tan),
  asin: named('arcSine', Math.asin),
  acos: named('arcCosine', Math.acos),
  atan: { arity: [1, 1], evaluate: Math.atan, wgsl: (a) => `angleOf(${a}, 1)` },
  atan2: named('angleOf', Math.atan2, [2, 2]),
  sinh: named('sinh', Math.sinh),
  cosh: named('cosh', Math.cosh),
  tanh: { arity: [1, 1], evaluate: Math.tanh, wgsl: (a) => `tanh(clamp(${a}, -10, 10))` },
  exp: named('exp', Math.exp),
  log: named('log', Math.log),
  sqrt: named('sqrt', Math.sqrt),
  abs: named('abs', Math.abs),
  sign: named('sign', Math.sign),
  floor: named('floor', Math.floor),
  ceil: named('ceil', Math.ceil),
  pow: power,
  mod: named('modulo', (a, b) => a - b * Math.floor(a / b), [2, 2]),
  min: named('min', Math.min, [2]),
  max: named('max', Math.max, [2]),
  hypot: { arity: [2], evaluate: Math.hypot, wgsl: (a, b) => `length(vec2f(${a}, ${b}))` },
  clamp: {
    arity: [3, 3],
    evaluate: (value, low, high) => Math.min(Math.max(value, low), high),
    wgsl: (value, low, high) => `min(max(${value}, ${low}), ${high})`,
  },
  if: {
    arity: [3, 3],
    evaluate: (condition, yes, no) => (condition !== 0 ? yes : no),
    wgsl: (condition, yes, no) => `select(${no}, ${yes}, ${condition} != 0)`,
  },
};

export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };
