// Newton's method on a grid of ten thousand unknowns, whose Jacobian would have a hundred million entries in full.
import { sparseJacobian } from 'autodiff-runtime';
import { solveSparse } from './conjugate-gradients.js';
import { residuals } from './model.js';

const N = 99, LAMBDA = 6, TOLERANCE = 1e-13, MOST_STEPS = 20;

// One operator for all the steps, so that the pattern is found and coloured once.
const jacobianAt = sparseJacobian(residuals);

const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const columns = (...cells) => console.log(cells.map((cell) => String(cell).padStart(12)).join(''));

let u = new Float64Array(N * N);
const { shape, values, passes } = jacobianAt(u, N, LAMBDA);
console.log(`The Bratu problem with λ = ${LAMBDA}. Its ${shape.join(' × ')} Jacobian has ${values.length} entries, and takes ${passes} passes.\n`);

columns('step', 'residual', 'peak of u');
for (let step = 0; step <= MOST_STEPS; step++) {
  const errors = residuals(u, N, LAMBDA);
  columns(step, largest(errors).toExponential(1), largest(u).toFixed(6));
  if (largest(errors) < TOLERANCE) break;
  const change = solveSparse(jacobianAt(u, N, LAMBDA), errors);
  u = u.map((value, i) => value - change[i]);
}
