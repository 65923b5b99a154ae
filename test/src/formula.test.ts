import { expect, test } from 'vitest';
import { closureOf, shaderOf } from '../../src/formula/compile.ts';
import { FUNCTIONS } from '../../src/formula/functions.ts';
import { FormulaError, parseFormula } from '../../src/formula/parse.ts';
import { noise } from '../../src/validation/support/noise.ts';
import { scope, shader } from '../gpu.ts';

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['-x^2', -4],
  ['2^-x', 0.25],
  ['2^3^x', 512],
  ['x**3*y', 24],
  ['y - x - 1', 0],
  ['t/y/x', 1],
  ['1.5e1 + .5 + 2.', 17.5],
  ['x < y', 1],
  ['if(x + 1 >= y, 10, 20) + max(1, z, y) + mod(-1, y)', 17],
  ['−cos(pi) * log(e)', 1],
])('%s is %f at x, y, z, t = 2, 3, 5, 6', (formula, value) => {
  expect(closureOf(parseFormula(formula))([2, 3, 5, 6])).toBeCloseTo(value, 12);
});

test.each([
  ['', 1, /expected a number, a name or "\(", but it ends/],
  ['1 + ', 4, /but it ends/],
  ['2x', 2, /expected an operator such as \*, but found "x"/],
  ['sin(x', 6, /expected "\)"/],
  ['x + sine(y)', 5, /"sine" is unknown. Did you mean "sin"/],
  ['x * z', 5, /"z" is unknown/],
  ['atan2(x)', 1, /atan2 takes 2 arguments, and has 1/],
  ['x + 1/(2 - 2)', 6, /divides by zero/],
  ['x*sqrt(-1)', 3, /no finite number/],
  ['x; }', 2, /found ";"/],
  ['constructor(x)', 1, /is unknown/],
  [`${'('.repeat(200)}x`, 102, /nested more than 100 deep/],
  [`x${'+x'.repeat(3000)}`, 4001, /passes 4000 characters/],
])('mistake %# is reported with its position', (formula, position, message) => {
  const parse = () => parseFormula(formula, ['x', 'y']);
  expect(parse).toThrow(FormulaError);
  expect(parse).toThrow(`at position ${position} of`);
  expect(parse).toThrow(message);
});

const evaluation = shader(`
var<storage, read> places: array<vec4f>;
var<storage, read_write> results: array<f32>;
fn evaluate(item: u32) { results[item] = formula(places[item].xyz, places[item].w); }`);

const FORMULAS = [
  'sin(20*x) + cos(20*y) + tan(z)',
  'asin(x) + acos(y) + atan(30*z) + atan2(t, x)',
  'sinh(x) + cosh(y) + tanh(200*z) + exp(t)',
  'log(2 + x) + sqrt(abs(y)) + sign(z) + floor(3*t) + ceil(3*x)',
  'x^2 - y^7 + (z - 2)^-3 + pow(1.5 + t, x) + (x - 2)^floor(3*y)',
  'mod(5*x, 2) + min(x, y, z) + max(t, 0) + hypot(x, y, z) + clamp(y, -0.3, 0.2)',
  'if(x < y, z, -t) + (x >= 0) - (y > z)*(t <= 0)',
  `x${'+y'.repeat(300)}-300*y`.replace(/y/g, 'floor(y)'),
];

test('the formulas below use every function', () => {
  expect(Object.keys(FUNCTIONS).filter((name) => !FORMULAS.some((formula) => formula.includes(`${name}(`)))).toEqual(
    [],
  );
});

test.each(FORMULAS.map((formula, index) => [index, formula]))(
  'formula %i agrees between WGSL and the CPU',
  async (_, formula) => {
    const expression = parseFormula(formula);
    const places = noise(4000);
    const bind = { places: scope.buffer('places', places), results: scope.buffer('results', 4000) };
    await scope.run([
      { label: 'test', kernel: 'evaluate', shaders: [evaluation, shaderOf('formula', expression)], bind, over: 1000 },
    ]);
    const errors = (await bind.results.readFloats(1000)).map((result, item) => {
      const exact = closureOf(expression)([...places.subarray(4 * item, 4 * item + 4)]);
      return Math.abs(result - exact) / Math.max(1, Math.abs(exact));
    });
    expect(Math.max(...errors)).toBeLessThan(formula.length > 1000 ? 5e-5 : 5e-6);
  },
);
