import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { app, edit, EDITED_SLOPE, SLOPE } from '../../hosts/support.js';
import { filesOf } from '../../support/docs.js';
import { writeFiles } from '../../support/project.js';
import { freshApp, npx, slopeIn } from './support.js';

const withProject = freshApp({ tools: ['webpack@5', 'webpack-cli@6', 'babel-loader@10', '@babel/core@7'] });

const shown = filesOf('docs/hosts.md');

/** The set-up of the docs, with an entry and an output that Node can import. */
const files = {
  ...app,
  'watch-helpers.cjs': shown['watch-helpers.cjs'],
  'shown.config.js': shown['webpack.config.js'],
  'webpack.config.js': `
    import shown from './shown.config.js';
    export default { ...shown, mode: 'production', entry: './main.js', experiments: { outputModule: true }, output: { filename: 'main.js', library: { type: 'module' } } };`,
};

test('webpack with babel-loader', () => withProject(files, (root) => {
  npx(root, 'webpack');
  expect(slopeIn(root, 'dist/main.js')).toBe(SLOPE);
}));

test('in watch mode, editing a helper in another file updates the gradient', () => withProject(files, async (root) => {
  const cli = createRequire(join(root, 'main.js')).resolve('webpack/bin/webpack.js');
  const watcher = spawn(process.execPath, [cli, '--watch'], { cwd: root, stdio: 'ignore' }), exit = once(watcher, 'exit');
  const builds = (slope) => vi.waitFor(() => expect(slopeIn(root, 'dist/main.js')).toBe(slope), { timeout: 60_000, interval: 500 });
  try {
    await builds(SLOPE);
    writeFiles(root, edit);
    await builds(EDITED_SLOPE);
  } finally {
    watcher.kill();
    await exit;
  }
}));
