import { InputError } from '../messages/errors.ts';
import { suggest } from '../messages/wording.ts';
import { CONSTANTS, FUNCTIONS, NEGATE, OPERATORS, type Operation } from './functions.ts';

/** The variables are x, y, z and t, unless a formula has its own. */
export type Variable = string;

/** Parts that do not vary are already numbers, computed in f64. */
export type Expression =
  number | Variable | { readonly operation: Operation; readonly operands: readonly Expression[] };

interface Token {
  readonly text: string;
  readonly start: number;
}

export class FormulaError extends InputError {
  /** The text at fault runs from `start` up to `end`, counted from 0. */
  readonly start: number;
  readonly end: number;

  constructor({ text, start }: Token, problem: string) {
    super(`at position ${start + 1} of the formula, ${problem}`);
    this.start = start;
    this.end = start + Math.max(1, text.length);
  }
}

const MAX_LENGTH = 4000;
const MAX_DEPTH = 100;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|[<>]=|\S/giu;
/** An operator of higher precedence binds more tightly. A sign binds less than a power, so -x^2 is -(x^2). */
const PRECEDENCE: Readonly<Record<string, number>> = {
  '<': 1,
  '<=': 1,
  '>': 1,
  '>=': 1,
  '+': 2,
  '-': 2,
  '*': 3,
  '/': 3,
  '^': 5,
  '**': 5,
};
const SIGN_PRECEDENCE = 4;

/** Lists the variables of a formula that depends on the place alone. */
export function spaceVariables(dimensions: number): Variable[] {
  return ['x', 'y', 'z'].slice(0, dimensions);
}

/** Lists the variables of a formula that may depend on time too. */
export function spaceTimeVariables(dimensions: number): Variable[] {
  return [...spaceVariables(dimensions), 't'];
}

export function parseFormula(
  formula: string | number,
  variables: readonly Variable[] = ['x', 'y', 'z', 't'],
): Expression {
  if (typeof formula === 'number') return formula;
  if (formula.length > MAX_LENGTH)
    throw new FormulaError({ text: '', start: MAX_LENGTH }, `it passes ${MAX_LENGTH} characters. Shorten it.`);
  return new Parser(formula, variables).whole();
}

/** This parser works by precedence climbing. */
class Parser {
  private readonly tokens: Token[];
  private index = 0;

  constructor(
    formula: string,
    private readonly variables: readonly Variable[],
  ) {
    const matches = [...formula.replaceAll('−', '-').matchAll(TOKEN)];
    this.tokens = [
      ...matches.map((match) => ({ text: match[0], start: match.index })),
      { text: '', start: formula.trimEnd().length },
    ];
  }

  whole(): Expression {
    const expression = this.expression(0, 0);
    this.expect('', 'an operator such as *');
    return expression;
  }

  private expression(precedence: number, depth: number): Expression {
    if (depth > MAX_DEPTH)
      throw new FormulaError(this.peek(), `it is nested more than ${MAX_DEPTH} deep. Simplify it.`);
    let left = this.operand(depth + 1);
    for (
      let token = this.peek();
      Object.hasOwn(PRECEDENCE, token.text) && PRECEDENCE[token.text] > precedence;
      token = this.peek()
    ) {
      this.index++;
      const isPower = PRECEDENCE[token.text] > SIGN_PRECEDENCE;
      const right = this.expression(isPower ? SIGN_PRECEDENCE : PRECEDENCE[token.text], depth + 1);
      if (token.text === '/' && right === 0) throw new FormulaError(token, 'this divides by zero.');
      left = apply(token, OPERATORS[isPower ? '^' : token.text], [left, right]);
    }
    return left;
  }

  private operand(depth: number): Expression {
    const token = this.peek();
    const { text } = token;
    if (!/^([-+(\w]|\.\d)/.test(text)) throw this.unexpected('a number, a name or "("');
    this.index++;
    if (text === '+') return this.expression(SIGN_PRECEDENCE, depth);
    if (text === '-') return apply(token, NEGATE, [this.expression(SIGN_PRECEDENCE, depth)]);
    if (text === '(') {
      const inner = this.expression(0, depth);
      this.expect(')', '")" or an operator');
      return inner;
    }
    if (/^[\d.]/.test(text)) return finite(token, Number(text));
    if (Object.hasOwn(CONSTANTS, text)) return CONSTANTS[text];
    if (Object.hasOwn(FUNCTIONS, text)) return this.call(token, depth);
    const variable = this.variables.find((name) => name === text);
    if (variable) return variable;
    const known = this.peek().text === '(' ? Object.keys(FUNCTIONS) : [...this.variables, ...Object.keys(CONSTANTS)];
    throw new FormulaError(token, `"${text.slice(0, 40)}" is unknown. ${suggest(text, known)}`);
  }

  private call(name: Token, depth: number): Expression {
    const operation = FUNCTIONS[name.text];
    const [minCount, maxCount] = operation.arity;
    this.expect('(', `"(" after ${name.text}`);
    const operands = [this.expression(0, depth)];
    while (this.peek().text === ',') {
      this.index++;
      operands.push(this.expression(0, depth));
    }
    this.expect(')', '")", "," or an operator');
    if (operands.length < minCount || operands.length > (maxCount ?? operands.length)) {
      const wanted = `${maxCount ? '' : 'at least '}${minCount} argument${minCount > 1 ? 's' : ''}`;
      throw new FormulaError(name, `${name.text} takes ${wanted}, and has ${operands.length}.`);
    }
    return maxCount
      ? apply(name, operation, operands)
      : operands.reduce((left, right) => apply(name, operation, [left, right]));
  }

  private peek(): Token {
    return this.tokens[this.index];
  }

  private expect(text: string, wanted: string): void {
    if (this.peek().text !== text) throw this.unexpected(wanted);
    this.index++;
  }

  private unexpected(wanted: string): FormulaError {
    const { text } = this.peek();
    return new FormulaError(
      this.peek(),
      `expected ${wanted}, but ${text ? `found "${text.slice(0, 40)}"` : 'it ends'}.`,
    );
  }
}

function apply(token: Token, operation: Operation, operands: Expression[]): Expression {
  const isConstant = operands.every((operand) => typeof operand === 'number');
  return isConstant ? finite(token, operation.evaluate(...operands)) : { operation, operands };
}

function finite(token: Token, value: number): number {
  if (Number.isFinite(Math.fround(value))) return value;
  throw new FormulaError(token, `"${token.text.slice(0, 40)}" gives no finite number within the range of f32.`);
}
