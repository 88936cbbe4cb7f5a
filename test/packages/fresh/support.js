import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject } from 'vitest';
import { writeFiles } from '../../support/project.js';

const { packageManager } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
const KIT_NAMES = { 'autodiff-runtime': 'autodiff-kit', 'vite-plugin-ad': 'autodiff-kit/vite', 'babel-plugin-ad': 'autodiff-kit/babel' };
// Vitest's NODE_PATH leads back into the workspace, and would hide a missing dependency.
delete process.env.NODE_PATH;

/** Runs a command that must succeed, and returns what it printed. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', env: { ...process.env, NODE_ENV: undefined } });
  expect(status, `${error ?? ''}${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Runs a tool that the app has installed. */
export const npx = (cwd, ...args) => run(cwd, 'npx', '--no', '--', ...args);

export const slopeIn = (root, file) => Number(run(root, process.execPath, '--input-type=module', '-e', `console.log((await import('./${file}')).slope)`));

/**
 * Installs the product and `tools` in a new folder outside the checkout, before the tests around it.
 * Returns a `withProject` for that folder, which renames the packages for an install from git.
 */
export function freshApp({ from = 'tarballs', manager = 'npm', tools }) {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(inject('folder'), 'app-'));
    writeFiles(folder, { 'package.json': '{ "private": true, "type": "module" }' });
    const packages = [...(from === 'git' ? [inject('gitUrl')] : inject('tarballs')), ...tools];
    if (manager === 'npm') run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
    else run(folder, 'npx', '-y', packageManager, 'add', '--prefer-offline', ...packages);
  });
  const renamed = (text) => (from === 'git' ? text.replace(/\w+-(?:runtime|plugin-ad)\b/g, (name) => KIT_NAMES[name] ?? name) : text);
  return (files, use) => {
    const root = mkdtempSync(join(folder, 'project-'));
    writeFiles(root, Object.fromEntries(Object.entries(files).map(([name, text]) => [name, renamed(text)])));
    return use(root);
  };
}
