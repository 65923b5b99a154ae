import { defineConfig } from 'vitest/config';
import { wgsl } from './scripts/wgsl-plugin.ts';

export default defineConfig({
  plugins: [wgsl()],
  test: {
    include: ['test/**/*.test.ts'],
    // A software adapter already uses every core.
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 60_000,
  },
});
