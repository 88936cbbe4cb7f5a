// Builds autodiff-kit, the three packages in one, into dist/. npm runs this when it installs from git,
// where there is no pnpm and no workspace: so types are not checked, and the packages find each other by path.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const rewrite = (path, change) => writeFileSync(at(path), change(readFileSync(at(path), 'utf8')));

rmSync(at('dist'), { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', at('scripts/tsconfig.kit.json')], { stdio: 'inherit' });

// The compiler reads the prelude as source.
rmSync(at('dist/babel-plugin-ad/src/prelude'), { recursive: true });
cpSync(at('packages/babel-plugin-ad/src/prelude'), at('dist/babel-plugin-ad/src/prelude'), { recursive: true });

const COMPILER_IMPORT = /(?<=from |import\(|resolve\()(['"])babel-plugin-ad(?:\/(\w+))?\1/g;
for (const name of readdirSync(at('dist/vite-plugin-ad/src'))) {
  rewrite(`dist/vite-plugin-ad/src/${name}`, (code) => code.replace(COMPILER_IMPORT, (_, __, entry = 'index') => `'../../babel-plugin-ad/src/${entry}.js'`));
}

// The advice for a build without the plugin must name what this user has.
rewrite('dist/runtime/src/errors.js', (code) =>
  code.replaceAll('vite-plugin-ad', 'autodiff-kit/vite').replaceAll('babel-plugin-ad', 'autodiff-kit/babel').replaceAll('autodiff-runtime', 'autodiff-kit'));

writeFileSync(at('dist/babel.js'), `import ad from './babel-plugin-ad/src/index.js';

export default () => ({
  ...ad(),
  pre() {
    this.opts = { runtime: 'autodiff-kit', ...this.opts };
  },
});
`);
writeFileSync(at('dist/babel.d.ts'), `export { default, type Host, type Options } from './babel-plugin-ad/src/index.js';\n`);
