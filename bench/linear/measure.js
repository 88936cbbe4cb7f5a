// Each function here runs in a process of its own, and checks a result before it times it.
import { assertAgree, assertMatchesDifferences, mapNumbers } from '../support/agreement.js';
import { importFile } from '../support/app.js';
import { timeCalls } from '../support/timing.js';
import { list, vector } from '../workloads/inputs.js';

const matrix = (rows, columns, scale) => list(rows, () => vector(columns, scale));

const networkInputs = () => [{ w1: matrix(64, 64, 0.2), b1: vector(64, 0.1), w2: matrix(64, 10, 0.2), b2: vector(10, 0.1) }, matrix(32, 64), matrix(32, 10)];

function tripleLoop(A, B) {
  const width = B[0].length;
  return A.map((row) => {
    const out = new Float64Array(width);
    for (let j = 0; j < width; j++) {
      let sum = 0;
      for (let k = 0; k < row.length; k++) sum += row[k] * B[k][j];
      out[j] = sum;
    }
    return out;
  });
}

export async function measureSolve(bundle, n) {
  const { solved, solvedByRight, solvedByBoth, solvedInto } = await importFile(bundle), args = [matrix(n, n), vector(n)], out = mapNumbers(args, () => 0.5);
  args[0].forEach((row, i) => { row[(i + 1) % n] += 20; });
  const time = timeCalls({ function: [solved, args], byRight: [solvedByRight, args], byBoth: [solvedByBoth, args], into: [solvedInto, [out, ...args]] });
  assertMatchesDifferences('grad', out, ([A, b]) => solved(A, b), [args]);
  assertAgree('The gradient from grad', [solvedByBoth(...args), solvedByRight(...args)], [out, out[1]], 1e-12);
  return time;
}

export async function measureProduct(bundle, n) {
  const { matmul } = await importFile(bundle), args = [matrix(n, n), matrix(n, n)], time = timeCalls({ loop: [tripleLoop, args], matmul: [matmul, args] });
  assertAgree('The product', matmul(...args), tripleLoop(...args), 0);
  return time;
}

export async function measureNetwork(bundle) {
  const { network, networkGradient } = await importFile(bundle), args = networkInputs(), time = timeCalls({ function: [network, args], grad: [networkGradient, args] });
  const gradient = networkGradient(...args);
  assertMatchesDifferences('grad', gradient, network, args);
  return { ...time, gradient };
}

/** jax-js gets its weights flat, so that it pays for no more copying than it must. */
export async function measureJax(type, expected) {
  const { batchedNetwork } = await import('../peers/jax.js'), [net, xs, ys] = networkInputs(), List = type === 'float32' ? Float32Array : Float64Array;
  const flat = (rows) => List.from(rows.flatMap((row) => [...row])), weights = [flat(net.w1), flat([net.b1]), flat(net.w2), flat([net.b2])];
  const gradient = batchedNetwork(flat(xs), flat(ys), [xs.length, net.w1.length, net.b1.length, net.b2.length], type);
  assertAgree('The gradient from jax-js', gradient(weights), expected, 1e-4);
  return timeCalls({ jax: [gradient, [weights]] }).jax;
}
