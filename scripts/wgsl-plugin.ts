import { relative, resolve } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import { SHADERS, writeDeclarations } from './wgsl/declarations.js';
import { reflect } from './wgsl/reflect.js';

/** Makes a `.wgsl` file importable as a `Shader`, with its reflection. Each `#include` becomes an import from shaders/. */
export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    configureServer: keepDeclarationsFresh,
    transform(source, id) {
      if (!id.endsWith('.wgsl')) return null;
      const { shader, includes } = reflect(relative(SHADERS, id).replaceAll('\\', '/'), source);
      const imports = includes.map(
        (path, index) => `import include${index} from ${JSON.stringify(resolve(SHADERS, path))};`,
      );
      const properties = Object.entries(shader).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
      properties.push(`includes: [${includes.map((_, index) => `include${index}`)}]`);
      return { code: `${imports.join('\n')}\nexport default { ${properties.join(', ')} };`, map: null };
    },
  };
}

function keepDeclarationsFresh({ watcher, config }: ViteDevServer): void {
  watcher.on('all', (_event, path) => {
    if (!path.endsWith('.wgsl')) return;
    try {
      writeDeclarations();
    } catch (error) {
      config.logger.error(String(error));
    }
  });
}
