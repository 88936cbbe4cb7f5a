// A tag never changes the answer: each case is judged against the same source, untransformed.
import { describe } from 'vitest';
import { gradientCases } from '../support/cases.js';
import { CHECKPOINT as C } from './support.js';

const f = (body, before = '') => `${before}\nfunction f(x) { ${body} }`;
const STEPS = `${C} for (let i = 0; i < 7; i++)`, X = '[0.3, 0.7, -0.4]';

describe('loops', () => gradientCases({
  'for, of any length': [`function f(x, n) { let y = x; ${C} for (let i = 0; i < n; i++) y = Math.sin(y) + x * i; return y * x; }`, ['0.3, 0', '0.3, 1', '0.3, 2', '0.3, 11']],
  'for-of, over what it changes': [f(`let y = 1, i = 0; ${C} for (const v of x) { y = Math.sin(y * v); x[++i % 3] += y; } return y * x[0];`), X],
  'for-of, over a list that grows': [f(`const queue = [...x]; let y = 1; ${C} for (const v of queue) { y = Math.cos(y * v); if (queue.length < 8) queue.push(y * v); } return y;`), X],
  'for-of, over entries': [f(`let y = 1; ${C} for (const [i, v] of x.entries()) y = Math.sin(y * v + i); return y;`), X],
  'for-in': [f(`let y = 1; ${C} for (const key in x) { y = Math.sin(y * x[key]); x[key] = y; } return y * x.a;`), '{ a: 0.3, b: 0.7, c: 2 }'],
  'while, until it converges': [f(`let y = 9; ${C} while (Math.abs(y * y - x) > 1e-3) y = (y + x / y) / 2; return y;`), '2'],
  'a condition with an effect': [f(`let y = x, n = 0; ${C} while ((y = Math.sin(y) + x, n++ < 5)) y *= x; return y * n;`), '0.6'],
  do: [f(`let y = x, n = 0; /* @checkpoint */ do y = Math.cos(y * x); while (++n < 9); return y;`), '0.6'],
  'nested, with labelled exits': [f(`${C} outer: for (let i = 0; i < 6; i++) { ${C} for (let j = 0; j < 5; j++) {
    if (j > i) continue outer; if (i + j === 7) break outer; x[j % 3] = Math.sin(x[i % 3] + x[(j + 1) % 3] ** 2); } } return x[0] * x[1] * x[2];`), X],
  'nested, with a buffer of the outer step': [f(`let y = x; ${STEPS} { const w = [y, x]; ${C} for (let j = 0; j < 4; j++) w[j % 2] = Math.sin(w[0] * w[1] + 1); y = w[0] + w[1]; } return y;`), '0.6'],
  'an early return': [`function f(x, stop) { let y = x; ${STEPS} { y = Math.sin(y + x); if (i === stop) return y * y; y *= x; } return y; }`, ['0.6, 0', '0.6, 4', '0.6, 9']],
  'a throw out of the loop': [f(`try { ${STEPS} { x[0] = Math.sin(x[0] * x[1] + 1); if (i === 4) throw new Error('stop'); x[1] *= x[0]; } } catch { x[2] *= x[0]; } return x[1] * x[2];`), X],
  'a catch inside it': [f(`let y = x; ${STEPS} { try { y = risky(y, i); } catch { y = y * x; } finally { y += 0.1; } } return y;`, `function risky(y, i) { if (i % 3 === 1) throw new Error('no'); return Math.sin(y); }`), '0.6'],
  'two in a row, in a helper': [f('relax(x, 4); x[1] *= x[0]; relax(x, 6); return x[0] * x[2];', `function relax(u, n) { ${C} for (let i = 0; i < n; i++) u[i % 3] = Math.sin(u[0] * u[1] + u[2]); }`), X],
  'in a recursive helper': [f('return descend(x, 2);', `function descend(y, depth) { ${C} for (let i = 0; i < 3; i++) y = Math.sin(depth ? descend(y, depth - 1) : y) + 0.3; return y; }`), '0.6'],
  'inside a sum': [f(`let sum = 0; for (const v of x) { let y = v; ${STEPS} y = Math.sin(y) + v; sum += y; } return sum;`), X],
  'in another module': [`import { relax } from './relax.js'; const f = (x) => relax(x) * x;`, '0.6', { files: { 'relax.js': `export function relax(y) { ${STEPS} y = Math.cos(y); return y; }` } }],
}));

