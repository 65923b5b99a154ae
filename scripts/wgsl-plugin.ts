import { relative, resolve } from 'node:path';
import type { Plugin } from 'vite';

const SHADERS = resolve(import.meta.dirname, '../shaders');
const INCLUDE = /^#include "(.+)"\r?$/gm;

/** Makes a `.wgsl` file importable as a `Shader`. Each `#include "path"` becomes an import from shaders/. */
export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    transform(text, id) {
      if (!id.endsWith('.wgsl')) return null;
      const paths = [...text.matchAll(INCLUDE)].map((match) => resolve(SHADERS, match[1]));
      const imports = paths.map((path, index) => `import include${index} from ${JSON.stringify(path)};`);
      const name = JSON.stringify(relative(SHADERS, id).replaceAll('\\', '/'));
      const code = JSON.stringify(text.replace(INCLUDE, '').replace(/ *\/\/.*/g, ''));
      const includes = paths.map((_, index) => `include${index}`);
      return {
        code: `${imports.join('\n')}\nexport default { name: ${name}, code: ${code}, includes: [${includes}] };`,
        map: null,
      };
    },
  };
}
