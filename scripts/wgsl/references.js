/** Finds the names that a declaration takes from the module. wgsl_reflect's own search needs a whole module, and our files are fragments. */
import { isName } from './tokens.js';

/** @typedef {import('wgsl_reflect').Token} Token */

const PREDECLARED_TYPE = /^(vec[234]|mat[234]x[234])[fiuh]$/;
/** A name that follows one of these is a member, an attribute or the declaration's own. */
const NOT_A_REFERENCE_AFTER = ['.', '@', 'fn', 'struct', 'alias'];

/**
 * Lists the names in a module-scope declaration that are not its parameters, members or local variables. It follows
 * WGSL's scopes, so a local variable hides a binding of the same name exactly where it does for the compiler.
 * @param {Token[]} tokens @returns {string[]}
 */
export function referencesIn(tokens) {
  /** @type {Set<string>} */
  const references = new Set();
  const scopes = [{ names: new Set(), isLoopHeader: false }];
  const isStruct = tokens[0].lexeme === 'struct';
  let expectsLocal = false;
  /** A local variable comes into scope only after its own initialiser. */
  let pendingLocal = '';

  for (const [index, token] of tokens.entries()) {
    const { lexeme } = token;
    const scope = scopes[scopes.length - 1];
    if (lexeme === '{' || lexeme === 'for') {
      scopes.push({ names: new Set(), isLoopHeader: lexeme === 'for' });
    } else if (lexeme === '}') {
      scopes.pop();
      if (scopes[scopes.length - 1].isLoopHeader) scopes.pop();
    } else if (lexeme === 'let' || lexeme === 'var' || lexeme === 'const') {
      expectsLocal = true;
    } else if (lexeme === ';') {
      scope.names.add(pendingLocal);
      pendingLocal = '';
    } else if (!isName(token) || cannotRefer(tokens, index)) {
      // Punctuation, numbers, keywords and members refer to nothing.
    } else if (expectsLocal) {
      pendingLocal = lexeme;
      expectsLocal = false;
    } else if (tokens[index + 1]?.lexeme === ':' && (scopes.length === 1 || isStruct)) {
      scope.names.add(lexeme);
    } else if (!scopes.some(({ names }) => names.has(lexeme))) {
      references.add(lexeme);
    }
  }
  return [...references];
}

/** Lists the arrays whose length is asked for, as in `arrayLength(&name)`. @param {Token[]} tokens @returns {string[]} */
export function measuredArraysIn(tokens) {
  const names = tokens.flatMap(({ lexeme }, index) => {
    if (lexeme !== 'arrayLength') return [];
    return tokens.slice(index + 1).find(isName)?.lexeme ?? [];
  });
  return [...new Set(names)];
}

/** @param {Token[]} tokens @param {number} index @returns {boolean} */
function cannotRefer(tokens, index) {
  const isBuiltinValue = tokens[index - 3]?.lexeme === '@' && tokens[index - 2].lexeme === 'builtin';
  return (
    isBuiltinValue ||
    NOT_A_REFERENCE_AFTER.includes(tokens[index - 1]?.lexeme) ||
    PREDECLARED_TYPE.test(tokens[index].lexeme)
  );
}
