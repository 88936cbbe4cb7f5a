import { join } from 'node:path';
import { rollup, watch } from 'rollup';
import { expect, test, vi } from 'vitest';
import { withProject, writeFiles } from '../support/project.js';
import { app, edit, EDITED_SLOPE, refused, rollupOptions, SLOPE, STATEFUL_SLOPE, statefulApp } from './support.js';

async function slopeOf(bundle) {
  const { output: [{ code }] } = await bundle.generate({ format: 'es' });
  await bundle.close();
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).slope;
}

const build = (files, options) => withProject(files, async (root) => slopeOf(await rollup(rollupOptions(root, options))));

test('a Rollup build', async () => {
  expect(await build(app)).toBe(SLOPE);
});

test('a followed package keeps one state', async () => {
  expect(await build(statefulApp, { follow: ['springs'] })).toBe(STATEFUL_SLOPE);
});

test('refused code fails the build with its place', async () => {
  await expect(build({ 'main.js': refused })).rejects.toMatchObject({ plugin: 'vite-plugin-ad', loc: { line: 4 } });
});

test('in watch mode, editing a helper in another file updates the gradient', () => withProject(app, async (root) => {
  const results = [];
  const watcher = watch({ ...rollupOptions(root), output: { dir: join(root, 'dist') }, watch: { skipWrite: true } });
  watcher.on('event', async ({ code, result, error }) => {
    if (code === 'BUNDLE_END') results.push(await slopeOf(result));
    if (code === 'ERROR') results.push(error);
  });
  try {
    await vi.waitFor(() => expect(results).not.toEqual([]), { timeout: 20_000 });
    expect(results[0]).toBe(SLOPE);
    // Rollup does not say when its watcher is ready, so the edit is repeated until it is seen.
    await vi.waitFor(() => {
      writeFiles(root, edit);
      expect(results.at(-1)).toBe(EDITED_SLOPE);
    }, { timeout: 20_000, interval: 500 });
  } finally {
    await watcher.close();
  }
}));
