// Source as people save it behaves like a clean file.
import { join } from 'node:path';
import { grad } from 'autodiff-runtime';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { describe, expect, test } from 'vitest';
import { errorOf, run } from '../support/cases.js';
import { compile, importFile, transform, withProject } from '../support/project.js';

const CLEAN = `import { grad } from 'autodiff-runtime';
import { square } from './square.js';
// @differentiable
export function f(x) {
  const y = square(x);
  return y * x;
}
export const slope = grad(f)(2);
`;
const SQUARE = 'export function square(v) {\n  return v * v;\n}\n';

const SAVED = {
  'CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'CR': (text) => text.replaceAll('\n', '\r'),
  'a BOM': (text) => `\uFEFF${text}`,
  'a BOM and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'a shebang': (text) => `#!/usr/bin/env node\n${text}`,
  'no semicolons': (text) => text.replaceAll(';', ''),
  'tabs, trailing spaces and no last newline': (text) => text.replaceAll('  ', '\t').replaceAll('\n', ' \n').trimEnd(),
  'non-ASCII names': (text) => `/* 𝛑 ≈ 3 */ ${text.replace(/\bx\b/g, 'θ').replace(/\by\b/g, '面積').replace(/\bv\b/g, '𝑣')}`,
};

/** Builds a project with Vite, which also removes types and JSX, and imports the bundle. */
const bundle = (files, entry = Object.keys(files)[0]) => withProject(files, async (root) => {
  await build({
    root, configFile: false, logLevel: 'silent', plugins: [ad()],
    esbuild: { jsxFactory: 'h', target: 'es2022', tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } },
    build: { ssr: join(root, entry), rollupOptions: { external: [/^autodiff-runtime/], output: { entryFileNames: 'bundle.js' } } },
  });
  return importFile(join(root, 'dist/bundle.js'));
});

function expectCube({ f, slope }) {
  expect([f(2), slope, grad(f)(2)]).toEqual([8, 12, 12]);
}

describe.each(Object.entries(SAVED))('%s', (_, save) => {
  const files = { 'main.js': save(CLEAN), 'square.js': save(SQUARE) };
  test('through Babel', async () => expectCube(await compile(files)));
  test('through Vite', async () => expectCube(await bundle(files)));

  test('keeps the line in an error', async () => {
    const source = save(CLEAN.replace('square(x)', 'parseFloat(x * x)')), line = source.startsWith('#!') ? 6 : 5;
    expect((await errorOf(() => transform(source))).message).toContain(`main.js:${line}: parseFloat`);
  });
});

test('non-ASCII paths with spaces', async () => {
  const helper = 'géo métrie/平方.js';
  expectCube(await compile({ 'main.js': CLEAN.replace('square.js', helper), [helper]: SQUARE }));
  expectCube(await bundle({ 'données (1)/é.js': CLEAN.replace('./square.js', `../${helper}`), [helper]: SQUARE }));
});

describe('dialects', () => {
  const H = 'const h = (tag, props) => ({ tag, props });';
  test.each([
    ['JSX elsewhere', 'jsx', `${H} export const view = <b n={1} />; /* @differentiable */ export const f = (x) => x ** 3;`],
    ['JSX inside', 'jsx', `${H} export let view; /* @differentiable */ export function f(x) { view = <b n={1} />; return x ** 3; }`],
    ['TSX', 'tsx', `${H} const id = <T,>(v: T): T => v; export const view = <b />; /* @differentiable */ export const f = (x: number) => id(x) ** 3;`],
    ['casts and enums', 'ts', `enum Power { Two = 2, Three } interface P { x?: number }
      /* @differentiable */ export function f(x: number, p: P = { x }): number { return (<number>p.x!) ** (Power.Three as number) satisfies number; }`],
    ['parameter properties', 'ts', `class Cube { constructor(private readonly side: number) {} volume(this: Cube): number { return this.side ** 3; } }
      /* @differentiable */ export const f = (x: number): number => new Cube(x).volume();`],
    ['decorators elsewhere', 'ts', `const mark = (..._: unknown[]): any => {}; @mark export class Service { @mark name = 'a'; run(@mark n: number) { return n; } }
      /* @differentiable */ export const f = (x: number) => x ** 3;`],
    ['a tag on the first overload', 'ts', `/** @differentiable */ export function f(x: number): number;
      export function f(x: number, n: number): number;
      export function f(x: number, n = 3): number { return x ** n; }`],
    ['a tag on the implementation', 'ts', `export function f(x: number): number;
      /** @differentiable */ export function f(x: number, n = 3): number { return x ** n; }`],
    ['a type that lies', 'ts', '/* @differentiable */ export const f = (x: number) => { const v: number = [x] as any; return (v as any)[0] ** 3; };'],
  ])('%s', async (_, extension, source) => {
    expectCube(await bundle({ [`main.${extension}`]: `import { grad } from 'autodiff-runtime';\n${source}\nexport const slope = grad(f)(2);` }));
  });
});

describe('a tag', () => {
  test.each([
    ['before export', '/* @differentiable */ export function f(x) { return x ** 3; }'],
    ['after export', 'export /* @differentiable */ function f(x) { return x ** 3; }'],
    ['before an arrow', 'export const f = /* @differentiable */ (x) => x ** 3;'],
    ['on a function expression', '// @differentiable\nexport const f = function (x) { return x ** 3; };'],
    ['in JSDoc', '/**\n * A cube.\n * @param {number} x\n * @differentiable\n */\nexport function f(x) { return x ** 3; }'],
    ['above another comment', '// @differentiable\n\n/** A cube. */\nexport const f = (x) => x ** 3;'],
    ['on a default export', '/* @differentiable */ export default function f(x) { return x ** 3; } export { f };'],
    ['on a method', 'export const { f } = { /* @differentiable */ f(x) { return x ** 3; } };'],
    ['on a class method', 'class A { /* @differentiable */ f(x) { return x ** 3; } } export const { f } = new A();'],
    ['on a static method', 'class A { /* @differentiable */ static f(x) { return x ** 3; } } export const { f } = A;'],
    ['on a class field', 'class A { /* @differentiable */ f = (x) => x ** 3; } export const { f } = new A();'],
    ['on a closure', 'export const f = ((n) => { /* @differentiable */ function f(x) { return x ** n; } return f; })(3);'],
    ['as a directive', `export function f(x) { 'use differentiable'; return x ** 3; }`],
    ['as a directive in an arrow', 'export const f = (x) => { "use differentiable"; return x ** 3; };'],
  ])('%s gives companions, and keeps the name and length', async (_, source) => {
    const { f } = await compile(source);
    expect([f.name, f.length, f(2), grad(f)(2)]).toEqual(['f', 1, 8, 12]);
  });

  test.each([
    ['prose', '// This is not @differentiable yet.'],
    ['a string', 'export const text = `\n// @differentiable\n`;'],
  ])('does not count in %s', async (_, before) => {
    const { f } = await compile(`${before}\nexport function f(x) { return x; }`);
    expect(() => grad(f)).toThrow('[not-compiled]');
  });

  test('keeps hoisting', async () => {
    const { early } = await run('export const early = [grad(f)(2), [f].map((g) => grad(g))[0](2)];\n/* @differentiable */ function f(x) { return x ** 3; }');
    expect(early).toEqual([12, 12]);
  });
});
