import { join } from 'node:path';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { expect, test } from 'vitest';
import { importsFor } from '../support/cases.js';
import { withProject } from '../support/project.js';

const OPTIONAL = /\/runtime\/dist\/(?:higher\/)?(trace|hosted|solvers|numerics|linear|sparse|trust|intervals|curvature|taylor|higher)\b/;

/** The optional parts of the runtime that have code in the bundle of an app. */
const partsFor = (use) => withProject({ 'main.js': `/* @differentiable */ const f = (x) => x[0] * Math.sin(x[1]);\nconsole.log(${use});${importsFor(use)}` }, async (root) => {
  const { output: [{ modules }] } = await build({ root, configFile: false, logLevel: 'silent', plugins: [ad()], build: { write: false, rollupOptions: { input: join(root, 'main.js') } } });
  return [...new Set(Object.entries(modules).flatMap(([id, { renderedLength }]) => (renderedLength && OPTIONAL.exec(id)?.[1]) || []))].sort();
});

test.each([
  ['grad(f)', []],
  ['[f].map((g) => grad(g))', []],
  ['jvp(f), vjp(f), gradInto(f)', []],
  ['taylor(f, { order: 3 })', ['taylor', 'trace']],
  ['checkGrad(f)', ['trace', 'trust']],
  ['enclose(f)', ['intervals', 'trace']],
  ['sparseJacobian(f)', ['sparse', 'trace']],
  ['argmin(f, [1, 2])', ['numerics', 'solvers']],
])('of the optional parts, a bundle of %s holds %j', async (use, parts) => {
  expect(await partsFor(use)).toEqual(parts);
});
