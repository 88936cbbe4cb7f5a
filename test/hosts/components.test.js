import { execFileSync } from 'node:child_process';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';
import ad from 'vite-plugin-ad';
import { describe, expect, test } from 'vitest';
import { importFile, withProject } from '../support/project.js';
import { app, refused, SLOPE, viteBuild, withServer } from './support.js';

const script = app['main.js'].replace('export ', '').replace('f(x)', 'f(x: number): number');

describe.each([
  {
    name: 'App.vue',
    plugin: vue,
    component: (code) => `<template><p>{{ slope }}</p></template>\n<script setup lang="ts" generic="T extends Array<number>">${code}</script>`,
    main: `
      import { createSSRApp } from 'vue';
      import { renderToString } from 'vue/server-renderer';
      import App from './App.vue';
      export const html = await renderToString(createSSRApp(App));`,
  },
  {
    name: 'App.svelte',
    plugin: () => svelte({ configFile: false }),
    component: (code) => `<!-- <script> -->\n<script lang="ts">${code}</script>\n<p>{slope}</p>`,
    main: `
      import { render } from 'svelte/server';
      import App from './App.svelte';
      export const html = render(App).body;`,
  },
])('$name', ({ name, plugin, component, main }) => {
  const files = { ...app, 'main.js': main, [name]: component(script) };
  const config = () => ({ plugins: [plugin(), ad()], build: { ssr: true, sourcemap: true, target: 'node20' } });

  test('in a build', () => withProject(files, async (root) => {
    expect((await importFile(await viteBuild(root, config()))).html).toContain(`>${SLOPE}<`);
  }));

  test('in the dev server', () => withProject(files, (root) => withServer(root, config(), async (server) => {
    expect((await server.ssrLoadModule('/main.js')).html).toContain(`>${SLOPE}<`);
  })));

  // Svelte's plugin folds earlier maps into its own, and the bundler then applies them again.
  test.runIf(plugin === vue)('a stack trace has its line in the component', () => {
    const logging = script.replace('{ return', '{ console.log(new Error().stack); return');
    return withProject({ ...files, [name]: component(logging) }, async (root) => {
      const stack = execFileSync(process.execPath, ['--enable-source-maps', await viteBuild(root, config())], { encoding: 'utf8' });
      expect(stack.split('\n')[1]).toContain(`${name}:6:`);
    });
  });

  test('an error has its line in the component', () => withProject({ ...files, [name]: component(refused) }, async (root) => {
    await expect(viteBuild(root, config())).rejects.toMatchObject({ loc: { line: 5 } });
  }));
});
