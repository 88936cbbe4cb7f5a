import * as runtime from 'autodiff-runtime';
import { describe, expect, test } from 'vitest';
import { errorOf, run } from '../support/cases.js';

const FUNCTIONS = {
  product: '(x, k) => k * x[0] * x[1]',
  spring: '(p) => p.k * p.ends[0].x * p.ends[1].x',
  nested: '(p) => p.layers[0].w[1]',
  entry: '(m) => m.get("a") ** 2',
  square: '(x) => x * x',
  curve: '(x, k) => [x[0] * x[1], k * x[1], 7]',
  record: '(x) => ({ label: "r", sum: x[0] + x[1], rest: Float64Array.of(x[0] * x[1]) })',
  scale: '(x) => { x[0] *= x[1]; return x[0] * x[0]; }',
  counted: '(x, log) => { log.push("call"); return [x[0] * x[1], x[0], x[1]]; }',
  limited: '(x, n) => { let y = x; for (let i = 0; i < n; i++) { y *= x; if (i > 5) throw new RangeError("too far"); } return y; }',
  calling: '(x, report) => { let y = x; for (let i = 0; i < 2; i++) y *= x * report(); return y; }',
};

/** Every request that the tests make, as source, so that the build can specialise it. */
const REQUESTS = {
  grad: 'grad(product)', gradK: 'grad(product, { wrt: 1 })', gradBoth: 'grad(product, { wrt: [1, 0] })', gradMissing: 'grad(product, { wrt: 2 })',
  gradSpring: 'grad(spring)', gradEntry: 'grad(entry)', gradScale: 'grad(scale)', gradCurve: 'grad(curve)', gradLimited: 'grad(limited)',
  gradCalling: 'grad(calling)', gradSquare: 'grad(square)', valueAndGrad: 'valueAndGrad(product)',
  into: 'gradInto(product)', intoBoth: 'gradInto(product, { wrt: [0, 1] })', intoSpring: 'gradInto(spring)', intoSquare: 'gradInto(square)', intoNested: 'gradInto(nested)',
  jvp: 'jvp(product)', jvpBoth: 'jvp(curve, { wrt: [0, 1] })', jvpRecord: 'jvp(record)', jvpNested: 'jvp(nested)',
  vjp: 'vjp(curve)', vjpRecord: 'vjp(record)',
  jacobian: 'jacobian(curve, { wrt: [0, 1] })', forward: 'jacobian(curve, { wrt: [0, 1], mode: "forward" })', reverse: 'jacobian(curve, { wrt: [0, 1], mode: "reverse" })',
  jacobianRecord: 'jacobian(record)', jacobianSquare: 'jacobian(square)', jacobianCounted: 'jacobian(counted, { mode: "forward" })',
};

/** With `hide`, the build cannot tell which function an operator is given. */
function program(hide) {
  const declarations = Object.entries(FUNCTIONS).map(([name, code]) => `${hide ? '/* @differentiable */' : ''} const ${name} = ${code};`);
  const requests = Object.entries(REQUESTS).map(([name, code]) => `${name}: ${hide ? code.replace(/\((\w+)/, '([$1].pop()') : code}`);
  return `${declarations.join('\n')}\nexport const d = { ${requests} };`;
}

const rows = (...lists) => lists.map((list) => Float64Array.from(list));

