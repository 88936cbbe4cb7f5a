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
      expect(site.log()).not.toContain('dependencies changed');

      writeFiles(root, edit);
      await bothShow(page, EDITED_SLOPE);
      replaceIn(root, 'main.js', '+ x', '- x');
      await bothShow(page, EDITED_SLOPE - 2);

      writeFiles(root, { 'power.js': '\nexport const power = (x) => parseFloat(x.toFixed(3));' });
      await eventually(async () => expect(await page.textContent('vite-error-overlay .message')).toContain('power.js:2'));
      expect(await page.textContent('vite-error-overlay .file')).toContain('main.js:5');
      writeFiles(root, { 'power.js': app['power.js'] });
      await bothShow(page, SLOPE - 2);
    })), 180_000);
}

const script = app['main.js'].replace('export ', '').replace('f(x)', 'f(x: number): number');

const COMPONENTS = [
  {
    name: 'App.vue',
    plugin: `import framework from '@vitejs/plugin-vue';`,
    mount: `import { createApp } from 'vue'; createApp(App).mount('#page');`,
    component: `<script setup lang="ts">${script}</script>\n<template><b>is {{ slope }}</b></template>`,
  },
  {
    name: 'App.svelte',
    plugin: `import { svelte as framework } from '@sveltejs/vite-plugin-svelte';`,
    mount: `import { mount } from 'svelte'; mount(App, { target: document.querySelector('#page') });`,
    component: `<script lang="ts">${script}</script>\n<b>is {slope}</b>`,
  },
];

export function testComponents(withProject) {
  test.each(COMPONENTS)('in dev, $name follows edits to its helper, script and markup', ({ name, plugin, mount, component }) => withProject({
    ...app,
    'vite.config.js': `${plugin} import ad from 'vite-plugin-ad'; export default { cacheDir: '.vite', plugins: [framework(), ad()] };`,
    'index.html': html('main.js'),
    'main.js': `import App from './${name}'; ${mount}`,
    [name]: component,
  }, (root) => withSite(root, 'dev', async (page, errors) => {
    await shows(page, '#page', `is ${SLOPE}`);
    writeFiles(root, edit);
    await shows(page, '#page', `is ${EDITED_SLOPE}`);
    replaceIn(root, name, '+ x', '- x');
    await shows(page, '#page', `is ${EDITED_SLOPE - 2}`);
    replaceIn(root, name, '>is', '>was');
    await shows(page, '#page', `was ${EDITED_SLOPE - 2}`);
    writeFiles(root, { 'power.js': app['power.js'] });
    await shows(page, '#page', `was ${SLOPE - 2}`);
    expect(errors).toEqual([]);
  })));
}
