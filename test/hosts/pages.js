// What a user sees in a browser. These run in the workspace, and again in fresh apps under each version of Vite.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/project.js';
import { buildSite, eventually, shows, withSite } from './browser.js';
import { app, edit, EDITED_SLOPE, SLOPE } from './support.js';

export const html = (entry) => `<!doctype html><link rel="icon" href="data:,"><p id="page"></p><p id="worker"></p><script type="module" src="/${entry}"></script>`;

const files = {
  ...app,
  'vite.config.js': `
    import ad from 'vite-plugin-ad';
    export default { cacheDir: '.vite', plugins: [ad()], preview: { headers: { 'Content-Security-Policy': "script-src 'self'" } } };`,
  'index.html': html('page.js'),
  'worker.js': `import { slope } from './main.js'; postMessage(slope);`,
  'page.js': `
    import { slope } from './main.js';
    document.querySelector('#page').textContent = slope;
    new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => {
      document.querySelector('#worker').textContent = data;
    };
    try { new Function(''); } catch (error) { document.title = error.name; }`,
};

export function replaceIn(root, name, before, after) {
  writeFiles(root, { [name]: readFileSync(join(root, name), 'utf8').replace(before, after) });
}

async function bothShow(page, slope) {
  await shows(page, '#page', slope);
  await shows(page, '#worker', slope);
}

export function testPages(withProject) {
  test('a built page and its worker run where eval is forbidden', () => withProject(files, async (root) => {
    await buildSite(root);
    await withSite(root, 'preview', async (page) => {
      await bothShow(page, SLOPE);
      expect(await page.title()).toBe('EvalError');
    });
  }));

  test('in dev, a page and its worker follow edits, and errors show in the overlay', () => withProject(files, (root) =>
    withSite(root, 'dev', async (page, errors, site) => {
      await bothShow(page, SLOPE);
      expect(errors).toEqual([]);
      expect(site.log()).not.toContain('reload');

      writeFiles(root, edit);
      await bothShow(page, EDITED_SLOPE);
      replaceIn(root, 'main.js', '+ x', '- x');
      await bothShow(page, EDITED_SLOPE - 2);

      writeFiles(root, { 'power.js': '\nexport const power = (x) => parseFloat(x.toFixed(3));' });
      await eventually(async () => expect(await page.textContent('vite-error-overlay .file')).toContain('power.js:2'));
      expect(await page.textContent('vite-error-overlay .frame')).toContain('parseFloat(x.toFixed(3))');
      writeFiles(root, { 'power.js': app['power.js'] });
      await bothShow(page, SLOPE - 2);
    })), 180_000);
}
