import { execFileSync } from 'node:child_process';
import ad from 'vite-plugin-ad';
import { expect, test } from 'vitest';
import { withProject } from '../support/project.js';

test.each([
  [['three'], 'must be an object'],
  [{ optimize: false }, "no option 'optimize'"],
  [{ optimise: 'no' }, 'optimise must be true or false'],
  [{ follow: 'three' }, 'follow must be an array'],
  [{ follow: ['three', /src/] }, 'follow[1] must be a package name or a glob'],
  [{ follow: ['!src/**'] }, 'follow[0] is negated'],
])('the options %o are rejected', (options, message) => expect(() => ad(options)).toThrow(message));

test.each([
  ['/app/a.js', 'not JavaScript ('],
  ['/app/a.js?raw', '/* @differentiable */ ('],
  ['/app/a.css', '/* @differentiable */ ('],
  ['/app/a.vue?vue&type=script&lang.ts', '/* @differentiable */ ('],
  ['\0virtual.js', '/* @differentiable */ ('],
])('%j is not parsed', (id, code) => expect(ad().transform.handler.call({}, code, id)).toBeUndefined());

test('a build with no work in it never loads Babel', () => {
  const files = {
    'main.js': 'export const square = (x) => x * x;',
    'build.js': `
      import { createRequire } from 'node:module';
      import { rollup } from 'rollup';
      import ad from 'vite-plugin-ad';
      await rollup({ input: 'main.js', plugins: [ad()] });
      console.log(Object.keys(createRequire(import.meta.url).cache).join());`,
  };
  return withProject(files, (root) => {
    const loaded = execFileSync(process.execPath, ['build.js'], { cwd: root, encoding: 'utf8' });
    expect(loaded).toContain('picomatch');
    expect(loaded).not.toContain('@babel');
  });
});
