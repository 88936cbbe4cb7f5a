import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from '@babel/core';
import { followMatcher, hasWork, parserPlugins } from 'babel-plugin-ad/filter';
import ad from 'vite-plugin-ad';
import { expect, test } from 'vitest';
import { withProject } from '../support/project.js';

test.each([
  '/* @differentiable */', '/**\r\n * Energy.\r\n * @differentiable\r\n */', '//@checkpoint snapshots=3', '/*\n  @independent\n*/',
  '// @preaccumulate', '// @fixedpoint x', '// @fixed-point x', '/* @differentable */', '/** @Differentiable */', '// @diferentiabel', '// @fixdpint',
  '"use differentiable"', "import { grad } from 'autodiff-runtime'", "import('autodiff-kit/internal')",
])('%j has work', (code) => {
  expect(hasWork(code)).toBe(true);
  expect(code).toMatch(ad().transform.filter.code);
});

test.each([
  'let differentiable', '/** @deprecated @param x */', '// ask me@differentiable.example', "import '@checkpoint/core'", "import 'autodiff-kitchen'",
])('%j has none', (code) => expect(hasWork(code)).toBe(false));

test.each([
  ['three', '/app', '/app/node_modules/three/build/three.core.js', true],
  ['three', '/app', '/store/node_modules/.pnpm/three@0.180.0/node_modules/three/src/a.js', true],
  ['three', '/app', '/app/node_modules/three-stdlib/index.js', false],
  ['three', '/app', '/app/node_modules/three/node_modules/other/index.js', false],
  ['three/src/math/**', '/app', '/app/node_modules/three/src/core/a.js', false],
  ['node_modules/three/**', '/app', '/app/node_modules/.pnpm/three@1/node_modules/three/a.js', true],
  ['@scope/*', '/app', '/app/node_modules/@scope/maths/lib/a.js', true],
  ['src/math/**', '/app (1)', '/app (1)/src/math/deep/a.ts', true],
  ['./src/math', '/app', '/app/src/math/a.ts', true],
  ['/app/src/*.ts', '/app', '/app/src/a.ts', true],
  ['../common/**', '/repo/app', '/repo/common/a.js', true],
  ['src/math/**', '/app', '/app/src/view/a.ts', false],
  ['**/*.js', '/app', '/app/node_modules/three/a.js', false],
  ['src/math/**', 'c:\\app', 'C:/app/src/math/a.ts', true],
  ['three', 'C:\\app', 'C:\\app\\node_modules\\three\\a.js', true],
])('following %s from %s, %s is %s', (entry, root, file, expected) => expect(followMatcher([entry], root)(file)).toBe(expected));

test('a linked workspace package is followed by its name', () => withProject({ 'packages/maths/a.js': '' }, (root) => {
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(join(root, 'packages/maths'), join(root, 'node_modules/maths'), 'junction');
  expect(followMatcher(['maths'], root)(join(root, 'packages/maths/a.js'))).toBe(true);
}));

test.each([
  ['a.js', "import data from './a.json' with { type: 'json' }; <p />"],
  ['a.mts', 'const x = <number>y;'],
  ['a.tsx', 'const x: unknown = <p />;'],
  ['a.ts', '@sealed export class A { constructor(@inject() b: B) {} }'],
  ['a.js', 'export @sealed class A { @tracked accessor x = 1; }'],
])('%s may hold %s', (file, code) => {
  expect(() => parseSync(code, { babelrc: false, configFile: false, parserOpts: { plugins: parserPlugins(file, code) } })).not.toThrow();
});
