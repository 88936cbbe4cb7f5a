import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';

const lockfile = new URL('package-lock.json', import.meta.url);
const installed = new URL('node_modules/.installed-lock.json', import.meta.url);

/** Installs this folder's packages, unless they already match its lockfile. */
export function installPeers() {
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(lockfile))) return;
  console.error('Installing the peers into bench/peers');
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: new URL('.', import.meta.url), stdio: ['ignore', 2, 2] });
  copyFileSync(lockfile, installed);
}
