import { describe, expect, test } from 'vitest';
import { RULES } from '../../packages/babel-plugin-ad/src/rules/partials.ts';
import { checkGradient, gradientCases } from '../support/cases.js';

/** An expression in x and y for each rule. */
const USES = {
  '+': 'x + y', '-': 'x - y', '*': 'x * y', '/': 'x / y', '%': '(7 * x) % y', '**': 'x ** y',
  negate: '-x', plus: '+x', step: 'x++ * --y * x', Number: 'Number(x)', number: '[x][0] + y', withValue: 'Math.max(...[x, y].concat(0))',
  'Math.acosh': 'Math.acosh(1 + x)', 'Math.atan2': 'Math.atan2(x, -y)', 'Math.pow': 'Math.pow(x, y)',
  'Math.hypot': 'Math.hypot(x, y, 2)', 'Math.max': 'Math.max(x, y, 0)', 'Math.min': 'Math.min(1, y, x)',
  'Math.abs': 'Math.abs(x - y) * Math.abs(x)', 'Math.cbrt': 'Math.cbrt(x) * Math.cbrt(-y)',
};
/** Differences cannot see the slope of these. */
const ROUNDED = ['Math.fround', 'Math.f16round'];
/** Only tangents have these, so the tests of second derivatives cover them. */
const IN_TANGENTS = ['weigh', 'times', 'orZero'];

describe('each rule matches differences', () => {
  test.each(Object.keys(RULES).filter((name) => !ROUNDED.includes(name) && !IN_TANGENTS.includes(name)))('%s', (name) => {
    expect(name in USES || name.startsWith('Math.'), 'the rule has an entry in USES').toBe(true);
    return checkGradient(`const f = (x, y) => ${USES[name] ?? `${name}(x) * y`};`, '0.31, 0.57', { wrt: [0, 1] });
  });

  test.each(ROUNDED.filter((name) => name.slice(5) in Math))('%s has slope 1', (name) => checkGradient(`const f = (x) => ${name}(x);`, '0.1', { want: [1] }));
});

const sum = (terms) => `const f = (x) => ${terms.map((term, i) => `(${term.replaceAll('$', `x[${i}]`)})`).join(' + ')};`;

/** A case from rows of `[term, point, slope]`, where `$` is the term's own input. */
const slopes = (...rows) => [sum(rows.map(([term]) => term)), `[${rows.map(([, point]) => point)}]`, { want: rows.map(([, , slope]) => slope) }];

describe('closed forms', () => gradientCases({
  'rounding has slope 0': slopes(...['ceil', 'floor', 'round', 'trunc', 'sign', 'clz32'].map((name) => [`Math.${name}($)`, 2.3, 0]), ['Math.imul($, 3)', 2.3, 0]),
  'bit operations have slope 0': slopes(...['$ | 0', '$ & 7', '$ ^ 1', '~$', '$ << 1', '$ >> 1', '$ >>> 0'].map((term) => [term, 5.5, 0])),
  'comparisons have slope 0': slopes(['($ > 1) * $', 2, 1], ['($ <= 1) * $', 2, 0], ['+!$', 2, 0], ['Number($ === 2) * $', 2, 1]),
  'constant powers': slopes(...[0, 1, 2, 3, 8, 9, -1, -2, 0.5, 1.5].map((n) => [`$ ** ${n}`, 1.5, n * 1.5 ** (n - 1)])),
  'powers at zero': slopes(['$ ** 0', 0, 0], ['$ ** 1', 0, 1], ['$ ** 2', 0, 0], ['$ ** 12', 0, 0], ['$ ** 1.5', 0, 0], ['0 ** $', 2, 0]),
  'powers of a negative base': slopes(['$ ** 3', -2, 12], ['$ ** -2', -2, 0.25], ['Math.pow($, 11)', -1, 11]),
  'a polynomial at zero': ['function f(x) { let s = 0; for (let k = 0; k < 4; k++) s += (k + 2) * x ** k; return s; }', '0', { want: [3] }],
  'the remainder of a negative number': ['const f = (x, y) => x % y;', '-7.5, 2', { wrt: [0, 1], want: [1, 3] }],
  'kinks': slopes(['Math.abs($)', 0, 0], ['Math.hypot($, 0)', 0, 0], ['Math.max($, 0)', 0, 0.5], ['Math.min($, $)', 2, 1], ['Math.max($, 1, 1, 1)', 1, 0.25]),
  'ties in a spread list': ['const f = (x) => Math.min(...x);', '[1, 5, 1]', { want: [0.5, 0, 0.5] }],
  'softplus at its seam': slopes(['Math.max($, 0) + Math.log1p(Math.exp(-Math.abs($)))', 0, 0.5]),
  'saturation': slopes(['Math.tanh($)', 800, 0], ['Math.tanh($)', 22, Math.cosh(22) ** -2], ['1 / (1 + Math.exp(-$))', -800, 0], ['Math.expm1($)', -50, Math.exp(-50)]),
  'large arguments': slopes(['Math.asinh($)', 1e200, 1e-200], ['Math.acosh($)', 1e200, 1e-200], ['Math.hypot($, 4e200)', 3e200, 0.6], ['1e200 / $', 2e200, -0.25e-200]),
  'atan2 of tiny arguments': ['const f = (y, x) => Math.atan2(y, x);', '1e-200, 1e-200', { wrt: [0, 1], want: [0.5e200, -0.5e200] }],
  'asin beside 1': slopes(['Math.asin($)', 1 - 2 ** -40, 1 / Math.sqrt(2 ** -39 - 2 ** -80)]),
  'an infinite slope shows': slopes(['Math.sqrt($)', 0, Infinity]),
  'a NaN that reaches the result shows': ['const f = (x) => Math.log(x);', '-1', { want: [NaN] }],
  'a singular value that is not used': ['function f(x) { const r = Math.sqrt(x * x), bad = Math.log(r) / r; return r > 0 ? bad : 3 * x; }', '0', { want: [3] }],
  'a singular element that is never read': ['const f = (x) => x.map((v) => v * Math.log(v))[1];', '[0, 1]', { want: [0, 1] }],
  'log-sum-exp with an infinite entry': [
    'function f(x) { const top = Math.max(...x); let s = 0; for (const v of x) s += Math.exp(v - top); return top + Math.log(s); }',
    '[1000, 1000, -Infinity]', { want: [0.5, 0.5, 0] }],
  'a product with a zero': ['function f(x) { let p = 1; for (const v of x) p *= v; return p; }', '[2, 0, 3, 5]', { want: [0, 30, 0, 0] }],
}));
