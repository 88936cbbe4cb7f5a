// A factorisation in nested arrays: the negative log-density of a zero-mean Gaussian, given its covariance.
import { list, uniform } from './inputs.js';

function cholesky(A) {
  const L = A.map((row) => new Array(row.length).fill(0));
  for (let i = 0; i < A.length; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = A[i][j];
      for (let k = 0; k < j; k++) sum -= L[i][k] * L[j][k];
      L[i][j] = i === j ? Math.sqrt(sum) : sum / L[j][j];
    }
  }
  return L;
}

function solveLower(L, b) {
  const x = [];
  for (let i = 0; i < b.length; i++) {
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= L[i][k] * x[k];
    x.push(sum / L[i][i]);
  }
  return x;
}

/* @differentiable */
export function f(covariance, sample) {
  const L = cholesky(covariance), z = solveLower(L, sample);
  let cost = (z.length * Math.log(2 * Math.PI)) / 2;
  for (let i = 0; i < z.length; i++) cost += Math.log(L[i][i]) + z[i] ** 2 / 2;
  return cost;
}

const SIZE = 80;

export const at = () => [
  list(SIZE, (i) => list(SIZE, (j) => Math.exp(-Math.abs(i - j) / 10) + (i === j ? 0.5 : 0))),
  list(SIZE, () => uniform()),
];