describe('state', () => gradientCases({
  'swapped buffers': [f(`let u = x.slice(), v = x.slice(); ${STEPS} { for (let j = 0; j < 3; j++) v[j] = u[j] * u[(j + 1) % 3] + 0.4; [u, v] = [v, u]; } return u[0] * v[1];`), [X, `new Float64Array(${X})`]],
  'buffers that swap in an object': [f(`const s = { u: [...x], v: [0, 0, 0] }; ${STEPS} { for (let j = 0; j < 3; j++) s.v[j] = Math.cos(s.u[j] * s.u[(j + 1) % 3]); [s.u, s.v] = [s.v, s.u]; } return s.u[0] * s.v[1];`), X],
  'replaced by map': [f(`let u = x; ${STEPS} u = u.map((v, j) => Math.cos(v * u[(j + 1) % 3])); return u[0] * u[1];`), [X, `new Float64Array(${X})`]],
  'the last two states': [f(`let u = x, old = x; ${STEPS} [u, old] = [u.map((v, j) => Math.sin(2 * v - old[j] ** 2)), u]; return u[0] * old[1];`), X],
  'made in one step and changed in later ones': [f(`let u = x; ${STEPS} { if (i % 3 === 0) u = [u[1], u[0] * u[2], 1]; u[i % 3] = Math.sin(u[0] + u[1] * u[2]); } return u[0] * u[1];`), X],
  'a history of objects': [f(`const all = [{ v: x }]; ${STEPS} { all.push({ v: Math.sin(all[i].v + x) }); all[i >> 1].v *= 1.1 * x; } return all.reduce((p, { v }) => p + v * v, 0);`), '0.6'],
  'a linked list': [f(`let head = { v: x, next: null }; ${STEPS} head = { v: Math.cos(head.v * (head.next?.v ?? x)), next: head }; let y = 1; for (; head; head = head.next) y *= head.v; return y;`), '0.6'],
  'a queue': [f(`const q = [...x]; ${STEPS} { q.push(Math.cos(q.shift() * q[0])); if (i === 3) q.splice(1, 1, q[0] * q[1], 0.2); } return q[0] * q.at(-1);`), X],
  'sorted each step': [f(`${STEPS} { x.sort((a, b) => a - b); x[0] = Math.cos(x[0] * x[2]) + 0.1 * i; } return x[0] * x[1] + x[2];`), X],
  'bulk writes': [f(`const w = new Float64Array(6); ${STEPS} { w.copyWithin(3, 0, 3); w.set(x); x.fill(Math.cos(w[0] * w[4] + w[2]), i % 3); x.reverse(); } return x[0] * w[5];`), `new Float64Array(${X})`],
  'overlapping views': [f(`const a = x.subarray(0, 2), b = x.subarray(1); ${STEPS} { if (i % 2) a[1] = Math.cos(a[0] * b[0]); else b[i % 4 >> 1] = Math.sin(b[1] + a[1]); } return x[1] * x[2];`), `new Float64Array(${X})`],
  'a view made in each step': [f(`${STEPS} { const row = x.subarray(i % 2); row[0] = Math.cos(row[0] * row[1]); } return x[0] * x[1];`), `new Float64Array(${X})`],
  'indices in an integer array': [f(`const at = Int32Array.of(0, 1); ${STEPS} { x[at[0]] = Math.cos(x[at[0]] * x[at[1]]); at[i % 2] = (at[0] + at[1] + 1) % 3; } return x[0] * x[1] * x[2];`), X],
  'a constant that changes after the loop': [f(`const k = [2, 3]; let y = x; ${STEPS} y = Math.sin(y * k[i % 2]); k[0] = 7; k.pop(); return y * k[0];`), '0.6'],
  'an input that changes after the loop': [f(`let y = 1; ${STEPS} y = Math.sin(y + x[i % 3] ** 2); x[0] = y * x[1]; x[1] = 5; return x[0] * y;`), X],
  'fields that come and go': [f(`const o = { a: x }; ${STEPS} { if ('b' in o) { o.a = Math.sin(o.a * o.b); delete o.b; } else o.b = o.a + x; } return o.a * o.b;`), '0.6'],
  'a Map': [f(`const m = new Map([[0, x]]); ${STEPS} { m.set(i + 1, Math.cos(m.get(i) * x + m.size)); if (i % 2) m.delete(i - 1); } let y = 1; for (const v of m.values()) y = y * v + 1; return y;`), '0.6'],
  'a Map that is iterated and changed': [f(`const m = new Map(x.map((v, i) => [i, v])); let y = 1; ${C} for (const [key, v] of m) { y = Math.cos(y * v); if (key < 4) m.set(key + 3, y * v); m.delete(1); } return y;`), X],
  'a Set': [f(`const seen = new Set(); let y = x; ${STEPS} { y = seen.has(i % 3) ? Math.sin(y) : y * x + 1; seen.add(i % 3); } return y;`), '0.6'],
  'captured variables': [f(`let y = x, n = 0; const step = () => { y = Math.sin(y + ++n) * x; }; ${STEPS} step(); return y * n;`), '0.6'],
  'closures made in the loop': [f(`const later = []; let y = x; ${STEPS} { const v = (y = Math.sin(y) + x); later.push((z) => z * v + i); } return later.reduce((z, g) => Math.sin(g(z)), 1);`), '0.6'],
  'module variables': [f(`level = x; ${STEPS} { level = Math.sin(level + ++ticks) * x; } return level;`, 'let level = 0, ticks = 0;'), '0.6', { reset: 'level = ticks = 0', effects: '[level, ticks]' }],
  'a module array that is replaced': [f(`let y = x; ${STEPS} { gains = [gains[1], gains[0] + 0.1]; y = Math.sin(y * gains[0]); } return y;`, 'let gains;'), '0.6', { reset: 'gains = [1, 2]', effects: 'gains' }],
  'private fields': [f(`const body = new Body(x); ${STEPS} body.step(x); return body.energy;`,
    'class Body { #q; #p = 0; #n = 0; constructor(q) { this.#q = q; } step(k) { this.#p -= k * Math.sin(this.#q) / ++this.#n; this.#q += this.#p; } get energy() { return this.#q * this.#p; } }'), '0.6'],
  'instances made in the loop': [f(`let v = new V(x, 1); ${STEPS} v = v.turn(x); return v.a * v.b;`,
    'class V { #b; constructor(a, b) { this.a = a; this.#b = b; } get b() { return this.#b; } turn(t) { this.#b += t; return new V(Math.sin(this.#b), this.a * t); } }'), '0.6'],
  'another argument': [`function f(x, out) { ${STEPS} out[i % 2] = Math.sin(out[0] * out[1] + x); return out[0] * out[1]; }`, '0.6, [1, 2]'],
}));

