import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { wgsl } from './scripts/wgsl-plugin.ts';

/** `vite build` makes the app; `vite build --ssr` makes the library and the command line. */
export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        plugins: [wgsl()],
        publicDir: false,
        build: {
          outDir: 'dist/lib',
          rolldownOptions: {
            input: {
              index: 'src/index.ts',
              node: 'src/node/index.ts',
              cli: 'src/cli/main.ts',
              embed: 'app/embed/index.ts',
            },
            output: { chunkFileNames: '[name]-[hash].js' },
          },
        },
      }
    : {
        base: './',
        plugins: [wgsl(), react()],
        build: {
          outDir: 'dist/app',
          chunkSizeWarningLimit: 1000,
          rolldownOptions: { input: ['index.html', 'embed.html'] },
        },
      },
);
