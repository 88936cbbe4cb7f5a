import { join } from 'node:path';
import { transformFileSync } from '@babel/core';
import ad from 'babel-plugin-ad';
import { expect, test } from 'vitest';
import { importFile, withProject, writeFiles } from '../support/project.js';
import { app, SLOPE, STATEFUL_SLOPE, statefulApp } from './support.js';

/** Compiles each file from src to dist, as the Babel CLI does. */
function slopeOf(sources, options = {}) {
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text]));
  return withProject(files, async (root) => {
    const config = { cwd: root, babelrc: false, configFile: false, plugins: [[ad, options]], presets: ['@babel/preset-typescript'] };
    for (const name of Object.keys(sources)) {
      writeFiles(root, { [`dist/${name.replace(/\.ts$/, '.js')}`]: transformFileSync(join(root, 'src', name), config).code });
    }
    return (await importFile(join(root, 'dist/main.js'))).slope;
  });
}

test('Babel alone', async () => {
  expect(await slopeOf({ 'main.js': app['main.js'], 'power.js': app['power.js'] })).toBe(SLOPE);
});

test('with the TypeScript preset, where ./power.js names power.ts', async () => {
  expect(await slopeOf({ 'main.ts': app['main.js'], 'power.ts': app['power.js'].replace('(x)', '(x: number)') })).toBe(SLOPE);
});

test("globs in follow start from Babel's cwd", async () => {
  const sources = {
    'math/energy.js': statefulApp['node_modules/springs/energy.js'],
    'main.js': statefulApp['main.js'].replace("'springs'", "'./math/energy.js'"),
  };
  expect(await slopeOf(sources, { follow: ['src/math/**'] })).toBe(STATEFUL_SLOPE);
});
