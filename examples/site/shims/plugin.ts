// Lets Babel and the compiler, which are written for Node, run in a browser.
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const NODE = fileURLToPath(new URL('node.ts', import.meta.url));
const EMPTY = fileURLToPath(new URL('empty.ts', import.meta.url));
const USED_BY_PLAYGROUND = ['@babel/core', '@babel/plugin-transform-typescript', 'pathe'];
const USED_BY_COMPILER = ['@babel/code-frame', '@babel/parser', '@babel/types', 'picomatch'];

export const compilerInBrowser = (): Plugin => ({
  name: 'compiler-in-browser',
  enforce: 'pre',
  config: () => ({
    resolve: {
      dedupe: ['pathe'],
      alias: [
        { find: /^(node:)?path$/, replacement: 'pathe' },
        { find: /^node:(crypto|fs|url)$/, replacement: NODE },
        { find: /^(assert|enhanced-resolve|fs|module|url|util)$/, replacement: EMPTY },
      ],
    },
    // The dependency scan does not enter workers, and finding these late would reload the page.
    optimizeDeps: { include: [...USED_BY_PLAYGROUND, ...USED_BY_COMPILER.map((name) => `babel-plugin-ad > ${name}`)] },
  }),
  // Vite would turn the prelude's addresses into those of assets.
  transform: (code, id) => (id.includes('/babel-plugin-ad/dist/') ? { code: code.replaceAll('import.meta.url', '"file:///"'), map: null } : undefined),
});
