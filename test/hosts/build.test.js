import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { expect, test, vi } from 'vitest';
import { importFile, withProject, writeFiles } from '../support/project.js';
import { app, edit, EDITED_SLOPE, refused, SLOPE, STATEFUL_SLOPE, statefulApp, viteBuild } from './support.js';

const slopeOf = (files, config = () => ({})) => withProject(files, async (root) => (await importFile(await viteBuild(root, config(root)))).slope);
const ssr = { ssr: true };

test('a minified build for the browser', async () => {
  expect(await slopeOf(app, () => ({ build: { minify: true } }))).toBe(SLOPE);
});

test('a build for the server', async () => {
  expect(await slopeOf(app, () => ({ build: ssr }))).toBe(SLOPE);
});

test.each([['browser', {}], ['server', ssr]])('a followed package keeps one state in a build for the %s', async (_, settings) => {
  expect(await slopeOf(statefulApp, () => ({ build: settings, plugins: [ad({ follow: ['springs'] })] }))).toBe(STATEFUL_SLOPE);
});

test('a glob follows files of the project', async () => {
  const files = {
    'src/math/energy.js': statefulApp['node_modules/springs/energy.js'],
    'main.js': statefulApp['main.js'].replace("'springs'", "'./src/math/energy.js'"),
  };
  expect(await slopeOf(files, () => ({ plugins: [ad({ follow: ['src/math/**'] })] }))).toBe(STATEFUL_SLOPE);
});

test('aliases, barrels and TypeScript extensions resolve as the bundler resolves them', async () => {
  const files = {
    'lib/index.ts': `export * from './power.js';`,
    'lib/power.ts': `import { square } from '@lib/square'; export const power = (x: number): number => square(x) * x;`,
    'lib/square.mts': 'export const square = (x: number): number => x * x;',
    'main.ts': app['main.js'].replace('./power.js', '@lib').replace('f(x)', 'f(x: number): number'),
  };
  expect(await slopeOf(files, (root) => ({ entry: 'main.ts', resolve: { alias: { '@lib': join(root, 'lib') } } }))).toBe(SLOPE);
});

test.each([['once', undefined], ['for workers too', { plugins: () => [ad()] }]])('a worker is compiled with the plugin listed %s', (_, worker) => {
  const files = {
    ...app,
    'worker.js': `import { slope } from './main.js'; postMessage(slope);`,
    'page.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });`,
  };
  return withProject(files, async (root) => {
    await viteBuild(root, { entry: 'page.js', worker });
    const assets = join(root, 'dist/assets');
    const posted = [];
    runInNewContext(readFileSync(join(assets, readdirSync(assets)[0]), 'utf8'), { postMessage: (value) => posted.push(value) });
    expect(posted).toEqual([SLOPE]);
  });
});

test('in watch mode, editing a helper in another file updates the gradient', () => withProject(app, async (root) => {
  const watcher = await build({ root, configFile: false, logLevel: 'silent', plugins: [ad()], build: { watch: {}, lib: { entry: 'main.js', formats: ['es'], fileName: 'main' } } });
  const slope = async () => (await import(`data:text/javascript,${encodeURIComponent(readFileSync(join(root, 'dist/main.js'), 'utf8'))}`)).slope;
  try {
    await vi.waitFor(async () => expect(await slope()).toBe(SLOPE), { timeout: 60_000 });
    // The watcher does not say when it is ready, so the edit is repeated until it is seen.
    await vi.waitFor(async () => {
      writeFiles(root, edit);
      expect(await slope()).toBe(EDITED_SLOPE);
    }, { timeout: 60_000, interval: 1000 });
  } finally {
    await watcher.close();
  }
}));

test("a stack trace from a derivative points at the user's line", () => {
  const main = `import { grad } from 'autodiff-runtime';
    /* @differentiable */
    function f(x: number): number {
      const y = x * x;
      if (y > 1) throw new RangeError('too far');
      return y;
    }
    try { grad(f)(2); } catch (error) { console.log((error as Error).stack); }`;
  return withProject({ 'main.ts': main }, async (root) => {
    const bundle = await viteBuild(root, { entry: 'main.ts', build: { sourcemap: true } });
    const stack = execFileSync(process.execPath, ['--enable-source-maps', bundle], { encoding: 'utf8' });
    expect(stack.split('\n')[1]).toContain('main.ts:5:');
  });
});

test('refused code fails the build with its place and a code frame', () => withProject({ 'main.js': refused }, async (root) => {
  const error = await viteBuild(root).catch((thrown) => thrown);
  expect(error.loc).toMatchObject({ file: join(root, 'main.js'), line: 4 });
  expect(error.message).toContain('main.js:4');
  expect(error.message).toContain('parseFloat(x.toFixed(3))');
}));

test('a misspelt tag is reported', () => withProject({ 'main.js': '/* @differentable */\nexport const f = (x) => x;' }, async (root) => {
  const messages = [];
  const onwarn = ({ message }) => messages.push(message);
  await viteBuild(root, { build: { rollupOptions: { onwarn } } }).catch(onwarn);
  expect(messages.join()).toContain('@differentiable');
}));

test('without the plugin, grad throws and shows the set-up', async () => {
  await expect(slopeOf(app, () => ({ plugins: [] }))).rejects.toThrow("import ad from 'vite-plugin-ad'");
});
