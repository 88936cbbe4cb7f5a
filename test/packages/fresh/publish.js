// Makes what a user would install from: the tarballs, and a git repository of the working tree.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const checkout = fileURLToPath(new URL('../../..', import.meta.url));

function commitWorkingTree(repository) {
  const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });
  for (const name of git(checkout, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (name && existsSync(join(checkout, name))) cpSync(join(checkout, name), join(repository, name));
  }
  git(repository, 'init', '--quiet');
  git(repository, 'add', '.');
  git(repository, '-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', 'commit', '--quiet', '-m', 'The working tree');
}

export default function setup({ provide }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'autodiff-fresh-')));
  const packed = join(folder, 'tarballs'), repository = join(folder, 'repository');
  execFileSync(process.execPath, [join(checkout, 'scripts/pack.js'), packed]);
  commitWorkingTree(repository);
  provide('folder', folder);
  provide('tarballs', readdirSync(packed).map((name) => join(packed, name)));
  provide('gitUrl', `git+${pathToFileURL(repository)}`);
  return () => process.env.KEEP || rmSync(folder, { recursive: true, force: true });
}
