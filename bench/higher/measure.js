// Runs in a process of its own, and checks each derivative against the gradient.
import { assertAgree, assertMatchesDifferences, mapNumbers, numbersIn } from '../support/agreement.js';
import { importFile } from '../support/app.js';
import { timeCalls } from '../support/timing.js';

export async function measure(bundle) {
  const { f, at, gradient, tangent, product } = await importFile(bundle), args = at(), direction = mapNumbers(args[0], (_, i) => Math.cos(i));
  const time = timeCalls({ function: [f, args], jvp: [tangent, [direction, ...args]], hvp: [product, [direction, ...args]] });
  const weights = numbersIn(direction), slope = (...point) => numbersIn(gradient(...point)).reduce((sum, partial, i) => sum + partial * weights[i], 0);
  assertAgree('The tangent', tangent(direction, ...args)[1], slope(...args), 1e-9);
  assertMatchesDifferences('hvp', product(direction, ...args), slope, args);
  return time;
}
