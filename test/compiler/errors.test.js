import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { BUILD_ERRORS, RUN_ERRORS, WARNINGS } from '../support/cases-errors.js';
import { errorOf, importsFor, run } from '../support/cases.js';
import { transform } from '../support/project.js';

const rowsOf = (table) => Object.entries(table).flatMap(([code, rows]) => rows.map((row) => [code, ...row]));
const requested = (source) => (/\b(grad|jvp|hvp|enclose)\(f\b/.test(source) ? source : `${source}\ngrad(f)(2);`);
const buildError = (source) => errorOf(() => transform(source + importsFor(source)));

function expectRefusal(error, code, source, message) {
  const line = source.split('\n').findIndex((text) => text.endsWith('// here')) + 1, [first] = error.message.split('\n');
  expect(first).toMatch(message);
  if (line) expect(first).toContain(`main.js:${line}: `);
  expect(first).toContain(`[${code}]`);
  expect(error.code).toBe(code);
}

describe('the build refuses', () => {
  test.each(rowsOf(BUILD_ERRORS))('%s: %s', async (code, _, source, message) => {
    const error = await buildError(requested(source));
    expectRefusal(error, code, source, message);
    expect(error.message, 'a code frame').toMatch(/>.*\|.*here/);
  });

  test('a tagged function that nobody has differentiated yet', async () => {
    expect((await buildError('/* @differentiable */ export const f = (x) => parseFloat(x * x);')).code).toBe('lossy-conversion');
  });

  test('all of a file\'s problems at once, each once', async () => {
    const { message, loc } = await buildError([
      '/* @differentiable */ const a = (x) => parseFloat(x * x);',
      '/* @differentiable */ const b = (x) => Reflect.get([x * x], 0)',
      '  + structuredClone(x * x);',
      '/* @differentiable */ const c = 3;',
      'grad(a); jvp(a);',
    ].join('\n'));
    const problems = [...message.matchAll(/main\.js:(\d+): .*\[([a-z-]+)\]$/gm)].map(([, line, code]) => `${line} ${code}`);
    expect(problems.toSorted()).toEqual(['1 lossy-conversion', '2 opaque-call', '3 lossy-conversion', '4 misplaced-tag']);
    expect(problems[0]).toMatch(`${loc.line} `);
  });

  test('with the chain of calls, across files and through callbacks', async () => {
    const files = { 'text.js': '\nexport const viaText = (v) => parseFloat(v * v);' };
    const { message } = await errorOf(() => run([
      `import { viaText } from './text.js';`,
      'const each = (list) => list.map((v) => viaText(v));',
      '/* @differentiable */',
      'export const f = (x) => each([x])[0];',
    ].join('\n'), files));
    expect(message.match(/\w+\.[jt]s:\d+/g)).toEqual(['text.js:2', 'main.js:2', 'main.js:4']);
    expect(message).toMatch(/called from .*main\.js:4$/);
  });
});

describe('the run refuses', () => {
  const cases = rowsOf(RUN_ERRORS).flatMap((row) => [true, false].map((optimise) => [row[0], row[1], optimise, ...row.slice(2)]));
  test.each(cases)('%s: %s (optimise: %s)', async (code, _, optimise, source, message) => {
    expectRefusal(await errorOf(() => run(requested(source), {}, { optimise })), code, source, message);
  });
});

describe('the build warns', () => {
  afterEach(() => vi.restoreAllMocks());
  test.each(rowsOf(WARNINGS))('%s: %s', async (code, _, source, message) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await run(requested(source));
    expect(warn).toHaveBeenCalledOnce();
    expectRefusal({ code, message: warn.mock.calls[0][0] }, code, source, message);
  });
});

describe('misspelt tags', () => {
  afterEach(() => vi.restoreAllMocks());
  const warningsFor = (comment) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    transform(`\n${comment}\nexport const f = (x) => x;`);
    return warn.mock.calls.flat();
  };

  test.each(['differentable', 'Differentiable', 'diferentiable'])('@%s is a warning', (tag) => {
    expect(warningsFor(`/* @${tag} */`)).toEqual([expect.stringMatching(/main\.js:2: .*Did you mean @differentiable\? \[misspelt-tag\]/)]);
  });

  test.each(['/** @deprecated */', '// Write to a@differentable.example.'])('%s is not', (comment) => {
    expect(warningsFor(comment)).toEqual([]);
  });
});

describe('every error code', () => {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const runtime = readdirSync(new URL('../../packages/runtime/src', import.meta.url), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = read('packages/babel-plugin-ad/src/diagnostics/catalogue.ts') + runtime.map((name) => read(`packages/runtime/src/${name}`)).join('');
  const codes = [...new Set([...source.matchAll(/\b(?:entry|refuse|refusal)\('([a-z-]+)'/g)].map(([, code]) => code))].sort();

  test('has a section in docs/errors.md, and no section is left over', () => {
    expect([...read('docs/errors.md').matchAll(/^### ([a-z-]+)\r?$/gm)].map(([, code]) => code).sort()).toEqual(codes);
  });

  test('is provoked by a test', () => {
    const elsewhere = ['compiler/errors', 'compiler/modules', 'runtime/operators', 'runtime/rules'].map((name) => read(`test/${name}.test.js`)).join('');
    expect(codes.filter((code) => !(code in BUILD_ERRORS || code in RUN_ERRORS || code in WARNINGS || elsewhere.includes(code)))).toEqual([]);
  });
});
