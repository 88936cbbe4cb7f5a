// The plugin writes out simple statements itself, unless the tree is asked for. Babel's generator is the oracle.
import { parseSync, transformSync } from '@babel/core';
import ad from 'babel-plugin-ad';
import { expect, test } from 'vitest';
import { programAt } from '../generator/program.js';
import { IMPORTS, tagged } from '../support/cases.js';

const OPTIONS = { filename: 'main.js', babelrc: false, configFile: false }, FORM = new Set(['start', 'end', 'loc', 'extra']);

const treeOf = (code) => JSON.stringify(parseSync(code, OPTIONS).program, (key, value) => (FORM.has(key) || key.endsWith('Comments') ? undefined : value));

function expectSameTree(source, options) {
  const [written, generated] = [false, true].map((ast) => transformSync(source, { ...OPTIONS, compact: false, ...options, ast, plugins: [ad] }).code);
  expect(written).toContain('autodiff-runtime/internal');
  expect(treeOf(written) === treeOf(generated), source).toBe(true);
}

const AWKWARD = tagged(`function f(x, n, s) {
  const a = (-x) ** 2 + -(x ** 2) + (x ** n) ** 3 + x ** n ** 2 + (-2) ** n - -x - (x - n) / (n / x) * -0;
  const b = (s ?? (n || 1)) + ((s ?? n) && 2) + (n ? 1 : s ? 2 : 3) + ((n ? s : 0) ? 4 : 5) + (n & (3 | n)) + +(+n) + (1e21).toFixed().length;
  const c = { 'a"b\\n\\u2028': x, '</script>': -1 }, d = [x, , n];
  return a * b + c['a"b\\n\\u2028'] * d[0] + (typeof (s + n) === 'string') + (!(n < 2) < 1);
}
export const g = grad(f);`) + IMPORTS;

test.for([{}, { compact: true }, { minified: true }, { retainLines: true }])('precedence and escapes survive with %j', (options) => {
  expectSameTree(AWKWARD, options);
});

test.for([0, 1, 2, 3, 4, 5])('generated program %i parses to the same tree either way', (index) => {
  expectSameTree(`${programAt(9, index).source}\nexport const g = grad(f);${IMPORTS}`);
});
