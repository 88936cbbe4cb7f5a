// The linear model of a system of equations at one point: a matrix if it is small, and products if not.
import { factor, solveWith } from '../linear/lu.ts';
import { krylov } from './krylov.ts';
import { DENSE_LIMIT, magnitudes, matrixOf, multiply, scaleRows, transpose } from './matrix.ts';
import { probeRows, reciprocals, rowScales, scaled } from './scaling.ts';
import { addScaled, EPSILON, largest, norm, type Operator, product, scale } from './vectors.ts';

export interface LocalModel {
  /** Factors that make the equations comparable, whatever their units. */
  weights: Float64Array;
  /** How far each residual moves when the entries of `x` move by a few units in the last place. */
  rounding(x: Float64Array): Float64Array;
  /** The step that cancels `value`, to the relative `accuracy` if it is found by iteration. None if the Jacobian is singular. */
  newtonStep(value: Float64Array, accuracy: number): Float64Array | undefined;
  /** A shorter step that lowers the residual even if the Jacobian is singular. */
  dampedStep(value: Float64Array, damping: number): Float64Array | undefined;
}

const usable = (step: Float64Array | undefined): Float64Array | undefined =>
  step && largest(step) > 0 && largest(step) < Infinity ? scale(step, -1) : undefined;

/** An infinite slope says nothing about rounding. */
const lastPlaces = (terms: Float64Array): Float64Array => terms.map((term) => (term < Infinity ? 4 * EPSILON * term : 0));

function denseModel(apply: Operator, n: number): LocalModel {
  const jacobian = matrixOf(apply, n);
  const weights = reciprocals(magnitudes(jacobian, new Float64Array(n).fill(1)));
  const solve = (matrix: Float64Array, b: Float64Array): Float64Array | undefined => {
    const factors = factor(matrix, n);
    return usable(factors && solveWith(factors, b));
  };
  return {
    weights,
    rounding: (x) => lastPlaces(magnitudes(jacobian, x)),
    newtonStep: (value) => solve(scaleRows(jacobian, weights), product(weights, value)),
    // Levenberg's step, from (JᵀJ + damping·I) step = −Jᵀ value.
    dampedStep(value, damping) {
      const matrix = scaleRows(jacobian, weights);
      const transposed = transpose(matrix, n);
      const normal = matrixOf((v) => addScaled(multiply(transposed, multiply(matrix, v)), damping, v), n);
      return solve(normal, multiply(transposed, product(weights, value)));
    },
  };
}

function krylovModel(apply: Operator, n: number): LocalModel {
  const ones = new Float64Array(n).fill(1);
  const weights = rowScales(probeRows(apply, n));
  const weighted = scaled(apply, weights, ones);
  const solve = (operator: Operator, value: Float64Array, accuracy: number): Float64Array | undefined => {
    const b = product(weights, value);
    const size = norm(b);
    return usable(scale(krylov(operator, scale(b, 1 / size), accuracy, 2000 + 4 * Math.min(n, 10_000)).x, size));
  };
  return {
    weights,
    rounding: (x) => lastPlaces(probeRows(scaled(apply, ones, x), n).sums),
    newtonStep: (value, accuracy) => solve(weighted, value, accuracy),
    // There is no transpose to form JᵀJ with, so the Jacobian itself is shifted.
    dampedStep: (value, damping) => solve((v) => addScaled(weighted(v), damping, v), value, 0.1),
  };
}

export const localModel = (apply: Operator, n: number): LocalModel => (n <= DENSE_LIMIT ? denseModel : krylovModel)(apply, n);
