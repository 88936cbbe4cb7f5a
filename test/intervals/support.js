import { expect } from 'vitest';
import { compile } from '../support/project.js';

/** Goes last in a program, so that its own lines keep their numbers. */
export const IMPORTS = `\nimport { argmin, dot, enclose, findRoot, fixedPoint, grad, matmul, matvec, solve, stopGradient, withRule } from 'autodiff-runtime';`;

/** Compiles the function `f` that `source` declares, with its gradient and its bounds. */
export const subjectOf = (source, { wrt = 0, files, optimise } = {}) => compile({
  ...files,
  'main.js': `${source}${IMPORTS}\nexport { f };\nexport const slope = grad(f, { wrt: ${JSON.stringify(wrt)} }), bounds = enclose(f, { wrt: ${JSON.stringify(wrt)} });`,
}, { optimise });

/** Numbers from 0 up to 1. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Both ends, the zeros and ones between them, and `count` other points. */
export function pointsOf([low, high], random, count) {
  const from = Math.max(low, -1e308), to = Math.min(high, 1e308), marks = [-1, -0, 0, 1].filter((mark) => low < mark && mark < high);
  const inner = Array.from({ length: count }, random).map((t) => Math.min(Math.max(from * (1 - t) + to * t, low), high));
  return [...[low, high].map((end) => (low < high ? Math.min(Math.max(end, -Number.MAX_VALUE), Number.MAX_VALUE) : end)), ...marks, ...(low < high ? inner : [])];
}

/** Every way to take one item from each list. */
export const gridOf = (lists) => lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

/** A NaN needs bounds that promise nothing. */
const covers = (low, high, found) => (found === found ? low <= found && found <= high : low !== low || (low === -Infinity && high === Infinity));

/** For an `f` of one array. Checks its bounds over `sides` on a grid, and returns them with the least and most of the value and each slope there. */
export function checkSound({ f, slope, bounds }, sides, random, count = 4) {
  const { value, gradient } = bounds(sides.map(([low]) => low), sides.map(([, high]) => high));
  const claimed = [value, ...sides.map((_, i) => [gradient[0][i], gradient[1][i]])], seen = claimed.map(() => [Infinity, -Infinity]);
  for (const point of gridOf(sides.map((side) => pointsOf(side, random, count)))) {
    [f([...point]), ...slope([...point])].forEach((found, i) => {
      if (!covers(...claimed[i], found)) expect.fail(`over ${sides.map((side) => `[${side}]`)}, ${i ? `slope ${i - 1}` : 'the value'} is ${found} at ${point}, outside [${claimed[i]}]`);
      seen[i] = [Math.min(seen[i][0], found), Math.max(seen[i][1], found)];
    });
  }
  return { claimed, seen };
}

export const widthOf = ([low, high]) => high - low;
