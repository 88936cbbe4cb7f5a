import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import ad from 'vite-plugin-ad';
import { compilerInBrowser } from './shims/plugin.ts';

const PAGES = ['index', 'playground/index', 'fit/index', 'arm/index', 'walker/index'];

export default defineConfig({
  base: './',
  // Only the playground needs more than `ad()`: it runs the compiler itself, in a worker.
  plugins: [ad(), compilerInBrowser()],
  worker: { format: 'es', plugins: () => [compilerInBrowser()] },
  build: {
    chunkSizeWarningLimit: 600,
    rollupOptions: { input: PAGES.map((page) => fileURLToPath(new URL(`${page}.html`, import.meta.url))) },
  },
});
