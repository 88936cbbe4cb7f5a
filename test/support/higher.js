// Holds every way of taking derivatives up to the third to differences of a function that the plugin never sees.
import * as runtime from 'autodiff-runtime';
import { expect, test } from 'vitest';
import { importsFor } from './cases.js';
import { differences, expectClose, inputCells, numbersOf } from './oracle.js';
import { compile, plain } from './project.js';

const STEP = 0.01;

/** The weights of f(±h), f(±2h) and so on in central differences, of sixth order or more, for the first three derivatives. */
const STENCILS = [
  [0, 4 / 5, -1 / 5, 4 / 105, -1 / 280],
  [-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560],
  [0, -61 / 30, 169 / 120, -3 / 10, 7 / 240],
];

/** Taylor coefficients 1 to 3 of `g` at zero. */
export const coefficientsOf = (g, step = STEP) => STENCILS.map((weights, k) =>
  weights.reduce((sum, weight, i) => sum + weight * (i ? g(i * step) + (k % 2 ? 1 : -1) * g(-i * step) : g(0)), 0) / step ** (k + 1) / [1, 2, 6][k]);

const dot = (a, b) => a.reduce((sum, v, i) => sum + v * b[i], 0);

function changed(args, wrt, change) {
  inputCells(args, wrt).forEach(([holder, key], i) => { holder[key] = change(holder[key], i); });
  return args;
}

function expectations({ f, at }, wrt) {
  const size = inputCells(at(), wrt).length, [u, v] = [1.7, 4.1].map((rate) => Array.from({ length: size }, (_, i) => Math.cos(rate * (i + 0.3))));
  const along = (d) => coefficientsOf((t) => f(...changed(at(), wrt, (x, i) => x + t * d[i])));
  const mixed = (along(u.map((x, i) => x + v[i]))[1] - along(u.map((x, i) => x - v[i]))[1]) / 2;
  return { u, v, gradient: differences(f, at, wrt), series: along(v), mixed };
}

function judge(operators, { f, at, effects }, { u, v, gradient, series, mixed }, wrt, label) {
  const observed = (call) => {
    const args = at(), result = call(args);
    return [result, { args: numbersOf(args), effects: effects() }];
  };
  const [value, once] = observed((args) => f(...args));
  const call = (name, ...first) => {
    const [result, seen] = observed((args) => operators[name](...first, ...args));
    expect(seen, `${label}: effects of ${name}`).toEqual(once);
    return result;
  };
  const near = (name, found, wanted) => expectClose(found, wanted, { tolerance: 2e-6, floor: 1, label: `${label}: ${name}` });
  const moved = changed(at(), wrt, (_, i) => v[i]), direction = Array.isArray(wrt) ? wrt.map((index) => moved[index]) : moved[wrt];

  const both = call('valueAndGrad'), tangent = call('jvp', direction), [constant, ...terms] = call('taylor', direction);
  near('values', [both[0], tangent[0], constant], [value, value, value]);
  near('gradient', numbersOf(both[1]), gradient);
  near('tangent', [tangent[1]], [series[0]]);
  near('series', terms, series);
  const product = numbersOf(call('hvp', direction));
  near('hvp', [dot(v, product) / 2, dot(u, product)], [series[1], mixed]);
  expectClose(call('hessian').map((row) => dot(row, v)), product, { tolerance: 1e-9, floor: 1, label: `${label}: hessian` });
}

const NAMES = ['valueAndGrad', 'jvp', 'hvp', 'hessian', 'taylor'];
const optionsOf = (name, wrt) => (name === 'taylor' ? { wrt, order: 3 } : { wrt });

/**
 * Checks the function `f` that `source` declares: specialised by the build, through the companions of its tag, and without optimising.
 * `at` is the source of its arguments. `oracle` is the source of the same function in a form that runs without the plugin, if it does not.
 * `reset` is run before each call, and the expression `effects` is compared after it.
 */
export async function checkHigher(source, at, { wrt = 0, oracle = source, reset = '', effects, files } = {}) {
  const program = (main, more = '') => ({ ...files, 'main.js': `${main}${more}${importsFor(main + more)}\nexport const subject = { f, at() { ${reset}; return [${at}]; }, effects: () => structuredClone(${effects}) };` });
  const requests = `\nexport const built = { ${NAMES.map((name) => `${name}: ${name}(f, ${JSON.stringify(optionsOf(name, wrt))})`)} };`;
  const expected = expectations((await plain(program(oracle))).subject, wrt);

  const { built, subject } = await compile(program(source.replace(/\b(function f\(|const f =)/, '/* @differentiable order=3 */ $&'), requests));
  judge(built, subject, expected, wrt, 'specialised');
  judge(Object.fromEntries(NAMES.map((name) => [name, runtime[name](subject.f, optionsOf(name, wrt))])), subject, expected, wrt, 'companions');
  const unoptimised = await compile(program(source, requests), { optimise: false });
  judge(unoptimised.built, unoptimised.subject, expected, wrt, 'unoptimised');
}

/** One test for each entry `name: [source, at, options]`. */
export function higherCases(table) {
  test.each(Object.entries(table))('%s', (_, entry) => checkHigher(...entry));
}
