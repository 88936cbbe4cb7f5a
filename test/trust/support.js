import { checkGrad } from 'autodiff-runtime';
import { compile } from '../support/project.js';
import { tagged } from '../support/cases.js';

/** Goes last in a program, so that its own lines keep their numbers. */
export const IMPORTS = `\nimport { argmin, checkGrad, dot, findRoot, fixedPoint, grad, roundingError, solve, stopGradient, withRule } from 'autodiff-runtime';`;

/** Numbers in [0, 1) from a seed. */
export const seeded = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

export const listOf = (length, item) => Array.from({ length }, (_, i) => item(i));

/** Checks of the function `f` that `source` declares: `watched` is made by the build, and `blind` has only the companions of a tag. */
export async function checksOf(source, wrt = 0) {
  const module = await compile(`${tagged(source)}${IMPORTS}\nexport { f };\nexport const watched = checkGrad(f, { wrt: ${JSON.stringify(wrt)} });`);
  return { ...module, blind: checkGrad(module.f, { wrt }) };
}

/** The site of the line that ends in `// here`. */
export const markedSite = (source) => new RegExp(`main\\.js:${source.split('\n').findIndex((line) => line.endsWith('// here')) + 1}$`);
