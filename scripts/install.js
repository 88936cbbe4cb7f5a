// Installs the workspace with the pinned pnpm, so that a machine needs only Node and npm.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const read = (path) => (existsSync(new URL(path, root)) ? readFileSync(new URL(path, root), 'utf8') : undefined);

// pnpm keeps a copy of the lockfile that it last installed.
if (read('pnpm-lock.yaml') !== read('node_modules/.pnpm/lock.yaml')) {
  const { packageManager } = JSON.parse(read('package.json'));
  execSync(`npx -y ${packageManager} install --frozen-lockfile`, { cwd: root, stdio: 'inherit' });
}
