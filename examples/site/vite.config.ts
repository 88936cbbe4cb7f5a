import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import ad from 'vite-plugin-ad';
import { compilerInBrowser } from './shims/plugin.ts';

const PAGES = { '': 'autodiff-kit', 'playground/': 'Playground', 'fit/': 'Curve fitting', 'arm/': 'Inverse kinematics', 'walker/': 'Learning to walk' };

/** Fills each page's `<nav>`. Links are relative, so that the built site works from any folder. */
const navigation: Plugin = {
  name: 'navigation',
  transformIndexHtml(html, { path }) {
    const here = path.slice(1, -'index.html'.length);
    const links = Object.entries(PAGES).map(([page, title]) => `<a href="${here ? '..' : '.'}/${page}"${here && page === here ? ' aria-current="page"' : ''}>${title}</a>`);
    return html.replace('<nav>', `<nav>${links.join('')}`);
  },
};

export default defineConfig({
  base: './',
  // Only the playground needs more than `ad()`: it runs the compiler itself, in a worker.
  plugins: [ad(), compilerInBrowser(), navigation],
  worker: { format: 'es', plugins: () => [compilerInBrowser()] },
  build: {
    chunkSizeWarningLimit: 600,
    rollupOptions: { input: Object.keys(PAGES).map((page) => fileURLToPath(new URL(`${page}index.html`, import.meta.url))) },
  },
});
