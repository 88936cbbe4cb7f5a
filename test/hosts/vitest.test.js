import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { withProject } from '../support/project.js';
import { STATEFUL_SLOPE, statefulApp } from './support.js';

const cli = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs');

const files = {
  ...statefulApp,
  'vite.config.js': `
    import ad from 'vite-plugin-ad';
    export default { plugins: [ad({ follow: ['springs'] })] };`,
  'vitest.config.js': `export { default } from './vite.config.js';`,
  'slope.spec.ts': `
    import { grad } from 'autodiff-runtime';
    import { expect, test } from 'vitest';
    import { slope } from './main.js';
    /* @differentiable */
    const cube = (x: number): number => x * x * x;
    test('in the test file', () => expect(grad(cube)(2)).toBe(12));
    test('through a followed package', () => expect(slope).toBe(${STATEFUL_SLOPE}));`,
};

test('Vitest compiles test files, sources and followed packages', () => withProject(files, (root) => {
  const { stdout, stderr } = spawnSync(process.execPath, [cli, 'run'], { cwd: root, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } });
  expect(stdout + stderr).toMatch(/Tests +2 passed/);
}));
