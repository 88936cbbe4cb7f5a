import { describe, expect, test } from 'vitest';
import { errorOf, gradientCases, run } from '../support/cases.js';
import { compile, importFile, transform, withProject } from '../support/project.js';

const TOOLS = {
  'tools.js': `const GAIN = 3, square = (v) => v * v;
    export const cube = (v) => GAIN * square(v) * v;
    export class Box { constructor(v) { this.v = v; } area() { return square(this.v); } }
    export default function (v) { return Math.sin(v); }`,
  'barrel.js': `export * from './tools.js'; export * as tools from './tools.js'; export { default, default as wave, cube as third } from './tools.js';`,
};
const using = (imports, expression) => [`${imports}; const f = (x) => ${expression};`, '0.7', { files: TOOLS }];

describe('imports', () => gradientCases({
  'named, aliased and default': using(`import wave, { cube, cube as c } from './tools.js'`, 'cube(x) * c(wave(x))'),
  'a namespace': using(`import * as tools from './tools.js'; const { cube } = tools`, 'tools.cube(x) * tools.default(cube(x))'),
  'a barrel': using(`import w, { cube, third, wave } from './barrel.js'`, 'cube(x) * third(wave(w(x)))'),
  'a namespace in a barrel': using(`import * as all from './barrel.js'`, 'all.tools.cube(x)'),
  'a class': using(`import { Box } from './barrel.js'`, 'new Box(x).area()'),
  'a name that the helper\'s module also uses': using(`import { cube } from './tools.js'; const GAIN = 5, square = (v) => v`, 'cube(x) * square(GAIN)'),
  'a cycle': [`import { ping } from './ping.js'; const f = (x) => ping(x, 3);`, '1.2', { files: {
    'ping.js': `import { pong } from './pong.js'; export const ping = (x, n) => (n ? pong(Math.sin(x) * x, n - 1) : x);`,
    'pong.js': `import { ping } from './ping.js'; /* @differentiable */ export function pong(x, n) { return ping(0.3 + x * x, n); }`,
  } }],
  'a cycle through the tagged module': [`import { pong } from './pong.js'; export function f(x, n = 3) { return n ? pong(Math.sin(x) * x, n - 1) : x; }`, '1.2', { files: {
    'pong.js': `import { f } from './main.js'; export const pong = (x, n) => f(0.3 + x * x, n);`,
  } }],
}));

describe('operators are found', () => {
  test.each([
    ['under another name', `import { grad as d } from 'autodiff-runtime';`, 'd'],
    ['in a namespace', `import * as ad from 'autodiff-runtime';`, 'ad.grad'],
  ])('%s', async (_, imports, operator) => {
    const { slope } = await compile(`${imports} export const slope = ${operator}((x) => x ** 3)(2);`);
    expect(slope).toBe(12);
  });

  test('but not where a local name hides them', async () => {
    expect((await run('export const result = ((grad) => grad((x) => x))(() => 7);')).result).toBe(7);
  });
});

describe('private state', () => {
  const spring = (tag = '') => ({
    'lib/spring.js': `let stiffness = 1, count = 0;
      const scratch = [0];
      export const setStiffness = (k) => { stiffness = k; }, state = () => [count, scratch[0]];
      ${tag} export function energy(x) { count++; scratch[0] = x * x; return stiffness * scratch[0]; }`,
  });
  const MAIN = `import { energy, setStiffness, state } from './lib/spring.js';
    const slope = grad((x) => energy(x)), first = slope(3);
    setStiffness(10);
    export const result = [first, slope(4), state()];`;

  test.each([
    ['a tag', '/* @differentiable */', {}],
    ['follow with a glob', '', { follow: ['**/lib/*.js'] }],
    ['follow, without optimising', '', { follow: ['**/lib/**'], optimise: false }],
  ])('is shared, not copied, with %s', async (_, tag, options) => {
    expect((await run(MAIN, spring(tag), options)).result).toEqual([6, 80, [2, 16]]);
  });

  test('is refused in any other module', async () => {
    const { code, message } = await errorOf(() => run(MAIN, spring(), { follow: ['**/other/**'] }));
    expect(code).toBe('closed-module');
    expect(message).toMatch(/spring\.js:4: .*count.*private to .*spring\.js.*follow[^]*called from .*main\.js:2/);
  });

  test('does not matter where no derivative flows', async () => {
    const { result } = await run(`import { energy, state } from './lib/spring.js'; export const result = [grad((x) => x * energy(3))(1), state()];`, spring());
    expect(result).toEqual([9, [1, 9]]);
  });

  test('an exported variable is live', async () => {
    const files = { 'gain.js': 'export let gain = 1; export const setGain = (k) => { gain = k; }, amplify = (x) => gain * x;' };
    const { result } = await run(`import { amplify, setGain } from './gain.js'; const g = grad(amplify); setGain(4); export const result = g(1);`, files);
    expect(result).toBe(4);
  });
});

describe('a library that was built with the plugin', () => {
  const library = transform('let k = 2; export const setK = (v) => { k = v; }; /* @differentiable */ export function energy(x) { return k * x * x; }');
  const main = (f) => `import { grad } from 'autodiff-runtime'; import { energy, setK } from './library.js'; setK(5); export const slope = grad(${f})(3);`;

  test('brings its companions to users without the plugin', async () => {
    expect((await withProject({ 'library.js': library, 'main.js': main('energy') }, (root) => importFile(`${root}/main.js`))).slope).toBe(30);
  });

  test('and to their derivatives', async () => {
    expect((await compile({ 'library.js': library, 'main.js': main('(x) => x * energy(x)') })).slope).toBe(135);
  });
});