describe.each([
  ['specialised', await run(program(false))],
  ['through companions', await run(program(true))],
  ['unoptimised', await run(program(false), {}, { optimise: false })],
])('%s', (_, { d }) => {
  describe('grad', () => {
    test.each([Array, Float64Array, Float32Array])('has the type of its argument: %o', (Type) => {
      expect(d.grad(Type.of(2, 3), 10)).toStrictEqual(Type.of(30, 20));
    });

    test('gives zeros for an integer array', () => expect(d.grad(Int32Array.of(2, 3), 10)).toStrictEqual(Int32Array.of(0, 0)));
    test('takes an index for wrt', () => expect(d.gradK([2, 3], 10)).toBe(6));
    test('takes a list, and keeps its order', () => expect(d.gradBoth([2, 3], 10)).toEqual([6, [30, 20]]));
    test('goes inside a Map', () => expect(d.gradEntry(new Map([['a', 3], ['b', 1]]))).toEqual(new Map([['a', 6], ['b', 0]])));
    test('reads frozen inputs', () => expect(d.grad(Object.freeze([2, 3]), 1)).toEqual([3, 2]));
    test('comes with the value', () => expect(d.valueAndGrad([2, 3], 10)).toEqual([60, [30, 20]]));

    test('keeps prototypes, sharing and other leaves', () => {
      class Point { x = 3; }
      const end = new Point(), made = new Date(), gradient = d.gradSpring({ k: 2, ends: [end, end], name: 's', made, none: null });
      expect(gradient).toEqual({ k: 9, ends: [{ x: 12 }, { x: 12 }], name: 's', made, none: null });
      expect(gradient.ends[0]).toBeInstanceOf(Point);
      expect(gradient.ends[0]).toBe(gradient.ends[1]);
    });

    test('is taken at the values on entry', () => {
      const x = [2, 3];
      expect([d.gradScale(x), x]).toEqual([[36, 24], [6, 3]]);
    });

    test('is a new object each time', () => {
      const first = d.grad(Float64Array.of(2, 3), 1);
      d.grad(Float64Array.of(5, 7), 1);
      expect([...first]).toEqual([3, 2]);
    });

    test('passes a throw on, and works afterwards', () => {
      expect(() => d.gradLimited(2, 50)).toThrow(RangeError);
      expect(d.gradLimited(2, 2)).toBe(12);
    });

    test('may be called while another is running', () => expect(d.gradCalling(2, () => d.gradLimited(1, 2))).toBe(9 * 12));
  });

  describe('gradInto', () => {
    test.each([Array, Float64Array, Float32Array])('overwrites %o', (Type) => {
      const out = Type.of(9, NaN), x = Type.of(1, 1);
      d.into(out, x, 1);
      Object.assign(x, [2, 3]);
      expect([d.into(out, x, 10), out]).toEqual([60, Type.of(30, 20)]);
    });

    test('may overwrite the input itself', () => {
      const x = Float64Array.of(2, 3);
      expect([d.into(x, x, 10), ...x]).toEqual([60, 30, 20]);
    });

    test('fills a list for a list', () => {
      const out = [[0, 0], 0];
      expect([d.intoBoth(out, [2, 3], 10), out]).toEqual([60, [[30, 20], 6]]);
    });

    test('notices a part that was replaced between calls', () => {
      const make = (k, a, b) => ({ k, ends: [{ x: a }, { x: b }] }), p = make(2, 3, 5), out = make(0, 0, 0);
      d.intoSpring(out, p);
      p.ends[1] = { x: 7 };
      out.ends[0] = { x: 100 };
      expect([d.intoSpring(out, p), out]).toEqual([42, make(21, 14, 6)]);
    });
  });

  describe('jvp', () => {
    test('leaves the direction alone', () => {
      const direction = Float64Array.of(1, 2);
      expect([d.jvp(direction, Float64Array.of(2, 3), 10), ...direction]).toEqual([[60, 70], 1, 2]);
    });

    test('takes a plain direction for a typed input', () => expect(d.jvp([1, 2], Float64Array.of(2, 3), 10)).toEqual([60, 70]));
    test('takes a list of directions', () => expect(d.jvpBoth([[1, 0], 2], [2, 3], 10)).toEqual([[6, 30, 7], [3, 6, 0]]));
    test('is shaped like the result', () => expect(d.jvpRecord([1, 0], [2, 3])[1]).toStrictEqual({ label: 'r', sum: 1, rest: Float64Array.of(3) }));
  });

  describe('vjp', () => {
    test('pulls back later and often, whatever has changed since', () => {
      const x = [2, 3], [value, back] = d.vjp(x, 10), [, other] = d.vjp([5, 7], 1);
      expect(value).toEqual([6, 30, 7]);
      x.fill(100);
      value.fill(100);
      d.grad(x, 1);
      expect([back([1, 0, 0]), other([1, 1, 1]), back([1, 1, 1]), back([0, 0, 1])]).toEqual([[3, 2], [7, 6], [3, 12], [0, 0]]);
    });

    test('takes a cotangent shaped like the result', () => expect(d.vjpRecord([2, 3])[1]({ sum: 1, rest: [10] })).toEqual([31, 21]));
  });

  describe('jacobian', () => {
    test.each(['jacobian', 'forward', 'reverse'])('%s', (name) => expect(d[name]([2, 3], 10)).toEqual(rows([3, 2, 0], [0, 10, 3], [0, 0, 0])));
    test('walks the result depth first', () => expect(d.jacobianRecord([2, 3])).toEqual(rows([1, 1], [3, 2])));
    test('of a number by a number', () => expect(d.jacobianSquare(3)).toEqual(rows([6])));

    test('has one call\'s effects, even by columns', () => {
      const log = [];
      expect([d.jacobianCounted([2, 3], log), log]).toEqual([rows([3, 2], [1, 0], [0, 1]), ['call']]);
    });
  });

  const net = (w) => ({ layers: [{ w }] }), end = { x: 1 };
  test.each([
    ['bad-argument', 'argument 2, which is missing', () => d.gradMissing([2, 3], 1)],
    ['bad-argument', 'argument 0, which is missing', () => d.gradSquare()],
    ['bad-argument', 'argument 0, which is null', () => d.gradSquare(null)],
    ['bad-argument', 'argument 0, which is bigint', () => d.gradSquare(2n)],
    ['bad-argument', 'argument 0, which is string', () => d.jacobianSquare('2')],
    ['not-scalar', 'the result is Array of length 3', () => d.gradCurve([2, 3], 1)],
    ['wrong-shape', 'out has the wrong shape: expected Float64Array of length 2, found Float64Array of length 3', () => d.into(new Float64Array(3), new Float64Array(2), 1)],
    ['wrong-shape', 'found Int32Array', () => d.into(new Int32Array(2), new Float64Array(2), 1)],
    ['wrong-shape', 'use grad for a number', () => d.intoSquare(0, 2)],
    ['wrong-shape', 'out.layers[0].w has', () => d.intoNested(net([0]), net([1, 2]))],
    ['wrong-shape', 'an object of its own', () => d.intoSpring({ k: 0, ends: [end, end] }, { k: 1, ends: [{ x: 1 }, { x: 2 }] })],
    ['wrong-shape', 'the same object as out.ends[0]', () => d.intoSpring({ k: 0, ends: [{ x: 0 }, { x: 0 }] }, { k: 1, ends: [end, end] })],
    ['wrong-shape', 'direction has', () => d.jvp(1, [2, 3], 1)],
    ['wrong-shape', 'direction[1] has', () => d.jvpBoth([[1, 0]], [2, 3], 1)],
    ['wrong-shape', 'direction.layers[0].w[1] has the wrong shape: expected number, found string', () => d.jvpNested(net([0, '1']), net([1, 2]))],
    ['wrong-shape', 'cotangent has', () => d.vjp([2, 3], 1)[1]()],
    ['wrong-shape', 'cotangent.rest has', () => d.vjpRecord([2, 3])[1]({ sum: 1 })],
  ])('%s: %s', async (code, text, action) => {
    const error = await errorOf(action);
    expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
    expect(error.message).toMatch(/main\.js:\d+: /);
  });
});

