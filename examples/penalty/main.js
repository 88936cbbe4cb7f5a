// Constrained minimisation by Fletcher's penalty, whose gradient runs through a gradient, a Jacobian and two solves.
import { argmin, dot, grad, jacobian, matvec, solve } from 'autodiff-runtime';

// The point nearest to (3, 1, 2) on the circle where the unit sphere meets the plane x + y + z = 1.
const distance = ([x, y, z]) => ((x - 3) ** 2 + (y - 1) ** 2 + (z - 2) ** 2) / 20;
const constraints = ([x, y, z]) => [x * x + y * y + z * z - 1, x + y + z - 1];

/** Its unconstrained minimum is the constrained minimum of `distance`. */
function penalty(x) {
  const N = jacobian(constraints)(x), gram = N.map((row) => matvec(N, row));
  const lambda = solve(gram, matvec(N, grad(distance)(x))), mu = solve(gram, constraints(x));
  const v = x.map((_, j) => dot(mu, N.map((row) => row[j]))), feasible = x.map((xj, j) => xj - v[j]);
  return distance(feasible) - dot(lambda, constraints(feasible)) + dot(v, v) / 2;
}

export const nearest = argmin(penalty, [0.5, 0.1, 0.9]);

console.log(`The nearest point is (${nearest.map((x) => x.toFixed(8)).join(', ')}).`);
console.log(`The constraints are met to ${Math.hypot(...constraints(nearest)).toExponential(0)}.`);
