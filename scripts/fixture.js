// Keeps a compiled library for the compiler's present format, as test/packages/library/format-N.js.
// Run it, after a build, when the format is new. `--force` replaces the copy of a format that was never released.
import { existsSync, writeFileSync } from 'node:fs';
import { transformSync } from '@babel/core';
import { buildLibrary } from '../test/packages/library/build.js';

const built = await buildLibrary();
// Nobody edits it, so it is kept on one line.
const { code } = transformSync(built, { babelrc: false, configFile: false, compact: true });
const name = `test/packages/library/format-${/\bformat: (\d+)/.exec(built)[1]}.js`;
const file = new URL(`../${name}`, import.meta.url);

if (existsSync(file) && !process.argv.includes('--force')) {
  console.error(`${name} exists, and stands for libraries already published. Pass --force if there are none.`);
  process.exit(1);
}
writeFileSync(file, `/* eslint-disable */\n// Compiled from source.js by scripts/fixture.js. Every later runtime must run it as it is.\n${code}`);
console.log(`Wrote ${name}`);
