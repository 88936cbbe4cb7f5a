// Throwaway projects under test/.scratch, where Node finds the workspace's packages.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { transformSync } from '@babel/core';
import ad from 'babel-plugin-ad';

const scratch = fileURLToPath(new URL('../.scratch', import.meta.url));

export const importFile = (path) => import(pathToFileURL(path).href);

export function writeFiles(root, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

/** Writes `files` to a new folder, calls `use` with its path, and removes it unless KEEP is set. */
export async function withProject(files, use) {
  mkdirSync(scratch, { recursive: true });
  const root = mkdtempSync(join(scratch, 'project-'));
  try {
    writeFiles(root, files);
    return await use(root);
  } finally {
    if (!process.env.KEEP) rmSync(root, { recursive: true, force: true });
  }
}

export const transform = (source, filename = join(scratch, 'main.js'), options = {}) =>
  transformSync(source, { filename, babelrc: false, configFile: false, compact: false, plugins: [[ad, options]] }).code;

const asFiles = (program) => (typeof program === 'string' ? { 'main.js': program } : program);

/** Runs a program (one source, or JavaScript files by name) through the Babel plugin, and imports its main.js. */
export function compile(program, options) {
  const files = asFiles(program);
  return withProject(files, (root) => {
    writeFiles(root, Object.fromEntries(Object.entries(files).map(([name, text]) => [name, transform(text, join(root, name), options)])));
    return importFile(join(root, 'main.js'));
  });
}

/** Imports a program's main.js untransformed. */
export const plain = (program) => withProject(asFiles(program), (root) => importFile(join(root, 'main.js')));