describe('functions', () => {
  for (const tag of ['checkpoint', 'preaccumulate']) {
    const g = (source) => `/* @${tag} */ ${source}`, loop = (step) => `let y = x; for (let i = 0; i < 4; i++) y = ${step}; return y * x;`;
    describe(`@${tag}`, () => gradientCases({
      'numbers in and out': [f(loop('g(y, x) + g(x, 2)'), g('function g(a, b) { if (a > 1) return Math.sin(a * b); for (let i = 0; i < 3; i++) a = Math.cos(a * b); return a; }')), '0.6'],
      'a list for a result': [f(loop('g(y, x).reduce((a, b) => a * b)'), g('const g = (a, b) => [Math.sin(a), a + b];')), '0.6'],
      'an argument that it changes': [f('g(x); x[1] *= g(x); return x[0] * x[1];', g('function g(u) { u[0] = Math.sin(u[0] * u[1] + u[2]); return u[0] * u[2]; }')), X],
      'an argument that changes later': [f('const y = g(x); x[0] = y * y; return g(x) * y;', g('const g = (u) => Math.sin(u[0] * u[1]);')), X],
      'an effect': [f(loop('g(y)'), `let calls = 0; ${g('function g(a) { return Math.sin(a * ++calls); }')}`), '0.6', { reset: 'calls = 0', effects: 'calls' }],
      'a captured variable that it changes': [f(`let z = x; ${g('const g = (a) => { z = Math.sin(z * a); return z + a; };')} ${loop('g(y) * z')}`), '0.6'],
      recursion: [f('return g(x, 3);', g('function g(a, n) { return n ? Math.sin(g(a, n - 1) * g(a + 1, n - 1)) : a; }')), '0.6'],
      'a throw': [f('try { g(x); } catch { x[1] *= x[0]; } return x[1];', g(`function g(u) { u[0] = Math.sin(u[0] * u[2]); if (u[0] < 1) throw new Error('low'); return u[0]; }`)), X],
      'an unused infinite slope': [f('const y = g(x - 1); return x > 2 ? y : x * x;', g('const g = (a) => Math.sqrt(a);')), '1', { want: [2] }],
      'a method, in a checkpointed loop': [f(`const o = new A(); let y = x; ${STEPS} y = o.g(y) + x; return y;`, `class A { k = 1; ${g('g(a) { return Math.sin(a + this.k++); }')} }`), '0.6'],
    }));
  }
});

