// Turns tables of small programs into tests.
import * as runtime from 'autodiff-runtime';
import { expect, test } from 'vitest';
import { judge } from './oracle.js';
import { compile, plain } from './project.js';

const { jvp, valueAndGrad, vjp } = runtime;

export const IMPORTS = `\nimport { grad, gradInto, jacobian, jvp, setTapeLimit, stopGradient, valueAndGrad, vjp, withRule } from 'autodiff-runtime';`;

/** Imports the functions of the runtime that `source` calls. It goes last in a program, so that its own lines keep their numbers. */
export function importsFor(source) {
  const isWanted = (name) => new RegExp(`(?<![\\w.])${name}\\(`).test(source) && !new RegExp(`(function|const|import .*) ${name}\\b`).test(source + IMPORTS);
  return `${IMPORTS} import { ${Object.keys(runtime).filter(isWanted)} } from 'autodiff-runtime';`;
}

/** Tags the declaration of `f`, on its own line. */
export const tagged = (source) => source.replace(/\b(?:(?:async )?function\*? f\(|const f =)/, '/* @differentiable */ $&');

/**
 * Checks the function `f` that `source` declares, in three forms: specialised by the build, through the companions
 * of its tag, and specialised without optimising. `at` is the source of its arguments, or a list of those.
 * `reset` is run before each call, and the expression `effects` is compared after it.
 */
export async function checkGradient(source, at, { wrt = 0, want, reset = '', effects, files, follow } = {}) {
  const program = (main) => ({
    ...files,
    'main.js': `${main}${importsFor(main)}
      export const subjects = [${[at].flat().map((args) => `{ f, at() { ${reset}; return [${args}]; }, effects: () => structuredClone(${effects}) }`)}];`,
  });
  const options = JSON.stringify({ wrt });
  const requests = `\nexport const built = { valueAndGrad: valueAndGrad(f, ${options}), jvp: jvp(f, ${options}) };`;
  const reference = await plain(program(source));
  const check = (label, operators, { subjects }) => subjects.forEach((subject, i) => judge(operators, subject, reference.subjects[i], { wrt, want, label }));

  const optimised = await compile(program(tagged(source) + requests), { follow }), [{ f }] = optimised.subjects;
  check('specialised', optimised.built, optimised);
  check('companions', { valueAndGrad: valueAndGrad(f, { wrt }), jvp: jvp(f, { wrt }), vjp: vjp(f, { wrt }) }, optimised);

  const unoptimised = await compile(program(source + requests), { follow, optimise: false });
  check('unoptimised', unoptimised.built, unoptimised);
}

/** One test for each entry `name: [source, at, options]`. */
export function gradientCases(table) {
  test.each(Object.entries(table))('%s', (_, entry) => checkGradient(...entry));
}

/** Compiles and runs a program that has the operators in scope. */
export const run = (source, files, options) => compile({ ...files, 'main.js': source + importsFor(source) }, options);

/** What `action` throws or rejects with. */
export async function errorOf(action) {
  let result;
  try {
    result = await action();
  } catch (error) {
    return error;
  }
  return expect.fail(`nothing was thrown, and the result was ${JSON.stringify(result)}`);
}
