// A program for each way to meet each error code. Rows are `[name, source, message]`.
// The line that an error must name, if it has one, ends in `// here`. Unless the source calls an operator, `grad(f)(2)` is added.
const OPAQUE = `const opaque = new Function('x', 'return x * x');`;
const FOREIGN = `const foreign = new Function('return { v: 0, go(v) { return v * v; }, get square() { return this.v ** 2; } }')();`;

const body = (code, before = '') => `${before}\nfunction f(x) {\n  ${code} // here\n}`;

/** What the build refuses. */
export const BUILD_ERRORS = {
  'unsupported-syntax': [
    ['an async function', '\nasync function f(x) { return x * await x; } // here', /an async function/],
    ['a generator', 'function* powers(x) { yield x * x; } // here\nconst f = (x) => [...powers(x)][0];', /a generator/],
    ['eval', body(`return eval('x * x');`), /eval/],
    ['a call of an operator', body('return roundingError((y) => x * x * y)(1).value;'), /calls roundingError/],
    ['a constructor that returns a value', 'class A {\n  constructor(v) { return { v }; } // here\n}\nconst f = (x) => new A(x).v;', /constructor/],
  ],
  'opaque-call': [
    ['Reflect', body('return Reflect.get([x * x], 0);'), /Reflect\.get .*no derivative/],
    ['Object.defineProperty', body(`return Object.defineProperty({}, 'v', { value: x * x }).v;`), /Object\.defineProperty/],
  ],
  'lossy-conversion': [
    ['parseFloat', body('return parseFloat(`${x * x}`);'), /parseFloat/],
    ['JSON', body('return JSON.parse(JSON.stringify([x * x]))[0];'), /JSON\.parse/],
    ['structuredClone', body('return structuredClone([x * x])[0];'), /structuredClone/],
    ['Date', body('return new Date(x * 1e9).getTime();'), /Date/],
  ],
  'nested-operator': [['a derivative of an estimate', body('return estimate(x * x).bound;', 'const estimate = roundingError((y) => y ** 3);'), /estimate comes from an operator/]],
  'constant-written': [['a write after stopGradient', body('const a = [x]; stopGradient(a)[0] = x * x; return a[0];'), /Copy the object/]],
  'comparator-effect': [['a comparator that stores', body('let last = 0; [x, 1].sort((a, b) => { last = a * b; return a - b; }); return last;'), /sort keys/]],
  'bad-option': [
    ...[-1, 0.5, '[0, 0]', '[]', '"x"'].map((wrt) => [`wrt: ${wrt}`, `const f = (x) => x;\ngrad(f, { wrt: ${wrt} }); // here`, /wrt is .*argument index/]),
    ...['snapshots=0', 'snapshots=2.5', 'snapshots=many', 'snapshots=', 'snapshot=4', 'snaphots=4']
      .map((option) => [option, body(`/* @checkpoint ${option} */ while (x < 9) x *= x; return x;`), /snapshots=N/]),
    ['order=0', '\n/* @differentiable order=0 */ const f = (x) => x; // here', /order=N/],
    ...['', 'x tolerance=tiny', 'x steps=3'].map((rest) => [`@fixedpoint ${rest}`, body(`/* @fixedpoint ${rest} */ while (x < 9) x *= x; return x;`), /name the variables/]),
  ],
  'dependent-iterations': [['a carried number', body('let y = x; /* @independent */ for (let i = 0; i < 9; i++) y = Math.sin(y); return y;'), /uses y .*@checkpoint/]],
  'misplaced-tag': [
    ['on a number', 'const f = (x) => x;\n/* @differentiable */ const gain = 3; // here', /directly before a function/],
    ['on a class', 'const f = (x) => x;\n/* @differentiable */ class A {} // here', /directly before/],
    ['on a getter', 'const f = (x) => x;\nclass A { /* @differentiable */ get v() { return 1; } } // here', /accessor/],
    ['on a constructor', `const f = (x) => x;\nclass A { constructor() { 'use differentiable'; } } // here`, /constructor/],
    ['@checkpoint on a number', body('/* @checkpoint */ const y = x * x; return y;'), /before a loop, a function/],
    ['@independent on a function', '\n/* @independent */ const f = (x) => x; // here', /before a loop\./],
    ['@preaccumulate on a loop', body('/* @preaccumulate */ while (x < 9) x *= x; return x;'), /before a function/],
    ['before nothing', 'const f = (x) => x;\n{ /* @differentiable */ } // here', /directly before/],
  ],
};

