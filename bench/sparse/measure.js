// Runs in a process of its own, so that the first call finds no pattern and no optimised code.
import { assertAgree, mapNumbers, numbersIn } from '../support/agreement.js';
import { importFile } from '../support/app.js';
import { timeCalls } from '../support/timing.js';

const STEP = 1e-5;

const direction = (i) => Math.sin(2.3 * (i + 1));

/** A matrix of either kind, times the direction. */
function productOf(matrix) {
  if (Array.isArray(matrix)) return matrix.map((row) => row.reduce((sum, value, column) => sum + value * direction(column), 0));
  const { shape: [length], rowStart, columns, values } = matrix;
  return Array.from({ length }, (_, row) => values.subarray(rowStart[row], rowStart[row + 1]).reduce((sum, value, k) => sum + value * direction(columns[rowStart[row] + k]), 0));
}

function differencesOf(f, [x, ...rest]) {
  const [ahead, behind] = [STEP, -STEP].map((distance) => numbersIn(f(mapNumbers(x, (value, i) => value + distance * direction(i)), ...rest)));
  return ahead.map((value, i) => (value - behind[i]) / (2 * STEP));
}

export async function measure(bundle, name, size) {
  const { f, d, gradient, at } = (await importFile(bundle)).programs[name], args = at(size), start = performance.now();
  d(...args);
  const first = performance.now() - start, time = timeCalls({ function: [f, args], derivative: [d, args] }), matrix = d(...args);
  assertAgree(name, productOf(matrix), differencesOf(gradient ?? f, args), 1e-6);
  const shape = matrix.shape ?? [matrix.length, matrix[0].length];
  return { shape, entries: matrix.columns?.length ?? shape[0] * shape[1], passes: matrix.passes, first, time };
}
