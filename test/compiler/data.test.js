import { describe } from 'vitest';
import { gradientCases } from '../support/cases.js';

describe('mutation and aliasing', () => gradientCases({
  'arguments written in place': ['function f(u, v) { let d = 0.5; for (let i = 0; i < u.length; i++) { const c = u[i] + v[i]; u[i] += d; d = u[i] * c; } return d; }',
    'Float64Array.of(0.1, 0.2), Float64Array.of(0.5, -0.4)', { wrt: [0, 1] }],
  'two buffers swapped': [`function f(start, k) {
    let u = start.slice(), next = new Float64Array(u.length);
    for (let s = 0; s < 5; s++) { for (let i = 1; i < u.length - 1; i++) next[i] = u[i] + k * u[i] * (u[i - 1] - 2 * u[i] + u[i + 1]); [u, next] = [next, u]; }
    return u[1] * u[2];
  }`, 'Float64Array.of(0.1, 0.5, 0.9, 0.7), 0.2', { wrt: [0, 1] }],
  'one array as input and output': [
    'function times(out, a, b) { for (let i = 0; i < 3; i++) out[i] = a[i] * b[2 - i]; } function f(x) { const y = [...x], z = y; times(z, y, y); times(y, x, z); return y[0] + y[1] * z[2]; }',
    '[0.6, 1.2, -0.8]'],
  'indices that are overwritten': [
    'function f(x, next) { const y = x.slice(); for (let i = 0, k = 0; i < 6; i++) { const j = next[k]; y[j] = y[k] * y[j] + 0.1; next[k] = (j + 1) % 3; k = j; } return y[0] + y[1] + y[2]; }',
    '[0.9, 1.1, 0.7], Int32Array.of(2, 0, 1)'],
  'an index made from the input': ['function f(t, table) { const i = Math.floor(t), w = t - i; return table[i] * (1 - w) + table[i + 1] * w; }', '1.3, [2, 3, 7]', { wrt: [0, 1] }],
  'scratch space in an argument': ['function f(x, scratch) { scratch[0] = x * x; scratch[1] *= scratch[0]; return scratch[1] * x; }', '1.5, Float64Array.of(9, 2)'],
  'scratch space in the module': [`const scratch = new Float64Array(2); let last = 0;
    function load(x) { scratch[0] = Math.sin(x); scratch[1] = x * x; last = scratch[0] * scratch[1]; }
    function f(x) { load(x); const first = last; load(first + x); return first * last + scratch[1]; }`, '0.8', { effects: '[scratch, last]' }],
  'an input or a constant, by branch': ['const fixed = [2, 3]; function f(x) { let s = 0; for (let i = 0; i < 4; i++) { const v = i % 2 ? x : fixed; s += v[0] * v[1] * x[0]; } return s; }', '[0.5, 1.5]'],
  'objects made and replaced': [`const add = (a, b) => ({ x: a.x + b.x, y: a.y + b.y });
    function f(p) { const b = { at: add(p, p), v: { x: p.y, y: 1 } }, first = b.at; for (let i = 0; i < 3; i++) { b.v.y -= b.at.x * b.v.x; b.at = add(b.at, b.v); } return b.at.y * first.x; }`, '{ x: 0.3, y: 0.6 }'],
  'shared and cyclic objects': [`function ring() { const a = { x: 0.2 }, b = { x: 1.1, next: a }; a.next = b; return [{ a, b, k: 2 }, { a: b, b: a, k: 3 }]; }
    function f(springs) { let e = 0; for (const s of springs) e += s.k * (s.a.x - s.b.x) ** 2 * s.a.next.x; return e; }`, 'ring()'],
  'elimination with row swaps': [`function f(a) {
    let det = 1;
    for (let c = 0; c < a.length; c++) {
      let p = c;
      for (let r = c + 1; r < a.length; r++) if (Math.abs(a[r][c]) > Math.abs(a[p][c])) p = r;
      if (p !== c) { [a[p], a[c]] = [a[c], a[p]]; det = -det; }
      det *= a[c][c];
      for (let r = c + 1; r < a.length; r++) { const k = a[r][c] / a[c][c]; for (let j = c; j < a.length; j++) a[r][j] -= k * a[c][j]; }
    }
    return det;
  }`, '[[0.1, 2, 1], [3, 0.5, -1], [1, 4, 0.3]]'],
  'a length that is assigned': ['function f(x) { const a = [x, x * x, x ** 3], last = a[2]; a.length = 1; a[2] = 5; return last * a[2] + (a[1] ?? a[0]); }', '1.1'],
  'holes': ['function f(x) { const a = [x, , x * x]; a[5] = x; return a.map((v) => v * x).reduce((s, v, i) => s + v * i, 0); }', '1.1'],
  'a deleted field': ['function f(x) { const o = { a: x * x, b: x }; const a = o.a; delete o.a; return a * ("a" in o ? 9 : o.a ?? o.b); }', '1.1'],
  'an object without a prototype': ['function f(x) { const o = Object.create(null); o.v = x * x; return o.v; }', '2', { want: [4] }],
  'a cell that changes kind': ['function f(x) { const c = [x * x]; const first = c[0]; c[0] = [first * x]; const second = c[0][0]; c[0] = "text"; return second; }', '1.1'],
  'overlapping views': [
    'function f(x) { const all = new Float64Array(5); all.set(x, 1); const l = all.subarray(0, 3), r = all.subarray(2); for (let i = 0; i < 3; i++) r[i] += l[i] * l[i]; return all[4] * all[3]; }',
    'Float64Array.of(0.3, 0.5, 0.7)'],
  'views of an ArrayBuffer': ['function f(x) { const bytes = new ArrayBuffer(24), a = new Float64Array(bytes), b = new Float64Array(bytes, 8, 2); a[1] = x * x; return b[0] * x; }', '2', { want: [12] }],
  'Float32 and integer storage': [
    'function f(x) { const whole = new Int32Array(1), single = new Float32Array(1); whole[0] = x[0] * 5; single[0] = x[0] * x[1]; return whole[0] * x[1] + single[0]; }',
    'Float32Array.of(1.5, 0.25)', { want: [0.25, 8.5] }],
  'one array as an input and as a constant': ['const twice = (v) => [v, v]; const f = (a, b) => a[0] * b[0] * b[1];', '...twice([2, 3])', { want: [6, 0] }],
  'one array as two inputs': ['const twice = (v) => [v, v]; const f = (a, b) => a[0] * b[0] * b[1];', '...twice([2, 3])', { wrt: [0, 1], want: [12, 4] }],
}));

