import { expect, test } from 'vitest';
import { buildSite, shows, withSite } from '../../hosts/browser.js';
import { html, replaceIn } from '../../hosts/pages.js';
import { app, edit } from '../../hosts/support.js';
import { writeFiles } from '../../support/project.js';

const files = {
  ...app,
  'vite.config.js': `
    import react from '@vitejs/plugin-react';
    import ad from 'vite-plugin-ad';
    export default { cacheDir: '.vite', plugins: [react(), ad()] };`,
  'index.html': html('main.jsx'),
  'main.jsx': `
    import { createRoot } from 'react-dom/client';
    import App from './App.tsx';
    createRoot(document.querySelector('#page')).render(<App />);`,
  'App.tsx': `
    import { grad } from 'autodiff-runtime';
    import { useState } from 'react';
    import { power } from './power.js';
    const weights = [1];
    /* @differentiable */
    function f(x: number): number { return power(x) + weights[0] * x; }
    export default function App() {
      const [x, setX] = useState(2);
      const local = grad((y: number) => x * y * y)(1);
      return <button onClick={() => setX(x + 1)}>{x} {grad(f)(x)} {local}</button>;
    }`,
};

export function testReact(withProject) {
  test('React, built', () => withProject(files, async (root) => {
    await buildSite(root);
    await withSite(root, 'preview', (page) => shows(page, 'button', '2 13 4'));
  }));

  test('React keeps its state through edits to a function and to its helper', () => withProject(files, (root) =>
    withSite(root, 'dev', async (page, errors, site) => {
      await page.click('button');
      await shows(page, 'button', '3 28 6');
      replaceIn(root, 'App.tsx', '+ weights', '- weights');
      await shows(page, 'button', '3 26 6');
      writeFiles(root, edit);
      await shows(page, 'button', '3 5 6');
      expect(errors).toEqual([]);
      expect(site.log()).not.toMatch(/reload|invalidate/);
    })));
}
