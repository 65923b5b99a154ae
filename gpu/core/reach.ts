import type { List, Pass, Snippet } from './pass.ts';
import { reachedBindings } from './shader.ts';

/** @deprecated Every pass binds only what its kernel reaches. Use `snippetOf` of gpu/core/bind.ts. */
export function reached(snippet: Snippet, entry: string): Snippet {
  const bindings = reachedBindings(snippet.shaders, [entry]);
  return { ...snippet, bind: Object.fromEntries(Object.entries(snippet.bind).filter(([name]) => bindings.has(name))) };
}

/** @deprecated Use `kernelsOf` of gpu/core/bind.ts, which is checked. */
export function passesOf(
  snippet: Snippet,
  label: string,
): (kernel: string, over: number | List, heavy?: boolean) => Pass {
  return (kernel, over, heavy = over === 1) => ({ ...snippet, label, kernel, over, heavy });
}