const { square, slopes } = await run(`/* @differentiable */ export const square = (x) => x * x;
  class Line { k = 3; /* @differentiable */ at(x) { return this.k * x * x; } }
  let k = 2;
  const captured = grad((x) => k * x), before = captured(1), choose = (wrt) => grad((a, b) => a * b * b, { wrt })(2, 3);
  k = 5;
  export const slopes = { captured: [before, captured(1)], math: grad(Math.sin)(0), chosen: [choose(0), choose(1)], method: grad(Line.prototype.at).call(new Line(), 2) };`);

test.each([
  ['captured', [2, 5]], ['math', 1], ['chosen', [9, 12]], ['method', 12],
])('a request may be of any function in view: %s', (name, want) => expect(slopes[name]).toEqual(want));

describe.each(['grad', 'valueAndGrad', 'gradInto', 'jvp', 'vjp', 'jacobian'])('%s', (name) => {
  const operator = runtime[name];

  test('shows the set-up for a function that was not compiled', () => {
    expect(() => operator(function loss() {})).toThrow(new RegExp(`^${name}: loss has no compiled derivative[^]*plugins: \\[ad\\(\\)\\][^]*not-compiled`));
  });

  test('does not trust companions that a wrapper copied', () => expect(() => operator(Object.assign((x) => 2 * square(x), square))).toThrow('[not-compiled]'));
  test('needs a function', () => expect(() => operator(3)).toThrow(`${name}: expected a function, not number`));
  test('refuses a newer format', () => expect(() => operator(Object.assign(() => 0, { $ad: { format: 99 } }))).toThrow(/format 99.*Upgrade.*\[unknown-format\]/));

  test('checks wrt', () => {
    for (const wrt of [-1, 0.5, '0', [], [0, 0]]) expect(() => operator(square, { wrt })).toThrow(/wrt is .*\[bad-option\]/);
  });
});

test('jacobian checks its mode', () => expect(() => runtime.jacobian(square, { mode: 'fast' })).toThrow(/mode is "fast".*'forward' or 'reverse'/));
