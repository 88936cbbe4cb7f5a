import { describe, expect, test } from 'vitest';
import { judge } from './judge.js';
import { programAt } from './program.js';
import { printProgram, readProgram } from './report.js';
import { Sandbox } from './sandbox.js';
import { objection } from './screen.js';
import { shrink } from './shrink.js';
import * as standIn from './stand-in.js';

const programOf = (result) => ({
  wrt: 0,
  source: `let calls = 0;
export function f(x) { calls++; x[1] *= x[0]; return ${result}; }
export function at() { calls = 0; return [Float64Array.of(0.7, 1.3)]; }
export const state = () => [calls];`,
});
const smooth = programOf('Math.sin(x[1])'), kinked = programOf('Math.abs(x[0] - 0.7) + x[1]');

/** A loader in which one operator, linked at run time under the default setting, is `spoil(operator, module)`. */
const planting = (target, spoil) => ({
  plain: standIn.plain,
  compiled(source, requests, options) {
    const module = standIn.compiled(source, requests);
    const isTarget = (name, when) => name === target && when === 'run time' && options.optimise !== false;
    return { ...module, link: (name, when) => (isTarget(name, when) ? spoil(module.link(name), module) : module.link(name)) };
  },
});
const editing = (edit) => (operator, module) => (...args) => edit(operator(...args), module, args);
const throwing = (error) => () => { throw error; };
const refusal = Object.assign(new Error('main.js:2: no derivative'), { code: 'opaque-call' });
const once = (pullback, used = 0) => (cotangent) => pullback(used++ ? 0 : cotangent);

describe('the judge', () => {
  test('passes right derivatives of generated programs', async () => {
    for (let index = 0; index < 15; index++) expect((await judge(programAt(2, index), standIn)).faults).toEqual([]);
  });

  test.for([
    ['a value wrong in its last bits', 'value', 'valueAndGrad', editing(([value, gradient]) => [value * (1 + Number.EPSILON), gradient])],
    ['a repeated effect', 'effects', 'jvp', editing((result, { f }) => (f([1, 1]), result))],
    ['an argument put back', 'effects', 'valueAndGrad', editing((result, _, [x]) => ((x[1] = 1.3), result))],
    ['an overwritten direction', 'effects', 'jvp', editing((result, _, [direction]) => (direction.fill(0), result))],
    ['a pullback that calls f', 'effects', 'vjp', editing(([value, pullback], { f }) => [value, (cotangent) => (f([1, 1]), pullback(cotangent))])],
    ['the wrong array type', 'shape', 'valueAndGrad', editing(([value, gradient]) => [value, [...gradient]])],
    ['a wrong tangent', 'tangent', 'jvp', editing(([value, tangent]) => [value, tangent + 1e-4])],
    ['swapped partials', 'adjoint', 'valueAndGrad', editing(([value, gradient]) => [value, gradient.reverse()])],
    ['a NaN', 'adjoint', 'valueAndGrad', editing(([value, gradient]) => [value, gradient.fill(NaN, 1)])],
    ['an out that is not written', 'adjoint', 'gradInto', (_, { f }) => (_out, x) => f(x)],
    ['a pullback that works once', 'adjoint', 'vjp', editing(([value, pullback]) => [value, once(pullback)])],
    ['an error too small for differences', 'mismatch', 'jvp', editing(([value, tangent]) => [value, tangent + 2e-7])],
    ['a wrong product with the Hessian', 'curvature', 'hvp', editing((product) => product.map((number) => number + 0.01))],
    ['a wrong second coefficient', 'curvature', 'taylor', editing(([value, slope, half]) => [value, slope, half * 1.01])],
    ['a curvature too slightly wrong for differences', 'mismatch', 'taylor', editing(([value, slope, half]) => [value, slope, half + 1e-6])],
    ['an exception', 'throw', 'vjp', throwing(new TypeError('d_x is not iterable'))],
    ['a refusal', 'refusal', 'vjp', throwing(refusal)],
  ])('catches %s', async ([, kind, name, spoil]) => {
    const { faults } = await judge(smooth, planting(name, spoil));
    expect(faults).toMatchObject([{ kind, setting: 'default', where: `${name} at run time` }]);
  });

  test('tells a refusal to compile from a crash', async () => {
    const first = async (error) => (await judge(smooth, { ...standIn, compiled: throwing(error) })).faults[0];
    expect(await first(refusal)).toMatchObject({ kind: 'refusal', cause: 'opaque-call', where: 'compiling' });
    expect(await first(Object.assign(new TypeError('no such node'), { code: 'BABEL_TRANSFORM_ERROR' }))).toMatchObject({ kind: 'crash' });
  });

  test('skips differences at a kink, and still compares adjoint with tangent', async () => {
    expect(await judge(kinked, standIn)).toEqual({ faults: [], skipped: true });
    const { faults } = await judge(kinked, planting('valueAndGrad', editing(([value, gradient]) => [value, gradient.fill(3)])));
    expect(faults).toMatchObject([{ kind: 'mismatch' }]);
  });
});

test('the sandbox reports a hang or a death, and carries on', async () => {
  const loader = `import * as standIn from '${new URL('stand-in.js', import.meta.url)}';
    export const { plain } = standIn;
    export function compiled(source, requests) {
      if (source.includes('tanh')) process.exit(3);
      return { ...standIn.compiled(source, requests), ...(source.includes('cos') && { f() { for (;;); } }) };
    }`;
  const sandbox = new Sandbox({ loader: `data:text/javascript,${encodeURIComponent(loader)}`, callLimit: 1500 });
  try {
    expect((await sandbox.judge(programOf('Math.cos(x[1])'))).faults).toMatchObject([{ kind: 'hang', where: 'f itself' }]);
    expect((await sandbox.judge(programOf('Math.tanh(x[1])'))).faults).toMatchObject([{ kind: 'crash', where: 'compiling' }]);
    expect(await sandbox.judge(smooth)).toEqual({ faults: [], skipped: false });
  } finally {
    sandbox.close();
  }
});

test('a failing program shrinks to a small, fit one that can be read back', async () => {
  const fails = ({ source }) => source.includes('Math.tanh(');
  const program = Array.from({ length: 10 }, (_, index) => programAt(3, index, ['control', 'arrays'])).find(fails);
  const small = await shrink(program, fails);
  expect(fails(small)).toBe(true);
  expect(small.source).toMatch(/@differentiable \*\/\s*export function f/);
  expect(small.source.length).toBeLessThan(220);
  expect(objection(readProgram(printProgram(small)))).toBeUndefined();
});
