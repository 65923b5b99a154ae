/** Cuts a file's text into the `Code` of gpu/core/shader.ts, so that nothing has to be searched for at run time. */
import { closingBrace, WgslError } from './tokens.js';

/** @typedef {import('wgsl_reflect').Token} Token */
/** @typedef {import('../../gpu/core/shader.ts').Code} Code */

/**
 * Returns the text that the tokens span, with each `@unroll` loop as a part of its own.
 * @param {string} text @param {Token[]} tokens @returns {Code}
 */
export function codeOf(text, tokens) {
  if (tokens.length === 0) return [];
  const lineStart = text.lastIndexOf('\n', tokens[0].start) + 1;
  const indentation = text.slice(lineStart, tokens[0].start);
  const start = indentation.trim() === '' ? lineStart : tokens[0].start;
  const loop = tokens.findIndex(({ lexeme }, index) => lexeme === '@' && tokens[index + 1].lexeme === 'unroll');
  if (loop < 0) return [text.slice(start, tokens[tokens.length - 1].end)];

  const open = tokens.findIndex(({ lexeme }, index) => index > loop && lexeme === '{');
  const close = closingBrace(tokens, open);
  return [
    ...codeOf(text, tokens.slice(0, loop)),
    { ...rangeOf(tokens.slice(loop, open)), body: codeOf(text, tokens.slice(open + 1, close)) },
    ...codeOf(text, tokens.slice(close + 1)),
  ];
}

/** @param {Token[]} header @returns {{ counter: string, first: number, bound: string }} */
function rangeOf(header) {
  const words = header.map(({ lexeme }) => lexeme);
  const counter = words[words.indexOf('var') + 1];
  const first = Number(words[words.indexOf('=') + 1]);
  const bound = words[words.indexOf('<') + 1];
  const expected = `@ unroll for ( var ${counter} = ${first} ; ${counter} < ${bound} ; ${counter} ++ )`;
  if (words.join(' ') !== expected) {
    throw new WgslError(header[0].line, 'An unrolled loop must have the form `@unroll for (var k = 0; k < N; k++)`.');
  }
  return { counter, first, bound };
}
