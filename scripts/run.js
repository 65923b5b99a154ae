/** Runs a TypeScript script that may import WGSL: `node scripts/run.js scripts/name.ts [arguments]`. */
import { resolve } from 'node:path';
import { createServer, createServerModuleRunner } from 'vite';

const server = await createServer({
  server: { middlewareMode: true, watch: null, ws: false },
  optimizeDeps: { noDiscovery: true },
  logLevel: 'warn',
});
try {
  await createServerModuleRunner(server.environments.ssr, { hmr: false }).import(resolve(process.argv[2]));
} finally {
  await server.close();
}