/** What the build warns of. */
export const WARNINGS = {
  'not-checkpointed': [['a loop that calls a rule', body('/* @checkpoint */ for (let i = 0; i < 9; i++) x = twice(x); return x;', 'const twice = withRule((v) => 2 * v, { partials: () => [2] });'), /@checkpoint has no effect.*twice/]],
};

/** What only the run can tell. */
export const RUN_ERRORS = {
  'unsupported-syntax': [
    ['an inner generator', body('function* g() { yield x * x; } return [...g()][0];'), /a generator/],
    ['a getter in a literal', body('return { get square() { return x * x; } }.square;'), /getter or setter/],
    ['a prototype in a literal', body('return { __proto__: { v: x * x } }.v;'), /prototype/],
    ['a tagged template', body('return square`${x}`;', 'const square = (_, v) => v * v;'), /tagged template/],
  ],
  'opaque-call': [
    ['a function without source', body('return opaque(x) + x;', OPAQUE), /opaque has no derivative, and is given a value/],
    ['the same, given an array', body('const v = [x]; opaque(v); return v[0];', OPAQUE), /opaque has no derivative/],
    ['the same, after a store that it could see', body('scratch[0] = x; return opaque(1);', `${OPAQUE} const scratch = [0];`), /could read or change/],
    ['a DataView', body('const v = new DataView(new ArrayBuffer(8)); v.setFloat64(0, x); return v.getFloat64(0);'), /setFloat64/],
    ['a callback of a string method', body(`let s = 0; 'ab'.replace(/./g, () => (s += x, '')); return s;`), /replace/],
    ['a new Proxy', body('return new Proxy({ v: x }, {}).v;'), /Proxy/],
  ],
  'unknown-method': [['a method out of view', `${body('return o.go(x);', `${FOREIGN} class A { go(v) { return v; } }`).replace('f(x)', 'f(x, o)')}\ngrad(f)(2, foreign);`, /o\.go/]],
  'not-a-number': [
    ['an array stored in a typed array', body('const a = new Float64Array(1); a[0] = [x * x]; return a[0];'), /Array of length 1/],
    ['a key', body('return +Object.keys({ [x * x]: 1 })[0];'), /string used as a number/],
    ['valueOf', body('return { valueOf: () => x * x } * x;'), /Object used as a number/],
    ['text', body('return +x.toFixed(9);'), /string used as a number/],
    ['an array', body('return [x] * x;'), /Array of length 1/],
  ],
  'hidden-accessor': [['a getter out of view', body('foreign.v = x; return foreign.square;', FOREIGN), /accessor square/]],
  'hidden-collection': [['a custom iterator', body('const [v] = new One(x); return v;', 'class One { constructor(v) { this.v = v; } *[Symbol.iterator]() { yield this.v; } }'), /this One/]],
  'mixed-views': [['bytes under two types', body('const b = new ArrayBuffer(8); new Float64Array(b)[0] = x; return new Float32Array(b)[1];'), /subarray/]],
  'whole-buffer': [['a buffer as an argument', 'function f(x, b) {\n  const a = new Float64Array(b); // here\n  a[0] = x; return a[0];\n}\ngrad(f)(2, new ArrayBuffer(8));', /offset/]],
  'shared-write': [['an input written under another name', 'function f(a, b) {\n  b[0] = a[0] * a[0]; // here\n  return a[0];\n}\nconst v = [3];\ngrad(f)(v, v);', /Pass a copy/]],
  'thrown-through': [['a catch around a linked call', `const make = () => /* @differentiable */ () => { throw new Error('no'); };
    function f(x, g) {\n try { return g(x); } catch { return x; } // here\n}\ngrad(f)(2, make());`, /g is linked at run time and threw \(Error: no\)/]],
  'lost-in-replay': [
    ['a view', body('let v = Float64Array.of(x, 1, 2, 3); /* @checkpoint */ while (v.length > 1) { v[1] *= v[0]; v = v.subarray(1); } return v[0];'), /a view/],
    ['a Map key', body('const m = new Map(); let key; /* @checkpoint */ for (let i = 0; i < 3; i++) m.set(key = {}, x *= x); return m.get(key);'), /Map key/],
    ['an object frozen after the loop', 'function f(x) { const o = { k: 1 }; /* @checkpoint */ for (let i = 0; i < 3; i++) x = Math.sin(x * ++o.k); Object.freeze(o); return x; }', /frozen/],
  ],
  'size-as-input': [['a length beside indices', 'function f(rod) {\n  return rod[0] * rod.length; // here\n}\ngrad(f)({ 0: 2, length: 3 });', /its length .*Rename/]],
  'tape-limit': [['an endless loop', `const f = (x) => { while (x < 9) x = Math.sin(x); return x; };
    const limit = setTapeLimit(2 ** 20);\ntry { grad(f)(2); } finally { setTapeLimit(limit); }`, /^autodiff: .*1 MiB.*@checkpoint/]],
  'not-repeatable': [['a getter with an effect', `let n = 0; const o = { get k() { return ++n; } };\nconst f = (x) => [o.k * x[0], x[1]]; // here\njacobian(f)([1, 2]);`, /reverse/]],
  'replaced-function': [['an entry replaced out of view', `const o = { go: (x) => x * x };\nnew Function('o', 'o.go = Math.sin')(o);\nconst f = (x) => o.go(x); // here`, /go is no longer/]],
  'lacks-order': [
    ['a callee of first order', `const make = () => /* @differentiable */ (y) => y ** 3;\nconst f = (x, g) => g(x); // here\nhvp(f)(1, 2, new Function('f', 'return f')(make()));`, /order=2/],
    ['a rule out of view', `const cube = withRule((y) => y ** 3, { partials: new Function('y', 'return [3 * y * y]') });\nconst f = (x) => cube(x); // here\nhvp(f)(1, 2);`, /rule of cube.*partials/],
  ],
  'not-converged': [
    ['a step that diverges', body('return fixedPoint((y) => 2 * y + x, 1, { maxIterations: 50 });'), /residual.* 50 iterations/],
    ['a loop that ends too soon', body('let y = 0; /* @fixedpoint y */ for (let i = 0; i < 3; i++) y = 0.9 * y + x; return y;'), /this loop.* 3 iterations/],
    ['a solver that is wrong', body('return findRoot((y) => y * y - x, 1, { solver: () => 5 });'), /the solver.*23/],
    ['an objective with no minimum', body('return argmin((y) => x * y, 1);'), /iterations/],
  ],
  'singular-jacobian': [['a line of roots', body('return findRoot(([a, b]) => [a + b - x, a + b - x], [1, 1])[0];'), /2×2 Jacobian/]],
  'singular-matrix': [['equal rows', body('return solve([[x, 1], [x, 1]], [1, 2])[0];'), /2×2 matrix/]],
  'shape-mismatch': [
    ['too few equations', body('return findRoot(([a, b]) => [a + b - x], [1, 1])[0];'), /1 numbers for 2 unknowns/],
    ['a ragged matrix', body('return matmul([[x, 1], [x]], [[1], [2]])[0][0];'), /row 1/],
  ],
  'no-limit': [['a running total', body('let y = 1, path = 0; /* @fixedpoint y */ for (let i = 0; i < 9; i++) path += y = (y + x / y) / 2; return path;'), /builds up/]],
  'undecided-branch': [['a comparison', '\nconst f = (x) => (x < 1 ? x : 5); // here\nenclose(f)(0, 2);', /does not decide.*Split the box/]],
  'not-enclosable': [['a solver', '\nconst f = (x) => findRoot((y) => y * y - x, 1); // here\nenclose(f)(1, 2);', /no bounds are known/]],
  'bad-box': [['corners in the wrong order', '\nconst f = (x) => x; // here\nenclose(f)(2, 1);', /lower/]],
  'not-scalar': [['a list for a result', '\nconst f = (x) => [x, x * x]; // here', /Array of length 2.*jacobian or vjp/]],
  'bad-argument': [['text for an input', `\nconst f = (x) => x * x; // here\ngrad(f)('3');`, /argument 0, which is string/]],
  'wrong-shape': [['a short direction', '\nconst f = (x) => x[0]; // here\njvp(f)([1], [1, 2]);', /direction.*length 2.*length 1/]],
};
