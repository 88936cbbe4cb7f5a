import { join } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { build, createLogger, createServer } from 'vite';
import ad from 'vite-plugin-ad';

/** An app whose `slope` is that of power(x) + x at 2, with `power` in another file. */
export const app = {
  'package.json': '{ "type": "module" }',
  'power.js': 'export const power = (x) => x * x * x;',
  'main.js': `
    import { grad } from 'autodiff-runtime';
    import { power } from './power.js';
    /* @differentiable */
    function f(x) { return power(x) + x; }
    export const slope = grad(f)(2);`,
};
export const SLOPE = 13;
export const edit = { 'power.js': 'export const power = (x) => x * x;' };
export const EDITED_SLOPE = 5;

/** An app that changes a package's private state, so that a second copy of the package gives the wrong slope. */
export const statefulApp = {
  'package.json': '{ "type": "module", "dependencies": { "springs": "1.0.0" } }',
  'node_modules/springs/package.json': '{ "name": "springs", "version": "1.0.0", "type": "module", "exports": "./index.js" }',
  'node_modules/springs/index.js': `export * from './energy.js';`,
  'node_modules/springs/energy.js': `
    let stiffness = 1;
    export function setStiffness(k) { stiffness = k; }
    export function energy(x) { return stiffness * x * x; }`,
  'main.js': `
    import { grad } from 'autodiff-runtime';
    import { energy, setStiffness } from 'springs';
    /* @differentiable */
    function f(x) { return energy(x); }
    setStiffness(5);
    export const slope = grad(f)(2);`,
};
export const STATEFUL_SLOPE = 20;

/** Line 4 passes a value with a derivative through text. */
export const refused = `import { grad } from 'autodiff-runtime';
/* @differentiable */
function f(x) {
  return parseFloat(x.toFixed(3));
}
export const slope = grad(f)(2);`;

const baseConfig = (root) => ({ root, configFile: false, cacheDir: join(root, 'node_modules/.vite'), logLevel: 'silent', plugins: [ad()] });

/** Builds `entry` as a library, or for the server with `build.ssr`, and returns the bundle's path. */
export async function viteBuild(root, { entry = 'main.js', ...config } = {}) {
  const output = { entryFileNames: 'bundle.js' };
  await build({
    ...baseConfig(root),
    ...config,
    build: { lib: { entry: join(root, entry), formats: ['es'] }, minify: false, rollupOptions: { output }, ...config.build },
  });
  return join(root, 'dist/bundle.js');
}

/** Calls `use` with a dev server that opens no port, and with the list of its log messages. */
export async function withServer(root, config, use) {
  const messages = [];
  const log = (message) => messages.push(message);
  const server = await createServer({
    ...baseConfig(root),
    customLogger: { ...createLogger('silent'), info: log, warn: log, error: log },
    ...config,
    server: { middlewareMode: true, ws: false, watch: { usePolling: true, interval: 20 }, ...config.server },
  });
  try {
    return await use(server, messages);
  } finally {
    await server.close();
  }
}

/** Requests `url` and all that it imports, as a browser would, and returns the files that were served. */
export async function crawl({ environments: { client } }, url) {
  const urls = new Set([url]);
  const files = [];
  for (const next of urls) {
    await client.transformRequest(next);
    const module = await client.moduleGraph.getModuleByUrl(next);
    files.push(module.file);
    for (const imported of module.importedModules) urls.add(imported.url);
  }
  return files;
}

export const rollupOptions = (root, options) => ({ input: join(root, 'main.js'), plugins: [ad(options), nodeResolve()] });
