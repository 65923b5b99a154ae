/** Turns the text of a `.wgsl` file into tokens and a syntax tree, with wgsl_reflect. */
// The package's main file is CommonJS under "type": "module", so Node finds no exports in it.
import { Token, TokenTypes, WgslParser, WgslScanner } from 'wgsl_reflect/wgsl_reflect.module.js';

/** The three tokens of an include. WGSL has neither `#` nor strings, so they are taken out before it is scanned. */
const INCLUDE = /#\s*include\s*"([^"\n]*)"/g;

/** WGSL allows these words as names, but wgsl_reflect takes them for keywords wherever they stand. */
const CONTEXTUAL_WORDS = new Set([
  'block',
  'function',
  'immediate',
  'pointer',
  'private',
  'read',
  'read_write',
  'storage',
  'uniform',
  'workgroup',
  'write',
]);

/** A fault in a shader. The caller adds the name of the file. */
export class WgslError extends Error {
  /** @param {number} line @param {string} message */
  constructor(line, message) {
    super(message);
    this.line = line;
  }
}

/**
 * @typedef {object} Parsed
 * @property {string} text The source without its comments and includes. The tokens' offsets refer to it.
 * @property {string[]} includes
 * @property {Token[]} tokens
 * @property {import('wgsl_reflect').Statement[]} statements
 */

/** @param {string} source @returns {Parsed} */
export function parse(source) {
  const uncommented = withoutComments(source.replaceAll('\r\n', '\n'));
  const includes = [...uncommented.matchAll(INCLUDE)].map(([, path]) => path);
  const text = uncommented.replace(INCLUDE, lineEndsOf).replace(/[ \t]+$/gm, '');
  const tokens = scan(text);
  return { text, includes, tokens, statements: statementsOf(tokens) };
}

/** @param {Token} token @returns {boolean} */
export function isName(token) {
  return token.type === TokenTypes.tokens.ident;
}

/** Returns the index of the brace that closes the one at `open`. @param {Token[]} tokens @param {number} open @returns {number} */
export function closingBrace(tokens, open) {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index].lexeme === '{') depth++;
    if (tokens[index].lexeme === '}') depth--;
    if (depth === 0) return index;
  }
  throw new WgslError(tokens[open].line, 'This brace is never closed.');
}

/** Removes the comments, and keeps every line at its number. Block comments nest. @param {string} source @returns {string} */
function withoutComments(source) {
  let text = '';
  let depth = 0;
  let inLineComment = false;
  for (const piece of source.split(/(\/\/|\/\*|\*\/|\n)/)) {
    if (piece === '\n') {
      inLineComment = false;
      text += piece;
    } else if (inLineComment) {
      // Nothing counts until the end of the line.
    } else if (piece === '/*') {
      depth++;
      text += ' ';
    } else if (depth > 0) {
      if (piece === '*/') depth--;
    } else if (piece === '//') {
      inLineComment = true;
    } else {
      text += piece;
    }
  }
  if (depth > 0) throw new WgslError(text.split('\n').length, 'A block comment is never closed.');
  return text;
}

/** @param {string} text @returns {string} */
function lineEndsOf(text) {
  return text.replace(/[^\n]/g, '');
}

/** @param {string} text @returns {Token[]} */
function scan(text) {
  try {
    return new WgslScanner(`${text}\n`).scanTokens().flatMap(corrected);
  } catch (error) {
    // The scanner throws a sentence that ends in the number of the line.
    throw new WgslError(Number(String(error).split(' ').at(-1)), 'This line has a character that WGSL does not allow.');
  }
}

/**
 * Corrects the tokens with which wgsl_reflect would refuse valid WGSL.
 * @param {Token} token @param {number} index @param {Token[]} tokens @returns {Token[]}
 */
function corrected(token, index, tokens) {
  const { lexeme, type, line, start, end } = token;
  // It reads `a[i]-1` as `a[i]` followed by the number -1.
  if (/^-[\d.]/.test(lexeme)) {
    const minus = new Token(TokenTypes.tokens.minus, '-', line, start, start + 1);
    return [minus, new Token(type, lexeme.slice(1), line, start + 1, end)];
  }
  const isAddressSpace = tokens[index - 1]?.lexeme === '<' && ['var', 'ptr'].includes(tokens[index - 2]?.lexeme);
  const isAccessMode = tokens[index - 1]?.lexeme === ',' && tokens[index + 1]?.lexeme === '>';
  const isContextualName = CONTEXTUAL_WORDS.has(lexeme) && !isAddressSpace && !isAccessMode;
  // It looks keywords up in a plain object, where it also finds `valueOf`.
  if (isContextualName || lexeme in Object.prototype) {
    return [new Token(TokenTypes.tokens.ident, lexeme, line, start, end)];
  }
  return [token];
}

/** @param {Token[]} tokens @returns {import('wgsl_reflect').Statement[]} */
function statementsOf(tokens) {
  for (const [index, { lexeme }] of tokens.entries()) {
    if (lexeme === '{') closingBrace(tokens, index);
  }
  const parser = new WgslParser();
  let statements;
  try {
    statements = parser.parse(tokens);
  } catch (error) {
    const [reason] = String(error instanceof Error ? error.message : error).split(/\.+ Line: /);
    throw new WgslError(parser._peek().line, `${reason}.`);
  }
  // The parser stops without a word at anything that does not begin a declaration.
  const next = parser._peek();
  if (next.type !== TokenTypes.eof) throw new WgslError(next.line, `Expected a declaration, not '${next.lexeme}'.`);
  return statements;
}
