import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../../hosts/browser.js';
import { testComponents, testPages } from '../../hosts/pages.js';
import { app, SLOPE, STATEFUL_SLOPE, statefulApp } from '../../hosts/support.js';
import { testReact } from './react.js';
import { freshApp, npx, slopeIn } from './support.js';

const TOOLS = ['rollup@4', '@rollup/plugin-node-resolve@16', '@babel/core@7', '@babel/cli@7', 'react@19', 'react-dom@19', 'vue@3', '@vitejs/plugin-vue@6', 'svelte@5'];

/** `reduce` makes the compiler read its prelude, which must have been shipped. */
const sources = { ...app, 'power.js': 'export const power = (x) => [x, x, x].reduce((a, b) => a * b);' };

/** A followed class with private fields, for which the plugin adds an import of the runtime to the package. */
const followed = {
  ...statefulApp,
  'node_modules/springs/energy.js': `
    let stiffness = 1;
    export function setStiffness(k) { stiffness = k; }
    class Spring { #x; constructor(x) { this.#x = x; } energy() { return stiffness * this.#x * this.#x; } }
    export function energy(x) { return new Spring(x).energy(); }`,
};

describe.each([
  { from: 'tarballs', manager: 'pnpm', vite: 6, react: 4, svelte: 5 },
  { from: 'git', manager: 'npm', vite: 7, react: 5, svelte: 6 },
  { from: 'tarballs', manager: 'npm', vite: 8, react: 6, svelte: 7 },
])('from $from, by $manager, with Vite $vite', ({ from, manager, vite, react, svelte }) => {
  const tools = [...TOOLS, `vite@${vite}`, `@vitejs/plugin-react@${react}`, `@sveltejs/vite-plugin-svelte@${svelte}`];
  const withProject = freshApp({ from, manager, tools });

  test.each([['an app', sources, SLOPE], ['a followed package', followed, STATEFUL_SLOPE]])('Vite builds %s', (_, files, slope) => {
    const config = `
      import ad from 'vite-plugin-ad';
      export default { plugins: [ad({ follow: ['springs'] })], build: { ssr: 'main.js' } };`;
    return withProject({ ...files, 'vite.config.js': config }, (root) => {
      npx(root, 'vite', 'build');
      expect(slopeIn(root, 'dist/main.js')).toBe(slope);
    });
  });

  test('Rollup', () => {
    const config = `
      import { nodeResolve } from '@rollup/plugin-node-resolve';
      import ad from 'vite-plugin-ad';
      export default { input: 'main.js', output: { dir: 'dist' }, plugins: [ad(), nodeResolve()] };`;
    return withProject({ ...sources, 'rollup.config.js': config }, (root) => {
      npx(root, 'rollup', '-c');
      expect(slopeIn(root, 'dist/main.js')).toBe(SLOPE);
    });
  });

  test('the Babel CLI', () => withProject({ ...sources, 'babel.config.json': '{ "plugins": ["babel-plugin-ad"] }' }, (root) => {
    npx(root, 'babel', 'main.js', 'power.js', '--out-dir', 'dist');
    expect(slopeIn(root, 'dist/main.js')).toBe(SLOPE);
  }));

  test('the advice for a build without the plugin names a package that is installed', () => withProject({
    ...app,
    'advice.js': `export const slope = await import('./main.js').catch(({ message }) => +message.includes("import ad from 'vite-plugin-ad'"));`,
  }, (root) => expect(slopeIn(root, 'advice.js')).toBe(1)));

  describeInBrowser('pages in a fresh app', () => {
    testPages(withProject);
    testReact(withProject);
    testComponents(withProject);
  });
});
