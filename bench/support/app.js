// A throwaway app that uses the built packages as a user's app would.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const importFile = (path) => import(pathToFileURL(path).href);

/** Imports a package as the app at `root` would. */
export const importPackage = (root, name) => importFile(createRequire(join(root, 'package.json')).resolve(name));

export function writeModule(root, name, source) {
  writeFileSync(join(root, name), source);
  return join(root, name);
}

/** Calls `use` with the app's folder, and removes that unless KEEP is set. */
export async function withApp(use) {
  mkdirSync(pathOf('../.scratch'), { recursive: true });
  const root = mkdtempSync(pathOf('../.scratch/app-'));
  try {
    writeModule(root, 'package.json', '{ "type": "module" }');
    // The tests already depend on the three packages, Babel and three.
    symlinkSync(pathOf('../../test/node_modules'), join(root, 'node_modules'), 'junction');
    cpSync(pathOf('../workloads'), join(root, 'workloads'), { recursive: true });
    return await use(root);
  } finally {
    if (process.env.KEEP) console.error(`Kept ${root}`);
    else rmSync(root, { recursive: true, force: true });
  }
}

/** Builds `entry` into one file with Vite and the plugin, and returns that file's path. */
export async function bundle(root, entry, options) {
  const [{ build }, { default: ad }] = await Promise.all([importPackage(root, 'vite'), importPackage(root, 'vite-plugin-ad')]);
  const outDir = join(root, 'dist');
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [ad(options)],
    ssr: { noExternal: true },
    build: { ssr: entry, outDir, emptyOutDir: false },
  });
  return join(outDir, output[0].fileName);
}

/** A bundle with a workload's exports, and under each name in `operators`, that operator of its `f`. */
export const bundleWorkload = (root, name, operators = { gradient: 'grad', gradientInto: 'gradInto' }) => bundle(root, writeModule(root, `${name}.js`, `
import { ${Object.values(operators)} } from 'autodiff-runtime';
import { f } from './workloads/${name}.js';
export * from './workloads/${name}.js';
export const ${Object.entries(operators).map(([key, operator]) => `${key} = ${operator}(f)`)};
`));