describe('@independent', () => {
  const EACH = '/* @independent */ for (let i = 0; i < 3; i++)';
  gradientCases({
    'a sum that is the result': [f(`let sum = 0; ${EACH} { let y = x[i]; for (let j = 0; j < 4; j++) y = Math.sin(y + x[0]); sum += y; } return sum / 3;`), X],
    'a sum that is squared': [f(`let sum = x[0]; ${EACH} sum += Math.sin(x[i] * x[0]); return sum * sum;`), X],
    'two sums': [f(`let a = 0, b = 0; ${EACH} { const y = Math.sin(x * i); a += y; if (i) b -= y * y; } return a / b;`), '0.6'],
    'a result for each iteration': [f(`const out = []; ${EACH} out.push(Math.sin(x[i] * x[0] + 1)); return out[0] * out[1] * out[2];`), X],
    'a shared scratch buffer': [f(`const w = [0, 0]; let sum = 0; ${EACH} { w[0] = x[i] ** 2; w[1] = Math.sin(w[0]); sum += w[0] * w[1]; } return sum * sum;`), X],
    'an input that changes after the loop': [f(`let sum = 0; ${EACH} sum += Math.sin(x[i] * x[0]); x[0] *= x[1]; return sum + x[0];`), X],
    'a generator in a variable': [f(`let sum = 0, seed = 7; ${EACH} { seed = (seed * 13) % 31; sum += Math.sin(x[i] * seed / 9); } return sum * sum;`), X],
    'a dependence through memory': [f(`let sum = 0; ${EACH} { x[(i + 1) % 3] *= Math.cos(x[i]); sum += x[i] ** 2; } return sum;`), X],
    'a dependence that only the indices show': [`function f(x, to) { ${EACH} x[to[i]] = Math.sin(x[i] * x[0] + 1); return x[0] + x[1] + x[2]; }`, [`${X}, [0, 1, 2]`, `${X}, [1, 2, 0]`]],
    'an early exit': [f(`let sum = 0; ${EACH} { if (x[i] < 0) break; sum += x[i] ** 3; } return Math.sin(sum);`), X],
    'around a checkpointed loop': [f(`let sum = 0; ${EACH} { let y = x[i]; ${C} for (let j = 0; j < 5; j++) y = Math.cos(y * x[0]); sum += y; } return sum * sum;`), X],
  });
});
