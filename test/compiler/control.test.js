import { describe } from 'vitest';
import { gradientCases } from '../support/cases.js';

describe('expressions', () => gradientCases({
  'compound assignment': ['function f(x) { let y = x; y *= y; y /= x + 2; y -= x; y **= 2; y += y++ * --x; y %= 7; return y; }', '1.7'],
  'logical assignment': ['function f(x) { const o = { a: 0, b: x }; o.a ||= x * x; o.b &&= o.b * o.a; o.c ??= o.b + x; return o.c; }', '1.2'],
  'effects inside operands': ['function f(x) { let y = x, i = 0; const a = [x, y * (y *= 2) + (y += x, y * y)]; a[i++] *= a[i]; return a[0] + y; }', '0.9'],
  'short circuits': ['function f(x, o) { let y = x; const hit = x > 0 && (y *= x) > 9; return (o.gain ?? y) * (o.bias || x) * (hit ? 1 : y); }', '1.2, { bias: 0 }'],
  'optional chains': ['const f = (p) => (p.inner?.v ?? 1) * (p.none?.v.w ?? p.k) * (p.act?.(p.k) ?? p.k);', '{ inner: { v: 1.5 }, k: 0.7 }'],
  'defaults that use other parameters': ['const f = (x, y = x * x, { z = y * x } = {}) => y + z;', '1.3'],
  'arguments': ['function total() { let s = 0; for (let i = 0; i < arguments.length; i++) s += arguments[i] ** 2; return s; } const f = (x) => total(x, 2 * x);', '1.3'],
  'names that generated code might want': [
    'const tape = 3, sweep = 2; function f(x, frame) { let d_x = x * frame; { const x = d_x * tape; d_x = x * x; } const Float64Array = sweep; return d_x * x * Float64Array; }',
    '0.4, 0.9', { wrt: [0, 1] }],
  'a Math that is not the global one': ['const Math = { sin: (x) => x * x * x }; const f = (x) => Math.sin(x);', '2', { want: [12] }],
  'Math under other names': ['const { sin, PI } = Math, M = Math; const f = (x) => sin(PI * x) * M.exp(x);', '0.3'],
}));

describe('branches and loops', () => gradientCases({
  'nested branches': [
    'function f(x) { let s = 1; for (let i = 0; i < x.length; i++) { if (x[i] > 0) { if (s > 1.2) s *= x[i]; else s += x[i] * s; } else if (x[i] < -1) s = Math.sin(s * x[i]); } return s; }',
    '[0.4, 1.7, -1.5, -0.2, 0.9]'],
  'a return from two loops': ['function f(x) { let p = x; for (let i = 0; i < 9; i++) for (let j = 0; j < 9; j++) { p = p * x + j; if (p > 200) return Math.log(p) * x; } return -p; }', '1.3'],
  'labels': [`function f(x) {
    let s = x[0];
    rows: for (let i = 0; i < 5; i++) {
      for (let j = 0; j < 3; j++) { if (j === i) continue; s = Math.sin(s) + x[j] * s; if (i + j === 3) continue rows; if (i * j === 8) break rows; }
      s *= x[1];
    }
    done: { if (s > 0) break done; s *= s; }
    return s;
  }`, 'Float64Array.of(0.3, 0.8, -0.6)'],
  'a switch that falls through': [
    "function f(x, ops) { let y = x; for (const op of ops) switch (op) { case 'a': y *= y; case 'b': y += x; break; default: y = Math.cos(y); case 'c': y *= x; } return y; }",
    "0.8, ['a', 'z', 'b', 'c']"],
  'while and do': ['function f(x) { let y = x, n = 0; while (y < 20) { y = y * x + 1; n++; } do y = Math.sqrt(y) * x; while (--n > 1); return y; }', '1.6'],
  'a loop that is never entered': ['function f(x, n) { let y = x * x; for (let i = 0; i < n; i++) y *= x; return y; }', '1.6, 0'],
  'a loop that counts down by twos': ['function f(x) { let y = 1; for (let i = x.length - 1; i >= 0; i -= 2) y = y * x[i] + x[0]; return y; }', '[0.5, 1.5, 0.7, 1.1]'],
  'a counter and a bound that the body changes': ['function f(x) { let n = x.length, s = 1; for (let i = 0; i < n; i++) { s *= x[i]; if (x[i] < 0) { i++; n--; } } return s; }', '[1.1, -0.7, 5, 0.9, 7]'],
  'a counter with a derivative': ['function f(a, h) { let s = 0; for (let t = a; t < 2; t += h) s += h * Math.exp(-t * t); return s; }', '0.13, 0.21', { wrt: [0, 1] }],
  'var outlives its loop': ['function f(x) { for (var i = 0; i < 3; i++) var y = (y ?? 1) * x + i; return y * i; }', '0.7'],
  'for...in': ['function f(p) { let s = 1; for (const key in p) s = s * p[key] + key.length; return s; }', '{ a: 0.5, bb: 1.5 }'],
  'a tape that outgrows its first buffer': ['function f(x) { let y = x; for (let i = 0; i < 1e5; i++) y -= 1e-5 * y * y; return y; }', '0.5'],
}));

