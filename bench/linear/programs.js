// What the linear algebra benchmark times. It is bundled with the plugin.
import { dot, grad, gradInto, matmul, solve } from 'autodiff-runtime';

export { matmul };

export const solved = (A, b) => { const x = solve(A, b); return dot(x, x); };
export const solvedByRight = grad(solved, { wrt: 1 }), solvedByBoth = grad(solved, { wrt: [0, 1] }), solvedInto = gradInto(solved, { wrt: [0, 1] });

const layer = (input, weights, bias) => matmul(input, weights).map((row) => row.map((v, j) => v + bias[j]));

/** A row of `xs` or `ys` is one sample. */
export function network({ w1, b1, w2, b2 }, xs, ys) {
  const hidden = layer(xs, w1, b1).map((row) => row.map(Math.tanh)), out = layer(hidden, w2, b2);
  let loss = 0;
  for (let i = 0; i < out.length; i++) for (let j = 0; j < out[i].length; j++) loss += (out[i][j] - ys[i][j]) ** 2;
  return loss;
}

export const networkGradient = grad(network);
