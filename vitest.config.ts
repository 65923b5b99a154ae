import { defineConfig } from 'vitest/config';
import { wgsl } from './scripts/wgsl-plugin.ts';

export default defineConfig({
  plugins: [wgsl()],
  test: {
    include: ['test/**/*.test.ts'],
    // A software adapter uses every core for its kernels, but only one to compile them.
    maxWorkers: 2,
    // Compiling is most of the time, so the files of a worker share its pipelines.
    isolate: false,
    setupFiles: ['test/setup.ts'],
    testTimeout: 180_000,
    hookTimeout: 60_000,
  },
});