describe('calls and closures', () => gradientCases({
  'recursion': ['const power = (x, n) => (n === 0 ? 1 : n % 2 ? x * power(x, n - 1) : power(x * x, n / 2)); const f = (x) => power(x, 11);', '1.05', { want: [11 * 1.05 ** 10] }],
  'mutual recursion': ['const even = (x, n) => (n ? Math.sin(odd(x, n - 1)) * x : x), odd = (x, n) => x + even(x * 0.9, n - 1); const f = (x) => even(x, 6);', '1.05'],
  'recursion over a tree': ['const f = (node) => (node ? node.v * (1 + f(node.left)) + f(node.right) ** 2 : 0);', '{ v: 0.5, left: { v: 1.5 }, right: { v: 0.3, left: { v: 2 } } }'],
  'a closure that writes an outer variable': ['function f(x) { let t = x; const bump = (k) => (t = t * k + x); return bump(x) * bump(t) + t; }', '0.7'],
  'a closure for each iteration': ['function f(x) { const fs = []; for (let i = 1, c = x; i < 4; i++, c *= x) fs.push((t) => Math.sin(t * c + i)); return fs.reduce((t, g) => g(t), x); }', '0.7'],
  'closures that share a variable': ['function meter(v) { return { scale(k) { v *= k; }, read: () => v }; } function f(x) { const m = meter(x); m.scale(x); m.scale(m.read()); return m.read(); }', '1.1'],
  'functions passed and returned': [`const spring = (k, c) => ([q, v]) => [v, -k * q - c * v];
    function euler(rate, y) { for (let s = 0; s < 8; s++) { const d = rate(y); y = y.map((v, i) => v + 0.1 * d[i]); } return y; }
    const f = ({ k, c, start = [1, 0] }) => euler(spring(k, c), start)[0];`, '{ k: 4, c: 0.3 }'],
  'a table of functions': [
    'const table = { tanh: Math.tanh, soft: (v) => Math.log1p(Math.exp(v)), square(v) { return v * v; } }; function f(x, names) { for (const name of names) x = table[name](x); return x; }',
    "0.4, ['soft', 'square', 'tanh']"],
  'a hoisted inner function': ['function f(x) { return twice(twice(x)); function twice(v) { return v * x + v; } }', '0.6'],
  'a tagged function as an argument': ['/* @differentiable */ const model = (w, t) => w[0] * Math.exp(w[1] * t); const f = (w, predict) => (predict(w, 1) - 2) ** 2;', '[0.5, 0.2], model'],
  'rest and spread': [
    'const norm = (...v) => Math.hypot(...v); function f({ a, b: [first, , ...others], ...rest }) { const m = { ...rest, a, ["k" + 1]: first }; return norm(m.a, m.c, ...others) * m.k1; }',
    '{ a: 0.5, b: [1.5, 9, 0.3], c: 1.1 }'],
}));

describe('exceptions', () => gradientCases({
  'try, catch and finally': [`function root(v) { if (v < 0) throw new RangeError('negative'); return Math.sqrt(v); }
    function f(x) { let s = 1; for (const v of x) { try { s *= v; s += root(v); } catch { s *= s; } finally { s += v * v; } } return s; }`, '[1.2, -0.7, 0.5]'],
  'a thrown value with a derivative': ['function f(x) { try { throw { v: x * x }; } catch ({ v }) { return v * x; } }', '2', { want: [12] }],
  'a finally that overrides a return': ['function f(x) { try { return x * x; } finally { if (x > 1) return x ** 3; } }', '2', { want: [12] }],
  'a TypeError from the engine': ['function f(x, o) { let y = x * x; try { y *= x; y *= o.missing.k; } catch { y *= 2; } return y; }', '2, {}', { want: [24] }],
}));

describe('effects', () => gradientCases({
  'a random stream and a log advance once': [`let seed; const log = [], random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    function f(x) { let y = x; for (let i = 0; i < 4; i++) { y *= x + random(); log.push(\`step \${i}: \${y.toFixed(2)}\`); } return y; }`,
  '0.8', { reset: 'seed = 1; log.length = 0', effects: '[seed, log]' }],
  'values with derivatives may be spelt out': [
    "const log = []; function f(x) { const y = x * x; console.assert(Number.isFinite(y), y); log.push(JSON.stringify({ y }), String(y), [x, y].join()); return y * x; }",
    '1.5', { reset: 'log.length = 0', effects: 'log' }],
  'any code may run where no derivative flows': [`const opaque = new Function('n', 'return n + 1'); function* upTo(n) { while (n) yield n--; }
    function f(x, text) { let s = 0; for (const k of upTo(opaque(2))) s += x ** k * parseFloat(text.replace(/,/, '.')); return s; }`, "0.7, '1,5'"],
}));
