import { join } from 'node:path';
import ad from 'vite-plugin-ad';
import { expect, test, vi } from 'vitest';
import { withProject, writeFiles } from '../support/project.js';
import { app, crawl, edit, EDITED_SLOPE, refused, SLOPE, STATEFUL_SLOPE, statefulApp, withServer } from './support.js';

const serve = (files, config, use) => withProject(files, (root) => withServer(root, config, (server, messages) => use(server, root, messages)));
const slopeFrom = async (server) => (await server.ssrLoadModule('/main.js')).slope;
const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });
const watching = (server, root) => eventually(() => expect(server.watcher.getWatched()[root]).toContain('power.js'));
const following = () => ({ plugins: [ad({ follow: ['springs'] })] });

test.each([true, false])('editing a helper in another file updates the gradient, with hmr: %s', (hmr) =>
  serve(app, { server: { hmr } }, async (server, root) => {
    expect(await slopeFrom(server)).toBe(SLOPE);
    await watching(server, root);
    writeFiles(root, edit);
    await eventually(async () => expect(await slopeFrom(server)).toBe(EDITED_SLOPE));
  }));

test('the browser is sent the importer when a helper accepts its own updates', () => {
  const accepting = (code) => `${code}\nif (import.meta.hot) import.meta.hot.accept();`;
  return serve({ ...app, 'main.js': accepting(app['main.js']), 'power.js': accepting(app['power.js']) }, {}, async (server, root) => {
    await crawl(server, '/main.js');
    const send = vi.spyOn(server.environments.client.hot, 'send');
    await watching(server, root);
    writeFiles(root, { 'power.js': accepting(edit['power.js']) });
    await eventually(() => expect(send.mock.calls.flatMap(([{ updates = [] }]) => updates.map(({ path }) => path))).toContain('/main.js'));
  });
});

test('a followed package keeps one state on the server', () => serve(statefulApp, following(), async (server) => {
  expect(await slopeFrom(server)).toBe(STATEFUL_SLOPE);
}));

test('the browser gets one copy of a followed package, and no reload', () => {
  const files = { ...statefulApp, 'index.html': '<script type="module" src="/main.js"></script>' };
  return serve(files, { ...following(), optimizeDeps: { include: ['springs'] } }, async (server, root, messages) => {
    const served = await crawl(server, '/main.js');
    expect(served.filter((file) => file.endsWith('energy.js'))).toEqual([join(root, 'node_modules/springs/energy.js')]);
    expect(server.environments.client.depsOptimizer.metadata.depInfoList).toEqual([]);
    expect(messages.join()).not.toContain('reload');
  });
});

test('a package with tags is compiled, though nobody follows it', () => {
  const files = {
    ...statefulApp,
    'node_modules/springs/package.json': '{ "name": "springs", "type": "module", "main": "index.js", "peerDependencies": { "autodiff-runtime": "*" } }',
    'node_modules/springs/energy.js': statefulApp['node_modules/springs/energy.js'].replace('export function energy', '/* @differentiable */ $&'),
  };
  return serve(files, {}, async (server) => expect(await slopeFrom(server)).toBe(STATEFUL_SLOPE));
});

test('an error has the place that the overlay shows', () => serve({ 'main.js': refused }, {}, async (server, root) => {
  await expect(crawl(server, '/main.js')).rejects.toMatchObject({ plugin: 'vite-plugin-ad', loc: { file: join(root, 'main.js'), line: 4 } });
}));

test("a stack trace from a helper in another file points at the helper or its call", () => {
  const files = { ...app, 'power.js': `export function power(x) {\n  if (x > 1) throw new RangeError('too far');\n  return x * x;\n}` };
  return serve(files, {}, async (server) => {
    const { stack } = await server.ssrLoadModule('/main.js', { fixStacktrace: true }).catch((error) => error);
    expect(stack.split('\n')[1]).toMatch(/power\.js:2:|main\.js:5:/);
  });
});
