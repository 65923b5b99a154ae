import type { List, Pass, Snippet } from './pass.ts';
import { type Shader, withIncludes } from './shader.ts';

const FUNCTION = /^(?:@\w+ )?fn (\w+)\(([\s\S]*?)^\}/gm;
const NAME = /(?<![.\w])[a-zA-Z]\w*/g;

const mentions = new WeakMap<Shader, Map<string, string[]>>();

/**
 * A snippet with only the variables that one of its functions can reach. A model may so bind all its arrays once, for
 * kernels that each use a few.
 */
export function reached(snippet: Snippet, entry: string): Snippet {
  const functions = new Map(withIncludes(snippet.shaders).flatMap((shader) => [...mentionsIn(shader)]));
  const names = new Set([entry]);
  for (const name of names) for (const other of functions.get(name) ?? []) names.add(other);
  const isUsed = (name: string): boolean =>
    names.has(name) && withIncludes(snippet.shaders).some(({ code }) => code.includes(`> ${name}:`));
  return { ...snippet, bind: Object.fromEntries(Object.entries(snippet.bind).filter(([name]) => isUsed(name))) };
}

/** Makes passes of the kernels of a snippet, each of which binds only what it reaches. */
export function passesOf(
  snippet: Snippet,
  label: string,
): (kernel: string, over: number | List, heavy?: boolean) => Pass {
  return (kernel, over, heavy = over === 1) => ({ ...reached(snippet, kernel), label, kernel, over, heavy });
}

/** The names in each function of a file. */
function mentionsIn(shader: Shader): Map<string, string[]> {
  const found =
    mentions.get(shader) ??
    new Map([...shader.code.matchAll(FUNCTION)].map(([, name, body]) => [name, body.match(NAME) ?? []]));
  mentions.set(shader, found);
  return found;
}
