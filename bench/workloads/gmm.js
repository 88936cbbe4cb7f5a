// ADBench's Gaussian mixture: the log-likelihood of points, less a Wishart log-prior on the precisions.
// A component's precision is QᵀQ. `icf` holds each Q as its log-diagonal, then its strict lower triangle by columns.
import { vector } from './inputs.js';

function logSumExp(values) {
  let top = -Infinity, sum = 0;
  for (let i = 0; i < values.length; i++) top = Math.max(top, values[i]);
  for (let i = 0; i < values.length; i++) sum += Math.exp(values[i] - top);
  return top + Math.log(sum);
}

function squaredNorm(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** log Γ(n / 2) for a positive integer n. */
function logGammaOfHalf(n) {
  let sum = n % 2 === 0 ? 0 : Math.log(Math.PI) / 2;
  for (let m = n - 2; m > 0; m -= 2) sum += Math.log(m / 2);
  return sum;
}

function logWishartConstant(d, { gamma, m }) {
  const freedom = d + m + 1;
  let logMultiGamma = (d * (d - 1) * Math.log(Math.PI)) / 4;
  for (let j = 0; j < d; j++) logMultiGamma += logGammaOfHalf(freedom - j);
  return freedom * d * Math.log(gamma / Math.SQRT2) - logMultiGamma;
}

function unpackFactor(packed, d) {
  const diagonal = new Float64Array(d);
  let logDeterminant = 0;
  for (let i = 0; i < d; i++) {
    diagonal[i] = Math.exp(packed[i]);
    logDeterminant += packed[i];
  }
  return { diagonal, lower: packed.subarray(d), logDeterminant };
}

function applyFactor(out, { diagonal, lower }, v) {
  const d = v.length;
  for (let i = 0; i < d; i++) out[i] = diagonal[i] * v[i];
  for (let column = 0, next = 0; column < d; column++) {
    for (let row = column + 1; row < d; row++) out[row] += lower[next++] * v[column];
  }
}

/* @differentiable */
export function f({ alphas, means, icf }, points, wishart) {
  const k = alphas.length, d = means.length / k, n = points.length / d, size = icf.length / k;
  const factors = [];
  for (let c = 0; c < k; c++) factors.push(unpackFactor(icf.subarray(c * size, (c + 1) * size), d));

  const centred = new Float64Array(d), whitened = new Float64Array(d), scores = new Float64Array(k);
  let total = -n * ((d / 2) * Math.log(2 * Math.PI) + logSumExp(alphas));
  for (let p = 0; p < n; p++) {
    for (let c = 0; c < k; c++) {
      for (let i = 0; i < d; i++) centred[i] = points[p * d + i] - means[c * d + i];
      applyFactor(whitened, factors[c], centred);
      scores[c] = alphas[c] + factors[c].logDeterminant - squaredNorm(whitened) / 2;
    }
    total += logSumExp(scores);
  }

  for (const { diagonal, lower, logDeterminant } of factors) {
    total += (wishart.gamma ** 2 / 2) * (squaredNorm(diagonal) + squaredNorm(lower)) - wishart.m * logDeterminant;
  }
  return total - k * logWishartConstant(d, wishart);
}

const DIMENSIONS = 10, COMPONENTS = 10, POINTS = 250;

export const at = (scale = 1) => [
  {
    alphas: vector(COMPONENTS),
    means: vector(COMPONENTS * DIMENSIONS),
    icf: vector((COMPONENTS * DIMENSIONS * (DIMENSIONS + 1)) / 2, 0.3),
  },
  vector(POINTS * scale * DIMENSIONS, 1.5),
  { gamma: 1, m: 0 },
];
