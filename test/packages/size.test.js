import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { expect, test } from 'vitest';
import { withProject } from '../support/project.js';

/** The one script of a minified app. */
const bundleOf = (files) => withProject(files, async (root) => {
  await build({ root, configFile: false, logLevel: 'silent', plugins: [ad()], build: { rollupOptions: { input: join(root, 'main.js') } } });
  const [name] = readdirSync(join(root, 'dist/assets'));
  return readFileSync(join(root, 'dist/assets', name), 'utf8');
});

const rosenbrock = `(x) {
  let sum = 0;
  for (let i = 0; i + 1 < x.length; i++) sum += 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2;
  return sum;
}`;

const oneGradient = await bundleOf({
  'main.js': `
    import { grad } from 'autodiff-runtime';
    /* @differentiable */
    function f${rosenbrock}
    console.log(grad(f)(new Float64Array([2, 3])));`,
});

test('a minified app with one looping gradient is right', () => {
  let printed;
  new Function('console', oneGradient)({ log: (value) => { printed = value; } });
  expect([...printed]).toEqual([802, -200]);
});

test('that app is at most 3 kB gzipped, runtime included', () => expect(gzipSync(oneGradient).length).toBeLessThanOrEqual(3000));

test.each([
  ['function', `/* @differentiable */ export function f${rosenbrock}`],
  ['arrow', `/* @differentiable */ export const f = ${rosenbrock.replace('{', '=> {')};`],
  ['default export', `/* @differentiable */ export default function ${rosenbrock}`],
  ['method of an object', `export const o = { /* @differentiable */ f${rosenbrock} };`],
  ['method of a class', `export class C { /* @differentiable */ f${rosenbrock} }`],
  ['function with its gradient', `import { grad } from 'autodiff-runtime';\n/* @differentiable */ function f${rosenbrock}\nexport const g = grad(f);`],
])('an unused tagged %s leaves nothing in the bundle', async (_, unused) => {
  const code = await bundleOf({ 'main.js': `import { used } from './maths.js'; console.log(used);`, 'maths.js': `${unused}\nexport const used = 'used';` });
  expect(code.trim()).toMatch(/^(const \w+="used";)?console\.log\([\w"]+\);$/);
});