const VEC = `class Vec {
  constructor(x, y) { this.x = x; this.y = y; }
  static unit = 2;
  static polar(r, a) { return new Vec(r * Math.cos(a), r * Math.sin(a) * Vec.unit); }
  get length() { return Math.hypot(this.x, this.y); }
  set length(l) { this.scale(l / this.length); }
  scale(k) { this.x *= k; this.y *= k; return this; }
  plus(o) { return new Vec(this.x + o.x, this.y + o.y); }
}`;

describe('classes', () => gradientCases({
  'methods and statics': [`${VEC} const f = (v, a) => v.plus(Vec.polar(2, a)).scale(a).y;`, 'new Vec(0.4, 1.2), 0.7', { wrt: [0, 1] }],
  'accessors': [`${VEC} function f(v) { v.length = v.length ** 3; return v instanceof Vec ? v.x : 0; }`, 'new Vec(0.4, 1.2)'],
  'inheritance and private fields': [`class Shape { weight = 2; mass() { return this.weight * this.area(); } }
    class Disc extends Shape { constructor(r) { super(); this.r = r; } area() { return Math.PI * this.r ** 2; } }
    class Ring extends Disc { #hole; constructor(r, hole) { super(r); this.#hole = hole; } area() { return super.area() - Math.PI * this.#hole ** 2; } }
    const f = (x) => [new Disc(x[0]), new Ring(x[0] * x[1], x[1])].reduce((s, shape) => s + shape.mass(), 0);`, '[1.5, 0.6]'],
  'a private method': ['class A { constructor(v) { this.v = v; } #square() { return this.v ** 2; } cube() { return this.#square() * this.v; } } const f = (x) => new A(x).cube();', '2', { want: [12] }],
  'an arrow in a field': ['class A { constructor(v) { this.v = v; } times = (k) => this.v * k; } const f = (x) => new A(x * x).times(x);', '2', { want: [12] }],
  'a constructor function': ['function P(v) { this.v = v; } P.prototype.times = function (k) { return this.v * k; }; const f = (x) => new P(x * x).times(x);', '2', { want: [12] }],
  'an object literal with a method': ['function f(x) { const o = { v: x * x, times(k) { return this.v * k; } }; return o.times(x); }', '2', { want: [12] }],
}));
