// Packs the three packages into the folder given, by default tarballs/. pnpm adds the licence, and replaces `workspace:*`.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const root = new URL('..', import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const destination = resolve(process.argv[2] ?? 'tarballs');

execSync(`npx -y ${packageManager} --filter "./packages/*" pack --pack-destination "${destination}"`, { cwd: root });
console.log(`Packed to ${destination}`);
